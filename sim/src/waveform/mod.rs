//! Waveforms.

mod digits;
mod format;
mod fst;
mod gtkwave;
mod recorder;
mod request;
mod selection;
mod signals;
mod vcd;

pub(crate) use recorder::Recorder;
pub use request::Waveform;
