//! A batch of frames, from power-on.

use super::bench::Bench;
use super::chance::{Chance, Disturbance};
use super::commands::Commands;
use super::flights::Flights;
use super::host;
use super::outcome::{Outcome, Stop, mismatch};
use super::pacing::{Timing, Watchdog};
use super::ports::Ports;
use super::scoreboard::Scoreboard;
use super::source::Source;
use super::stages::{Checker, Stages};
use super::stepper::Stepper;
use crate::{Error, MismatchKind, Sink, waveform::Recorder};
use itertools::chain;
use lcntt_engine::Flow;
use lcntt_hdl::{Bus, Op};
use std::ops::Range;

/// The beats between two reports of progress.
const PROGRESS_BEATS: u64 = 512;

impl Bench<'_> {
    /// Powers a core on and runs `frames` through it. If one goes wrong whose stages were not
    /// checked, the batch is replayed with the checks on, to find the first wrong value.
    pub fn run(
        &self,
        frames: Range<usize>,
        recorder: Option<&mut Recorder>,
        sink: Sink,
    ) -> Result<Outcome, Error> {
        let mut outcome = self.run_once(frames.clone(), recorder, sink)?;
        if outcome.mismatch.as_ref().is_some_and(|found| found.frame >= self.stages_until) {
            let checked = Bench { stages_until: usize::MAX, progress: &|_| {}, ..*self };
            let replay = checked.run_once(frames, None, &mut |_, _| Ok(()))?;
            outcome.mismatch = replay.mismatch.or(outcome.mismatch);
        }
        Ok(outcome)
    }

    fn run_once(
        &self,
        frames: Range<usize>,
        recorder: Option<&mut Recorder>,
        sink: Sink,
    ) -> Result<Outcome, Error> {
        if self.core.design().bus() == Bus::AxiLite {
            return host::run(self, frames, recorder, sink);
        }
        let (ports, design) = (Ports::new(self.core.netlist()), self.core.design());
        let is_program = design.op() == Op::Program;
        let mut batch = Batch {
            bench: self,
            is_steady: self.disturbance == Disturbance::default() && recorder.is_none(),
            stepper: Stepper::power_on(self, &ports.pins, recorder)?,
            chance: Chance::new(self.seed, frames.start, self.disturbance, design.value_bits()),
            flights: Flights::new(self, frames),
            stages: match is_program {
                true => Box::new(Commands::new(self)),
                false => Box::new(Stages::new(self.core)),
            },
            sources: vec![],
            scoreboard: Scoreboard::new(&ports.sink, design.output_len()),
            timing: Timing::default(),
            frames: 0,
            unreported_beats: 0,
            may_cruise: false,
            ports: &ports,
        };
        let end = batch.run(sink);
        let mismatch = mismatch(end, batch.stepper.cycles, is_program)?;
        (self.progress)(batch.unreported_beats);
        let frames = batch.frames_out();
        let Batch { timing, stepper, stages, .. } = batch;
        Ok(Outcome {
            frames,
            cycles: stepper.cycles,
            stage_values: stages.values_checked(),
            timing,
            mismatch,
        })
    }
}

struct Batch<'a, 'w> {
    bench: &'a Bench<'a>,
    ports: &'a Ports,
    stepper: Stepper<'a, 'w>,
    chance: Chance,
    flights: Flights<'a>,
    stages: Box<dyn Checker + 'a>,
    sources: Vec<Source<'a>>,
    scoreboard: Scoreboard<'a>,
    timing: Timing,
    /// The output frames of the flights that have landed.
    frames: usize,
    unreported_beats: u64,
    /// Nothing disturbs or records the run.
    is_steady: bool,
    /// It is steady, and the last cycle's outputs have been checked.
    may_cruise: bool,
}

