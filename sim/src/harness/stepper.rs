//! Clocks a circuit, and records its waveform.

use super::bench::Bench;
use crate::{Error, waveform::Recorder};
use lcntt_engine::{Flow, Machine, Pins};
use std::sync::atomic::{AtomicBool, Ordering};

/// The most cycles between two looks at the cancel flag.
const CRUISE_CYCLES: u64 = 256;

pub(super) struct Stepper<'a, 'w> {
    /// Since power-on.
    pub cycles: u64,
    machine: Box<dyn Machine + 'a>,
    recorder: Option<&'a mut Recorder<'w>>,
    cancel: &'a AtomicBool,
    /// The inputs, the outputs and the watched signals of the last cycle.
    words: Vec<u64>,
    input_words: usize,
    /// What `cruise` expects of the outputs.
    foreseen: Vec<u64>,
}

impl<'a, 'w> Stepper<'a, 'w> {
    pub fn power_on(
        bench: &Bench<'a>,
        pins: &Pins,
        recorder: Option<&'a mut Recorder<'w>>,
    ) -> Result<Self, Error> {
        Ok(Self {
            cycles: 0,
            machine: bench.model.start()?,
            recorder,
            cancel: bench.cancel,
            words: vec![0; pins.input_words + pins.output_words + bench.watched_words],
            input_words: pins.input_words,
            foreseen: vec![0; pins.output_words],
        })
    }

    #[inline]
    pub fn inputs(&mut self) -> &mut [u64] {
        &mut self.words[..self.input_words]
    }

    #[inline]
    pub fn outputs(&self) -> &[u64] {
        &self.words[self.input_words..]
    }

    /// The inputs and the outputs of the last cycle.
    pub fn pins(&self) -> (&[u64], &[u64]) {
        self.words.split_at(self.input_words)
    }

    pub fn watched(&self) -> &[u64] {
        &self.outputs()[self.foreseen.len()..]
    }

    /// One cycle of reset.
    pub fn reset(&mut self) -> Result<(), Error> {
        self.inputs().fill(0);
        self.words[Pins::RESET] = 1;
        self.clock(false)?;
        self.words[Pins::RESET] = 0;
        Ok(())
    }

    /// One cycle, with the inputs that are set.
    #[inline]
    pub fn clock(&mut self, watches: bool) -> Result<(), Error> {
        self.check_cancelled()?;
        let (inputs, rest) = self.words.split_at_mut(self.input_words);
        let (outputs, watched) = rest.split_at_mut(self.foreseen.len());
        let records = self.recorder.as_ref().is_some_and(|recorder| recorder.wants_next_cycle());
        self.machine.cycle(inputs, outputs, (watches || records).then_some(watched))?;
        self.cycles += 1;
        self.recorder.as_mut().map_or(Ok(()), |recorder| recorder.cycle(&self.words))
    }

    /// Runs at most `most` cycles, unrecorded, and returns their number. The inputs stay as they are,
    /// but for `sent`. In every cycle except the last, the outputs have been exactly those of the
    /// cycle before the first, but for `due`.
    pub fn cruise(&mut self, sent: &[Flow], due: &[Flow], most: u64) -> Result<usize, Error> {
        self.check_cancelled()?;
        let (inputs, rest) = self.words.split_at_mut(self.input_words);
        let outputs = &mut rest[..self.foreseen.len()];
        self.foreseen.copy_from_slice(outputs);
        let words = [inputs, outputs, &mut self.foreseen];
        let cycles = self.machine.cruise(words, sent, due, most.min(CRUISE_CYCLES) as usize)?;
        self.cycles += cycles as u64;
        Ok(cycles)
    }

    #[inline]
    fn check_cancelled(&self) -> Result<(), Error> {
        if self.cancel.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
