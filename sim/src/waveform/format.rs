//! What each kind of waveform file offers.

use std::io;

pub(super) const VERSION: &str = concat!("lcntt ", env!("CARGO_PKG_VERSION"));

pub(super) trait Format {
    /// Moves on to `time`, in nanoseconds.
    fn clock_edge(&mut self, time: u64, level: bool) -> io::Result<()>;

    /// Records each signal whose words differ from those in `previous`.
    fn changes(&mut self, words: &[u64], previous: &[u64]) -> io::Result<()>;

    fn finish(self: Box<Self>) -> io::Result<()>;
}