impl Batch<'_, '_> {
    fn run(&mut self, sink: Sink) -> Result<(), Stop> {
        let core = self.bench.core;
        let Disturbance { input_stall, output_stall, resets, .. } = self.bench.disturbance;
        let two_frames = (core.latency_cycles() + 2 * core.interval_cycles()) as f64;
        let longest = (two_frames / (1.0 - input_stall.max(output_stall))) as u64;
        for _ in 0..resets {
            let cycles = self.chance.up_to(longest);
            self.run_from_reset(cycles, sink)?;
        }
        self.run_from_reset(u64::MAX, sink)
    }

    /// One cycle of reset, then at most `cycles` with the frames that are still owed. After the
    /// last of them the core must stay silent for a latency, which no reset cuts short.
    fn run_from_reset(&mut self, cycles: u64, sink: Sink) -> Result<(), Stop> {
        self.reset()?;
        let mut watchdog = Watchdog::new(self.bench.core);
        let end = self.stepper.cycles.saturating_add(cycles);
        while self.stepper.cycles < end && !self.flights.owed.is_empty() {
            self.step(&mut watchdog, end, sink)?;
        }
        let end = self.stepper.cycles + self.bench.core.latency_cycles();
        while self.stepper.cycles < end && self.flights.owed.is_empty() {
            self.step(&mut watchdog, end, sink)?;
        }
        Ok(())
    }

    fn reset(&mut self) -> Result<(), Error> {
        let (first, design) = (self.flights.owed.start, self.bench.core.design());
        let lens = [design.input_len(), design.b_len().max(1)];
        let source = |(operand, stream)| Source::new(stream, operand, first, lens[operand]);
        self.sources = self.ports.sources.iter().enumerate().map(source).collect();
        self.scoreboard = Scoreboard::new(&self.ports.sink, design.output_len());
        self.stages.restart(first);
        self.may_cruise = false;
        self.stepper.reset()
    }

    /// Drives the ports, clocks the core at least once and not beyond `end`, and checks it.
    #[inline]
    fn step(&mut self, watchdog: &mut Watchdog, end: u64, sink: Sink) -> Result<(), Stop> {
        let (oldest, is_ready) = (self.flights.owed.start, !self.chance.output_stalls());
        let is_held_back = self.drive(is_ready);
        if oldest < self.flights.stages_until {
            self.clock_with_stages()?;
        } else if self.may_cruise && !is_held_back {
            self.cruise(watchdog, end)?;
        } else {
            self.stepper.clock(false)?;
        }
        self.may_cruise = self.is_steady;
        let has_moved = self.score_inputs()? | self.score_output(is_ready)?;
        while self.has_all_output() && self.land(sink)? {}
        if self.unreported_beats >= PROGRESS_BEATS {
            (self.bench.progress)(std::mem::take(&mut self.unreported_beats));
        }
        watchdog.note(has_moved, (!is_held_back).into()).map_err(|kind| Stop::Wrong(oldest, kind))
    }

    /// Sets the inputs for a cycle, and returns whether any of them holds the core back.
    #[inline]
    fn drive(&mut self, is_ready: bool) -> bool {
        let inputs = self.stepper.inputs();
        inputs[self.ports.sink.ready] = u64::from(is_ready);
        let sources = self.sources.iter_mut();
        sources.fold(!is_ready, |any, source| {
            source.drive(inputs, &mut self.flights, &mut self.chance) | any
        })
    }

    /// While a steady core does what it did in the cycle before, each beat that moved is followed by
    /// the next, and one comparison checks all outputs. The last cycle is left to be scored.
    fn cruise(&mut self, watchdog: &mut Watchdog, end: u64) -> Result<(), Stop> {
        let (outputs, oldest) = (self.stepper.outputs(), self.flights.owed.start);
        let sent = self.sources.iter().filter_map(|source| source.flow(outputs, &self.flights));
        let sent = Vec::from_iter(sent);
        let due = self.scoreboard.flow(outputs, self.flights.get(oldest));
        let beats =
            chain(&sent, &due).map(|flow| (flow.values.len() / flow.lanes.len()) as u64).min();
        let first = self.stepper.cycles;
        let most = watchdog.cycles_left().min(end - first).min(beats.unwrap_or(u64::MAX));
        if most <= 1 {
            return Ok(self.stepper.clock(false)?);
        }
        let passed = self.stepper.cruise(&sent, due.as_slice(), most)? - 1;
        if passed == 0 {
            return Ok(());
        }
        for (operand, source) in self.sources.iter_mut().enumerate() {
            if source.skip(&sent, passed) {
                self.timing.note_input(first);
                self.unreported_beats += if operand == 0 { passed as u64 } else { 0 };
            }
        }
        if let Some(Flow { lanes, values }) = due {
            self.scoreboard.received.extend(&values[..passed * lanes.len()]);
            self.unreported_beats += passed as u64;
        }
        watchdog.note(beats.is_some(), passed as u64).map_err(|kind| Stop::Wrong(oldest, kind))
    }

