//! Which signals are recorded, and where.

use std::{
    fs::File,
    io::{self, Write},
    ops::Range,
};

/// The name of the top's scope.
pub(super) const TOP_NAME: &str = "lcntt";
pub(super) const CYCLE_NS: u64 = 10;

/// A VCD or FST file to write. A cycle is 10 ns: its values appear at the rising edge that begins it.
#[non_exhaustive]
pub struct Waveform<'a> {
    /// Takes the text of a VCD file, in large pieces.
    pub out: &'a mut dyn Write,
    /// Paths of instances below the top, such as `ntt_stage_0`. If there are any, only they and the
    /// ports are recorded.
    pub scopes: Vec<String>,
    /// How many levels of instances to record below the top, or below each of `scopes`.
    pub depth: Option<usize>,
    /// The cycles to record.
    pub cycles: Range<u64>,
    pub(super) fst: Option<&'a File>,
}

impl<'a> Waveform<'a> {
    /// Every signal in every cycle, as VCD.
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, scopes: vec![], depth: None, cycles: 0..u64::MAX, fst: None }
    }

    /// The same as FST, which is compressed. `file` must be empty, and not a pipe.
    pub fn fst(file: &'a File) -> Self {
        // A sink takes no memory, so nothing leaks.
        Self { fst: Some(file), ..Self::new(Box::leak(Box::new(io::sink()))) }
    }
}
