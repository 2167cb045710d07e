//! Passes the cycles that are wanted to a waveform file.

use super::{
    format::Format,
    fst::Fst,
    request::{CYCLE_NS, Waveform},
    selection::Selection,
    signals::Signals,
    vcd::Vcd,
};
use crate::Error;
use lcntt_engine::flat::Flat;
use lcntt_hdl::Core;
use std::{io, ops::Range};

pub(crate) struct Recorder<'a> {
    file: Box<dyn Format + 'a>,
    window: Range<u64>,
    cycle: u64,
    /// The words of the last cycle that was recorded.
    previous: Vec<u64>,
}

impl<'a> Recorder<'a> {
    /// Writes the header, and adds what it needs to `watch`, whose signals so far take a word each.
    pub fn new(
        core: &Core,
        waveform: Waveform<'a>,
        watch: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let flat = &Flat::new(core.netlist());
        let signals = Signals::new(core.netlist(), flat, &Selection::new(flat, &waveform)?, watch);
        let file: Box<dyn Format> = match waveform.fst {
            Some(file) => Box::new(Fst::new(file, signals).map_err(Error::Waveform)?),
            None => Box::new(Vcd::new(waveform.out, signals).map_err(Error::Waveform)?),
        };
        Ok(Self { file, window: waveform.cycles, cycle: 0, previous: vec![] })
    }

    pub fn wants_next_cycle(&self) -> bool {
        self.window.contains(&self.cycle)
    }

    /// Takes each cycle's inputs, outputs and watched signals.
    pub fn cycle(&mut self, words: &[u64]) -> Result<(), Error> {
        if self.wants_next_cycle() {
            self.record(words).map_err(Error::Waveform)?;
        }
        self.cycle += 1;
        Ok(())
    }

    fn record(&mut self, words: &[u64]) -> io::Result<()> {
        if self.previous.is_empty() {
            self.previous = words.iter().map(|word| !word).collect();
        }
        self.file.clock_edge(self.cycle * CYCLE_NS, true)?;
        self.file.changes(words, &self.previous)?;
        self.previous.copy_from_slice(words);
        self.file.clock_edge(self.cycle * CYCLE_NS + CYCLE_NS / 2, false)
    }

    pub fn finish(self) -> Result<(), Error> {
        self.file.finish().map_err(Error::Waveform)
    }
}