    fn clock_with_stages(&mut self) -> Result<(), Stop> {
        self.stepper.clock(true)?;
        let verdict = self.stages.clock(self.stepper.watched(), &self.flights);
        verdict.map_err(|(frame, kind)| Stop::Wrong(frame, kind))
    }

    /// Returns whether a beat went in.
    #[inline]
    fn score_inputs(&mut self) -> Result<bool, Stop> {
        let mut has_moved = false;
        for (operand, source) in self.sources.iter_mut().enumerate() {
            let verdict = source.clock(self.stepper.outputs());
            if verdict.map_err(|kind| Stop::Wrong(self.flights.owed.start, kind))? {
                self.timing.note_input(self.stepper.cycles - 1);
                self.unreported_beats += u64::from(operand == 0);
                has_moved = true;
            }
        }
        Ok(has_moved)
    }

    /// Returns whether a beat came out.
    #[inline]
    fn score_output(&mut self, is_ready: bool) -> Result<bool, Stop> {
        let (oldest, design) = (self.flights.owed.start, self.bench.core.design());
        let verdict =
            self.scoreboard.clock(self.stepper.outputs(), is_ready, self.flights.get(oldest));
        if !verdict.map_err(|kind| Stop::Wrong(oldest, kind))? {
            return Ok(false);
        }
        self.unreported_beats += 1;
        let (len, cycle) = (design.output_len(), self.stepper.cycles - 1);
        let before = self.scoreboard.received.len() - design.lanes();
        if before & (len - 1) == 0 {
            self.timing.note_frame(cycle, self.frames + before / len);
        }
        self.timing.note_output(cycle);
        Ok(true)
    }

    /// The output frames that have come out right.
    fn frames_out(&self) -> usize {
        self.frames + self.scoreboard.received.len() / self.bench.core.design().output_len()
    }

    #[inline]
    fn has_all_output(&self) -> bool {
        let oldest = self.flights.get(self.flights.owed.start);
        oldest.is_some_and(|flight| flight.expected.len() == self.scoreboard.received.len())
    }

    /// Passes on the output of the oldest flight, unless that is a program which is still running.
    fn land(&mut self, sink: Sink) -> Result<bool, Stop> {
        let (frame, design) = (self.flights.owed.start, self.bench.core.design());
        let is_sent = self.sources.iter().all(|source| source.has_sent(frame));
        if !is_sent && design.op() != Op::Program {
            let rule = "the frame came out before all of it had gone in";
            return Err(Stop::Wrong(frame, MismatchKind::Protocol(rule.into())));
        }
        let mut is_checked = || match frame < self.flights.stages_until {
            true => {
                self.stages.is_done(frame, &self.flights).map_err(|kind| Stop::Wrong(frame, kind))
            }
            false => Ok(true),
        };
        if !is_sent || !is_checked()? {
            return Ok(false);
        }
        let Some(flight) = self.flights.land() else { return Ok(false) };
        self.frames = self.frames_out();
        for (prime, values) in flight
            .output_primes(design.ring())
            .zip(self.scoreboard.received.chunks(design.output_len()))
        {
            sink(prime, values).map_err(Error::Sink)?;
        }
        self.scoreboard.received.clear();
        Ok(true)
    }
}
