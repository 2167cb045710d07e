//! What every engine offers: a circuit that is stepped a clock cycle at a time.
//!
//! Values pass as 64-bit words, the low one first where a signal needs two. The inputs are `rst`
//! and then each lane of each input port; the outputs are each lane of each output port.

mod blocks;
mod compiled;

pub use blocks::RustHdl;
pub use compiled::Compiled;

use crate::{Error, flat::Flat};
use lcntt_hdl::{
    Core,
    netlist::{Netlist, SignalKind},
};
use std::{ops::Range, sync::atomic::AtomicBool};

/// The word that a four-state engine gives for X or Z. It is no residue of any prime.
pub const UNKNOWN: u64 = u64::MAX;

/// A way to evaluate a circuit.
pub trait Engine: Sync {
    /// As `--engine` spells it.
    fn name(&self) -> &'static str;

    #[doc(hidden)]
    fn build<'a>(&self, circuit: &Circuit<'a>) -> Result<Box<dyn Model + 'a>, Error>;
}

/// What an engine is asked to build.
#[derive(Clone, Copy)]
pub struct Circuit<'a> {
    pub netlist: &'a Netlist,
    /// The core that the netlist was lowered from, if any.
    pub core: Option<&'a Core>,
    /// The paths of the signals that can be observed.
    pub watch: &'a [String],
    /// A seed for the values that the netlist leaves undefined; without one they are zero or X.
    pub scramble: Option<u64>,
    pub cancel: &'a AtomicBool,
}

impl Circuit<'_> {
    /// The width of each watched signal.
    pub fn watch_widths(&self) -> Result<Vec<usize>, Error> {
        let flat = Flat::new(self.netlist);
        self.watch.iter().map(|path| Ok(flat.width(flat.wire(path)?))).collect()
    }
}

/// A built circuit.
pub trait Model: Sync {
    /// A copy of the circuit as it powers on.
    fn start(&self) -> Result<Box<dyn Machine + '_>, Error>;
}

/// A running circuit.
pub trait Machine {
    /// Applies `inputs`, reads the outputs and the watched signals, and gives one clock edge.
    fn cycle(
        &mut self,
        inputs: &[u64],
        outputs: &mut [u64],
        watched: Option<&mut [u64]>,
    ) -> Result<(), Error>;

    /// Runs cycles with the same inputs until the outputs differ from `steady`, but at least one
    /// and at most `most`. Returns their number.
    fn coast(
        &mut self,
        inputs: &[u64],
        outputs: &mut [u64],
        steady: &[u64],
        most: u64,
    ) -> Result<u64, Error> {
        let mut cycles = 0;
        loop {
            self.cycle(inputs, outputs, None)?;
            cycles += 1;
            if cycles >= most || outputs.iter().zip(steady).any(|(now, before)| now != before) {
                return Ok(cycles);
            }
        }
    }
}

/// A lane of a port, and its place among the input or the output words.
#[derive(Clone, Debug)]
pub struct Pin {
    pub port: usize,
    pub lane: usize,
    pub words: Range<usize>,
}

/// Where the lanes of a netlist's ports are.
#[derive(Clone, Debug)]
pub struct Pins {
    pub inputs: Vec<Pin>,
    pub outputs: Vec<Pin>,
    pub input_words: usize,
    pub output_words: usize,
}

impl Pins {
    /// The input word that holds `rst`.
    pub const RESET: usize = 0;

    pub fn new(netlist: &Netlist) -> Self {
        let mut pins = Self { inputs: vec![], outputs: vec![], input_words: 1, output_words: 0 };
        for (index, port) in netlist.ports.iter().enumerate() {
            let (list, count) = match port.kind {
                SignalKind::Input => (&mut pins.inputs, &mut pins.input_words),
                _ => (&mut pins.outputs, &mut pins.output_words),
            };
            for lane in 0..port.lanes.len() {
                let words = *count..*count + words_for(port.slot_bits);
                *count = words.end;
                list.push(Pin { port: index, lane, words });
            }
        }
        pins
    }
}

/// The words that a value of `width` bits takes.
pub fn words_for(width: usize) -> usize {
    width.div_ceil(64)
}

/// The value in one or two words.
pub fn join_words(words: &[u64]) -> u128 {
    words.iter().rev().fold(0, |value, &word| value << 64 | u128::from(word))
}

/// Fills one or two words with `value`.
pub fn split_words(value: u128, words: &mut [u64]) {
    words.iter_mut().zip([value, value >> 64]).for_each(|(word, half)| *word = half as u64);
}
