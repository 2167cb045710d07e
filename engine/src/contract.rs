//! What every engine offers.

use crate::{error::Error, flat::Flat};
use lcntt_circuit::{Schematic, netlist::Netlist, verilog::Tables};
use std::{ops::Range, sync::atomic::AtomicBool, time::Duration};

/// The word that a four-state engine gives for X or Z.
pub const UNKNOWN: u64 = u64::MAX;

/// A way to evaluate a circuit.
pub trait Engine: Sync {
    /// As `--engine` spells it.
    fn name(&self) -> &'static str;

    /// Prepares the circuit, which may take long.
    fn build<'a>(&self, circuit: &Circuit<'a>) -> Result<Box<dyn Model + 'a>, Error>;
}

/// What an engine is asked to build.
#[derive(Clone, Copy)]
pub struct Circuit<'a> {
    pub netlist: &'a Netlist,
    /// What the netlist was lowered from, if anything.
    pub schematic: Option<&'a Schematic>,
    /// How an engine that exports Verilog is to write the tables.
    pub tables: Tables,
    /// The paths of the signals that can be observed.
    pub watch: &'a [String],
    /// A seed for the values that the netlist leaves undefined; without one they are zero or X.
    pub scramble: Option<u64>,
    pub cancel: &'a AtomicBool,
    /// How long an outside tool may take for a build or a cycle, if not as long as usual.
    pub time_limit: Option<Duration>,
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

    /// Runs at most `most` cycles, and returns their number. The inputs stay as they are, but for
    /// `sent`. It stops after a cycle whose outputs are not as foreseen, or for some of them, `due`.
    /// `words` are the inputs, the outputs, and what is foreseen of those.
    fn cruise(
        &mut self,
        words: [&mut [u64]; 3],
        sent: &[Flow],
        due: &[Flow],
        most: usize,
    ) -> Result<usize, Error> {
        cruise(words, sent, due, most, |inputs, outputs| self.cycle(inputs, outputs, None))
    }
}

/// [`Machine::cruise`], with any way to do a cycle.
#[inline(always)]
pub(crate) fn cruise(
    [inputs, outputs, foreseen]: [&mut [u64]; 3],
    sent: &[Flow],
    due: &[Flow],
    most: usize,
    mut cycle: impl FnMut(&[u64], &mut [u64]) -> Result<(), Error>,
) -> Result<usize, Error> {
    let (is_flowing, foreseen) = (sent.len() + due.len() > 0, &mut foreseen[..outputs.len()]);
    for beat in 0..most {
        if is_flowing {
            sent.iter().for_each(|flow| flow.place(beat, inputs));
            due.iter().for_each(|flow| flow.place(beat, foreseen));
        }
        cycle(inputs, outputs)?;
        if outputs != foreseen {
            return Ok(beat + 1);
        }
    }
    Ok(most)
}

/// Beats that follow each other at a port, one in each cycle.
pub struct Flow<'a> {
    /// Among the input or the output words.
    pub lanes: Range<usize>,
    pub values: &'a [u64],
}

impl Flow<'_> {
    #[inline(always)]
    fn place(&self, beat: usize, words: &mut [u64]) {
        let (lanes, len) = (&mut words[self.lanes.clone()], self.lanes.len());
        let values = &self.values[beat * len..][..len];
        // A call to copy so few words would take longer than the copy.
        match len {
            2 => lanes[..2].copy_from_slice(&values[..2]),
            4 => lanes[..4].copy_from_slice(&values[..4]),
            _ => lanes.copy_from_slice(values),
        }
    }
}
