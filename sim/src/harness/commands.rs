//! Checks the result of each command of a program, as the butterflies give it.

use super::bench::Bench;
use super::flights::{Flight, Flights, command_name};
use super::scoreboard::wrong_value;
use super::stages::Checker;
use crate::MismatchKind;
use crate::golden::Interpreter;
use lcntt_hdl::internal::{Internals, Listing, Prime, Run};

pub(super) struct Commands<'a> {
    bench: &'a Bench<'a>,
    /// The program, and the first of its commands that the interpreter has not run.
    frame: usize,
    next: usize,
    prime: Prime,
    interpreter: Interpreter<'a>,
    /// The result that is passing, and its next beat.
    passing: Option<(&'a Run, usize)>,
    values_checked: u64,
}

impl<'a> Commands<'a> {
    pub fn new(bench: &'a Bench<'a>) -> Self {
        let (interpreter, prime) =
            (bench.golden.interpreter(), Prime::of(bench.core.design().ring(), 0));
        Self { bench, frame: 0, next: 0, prime, interpreter, passing: None, values_checked: 0 }
    }

    /// Interprets up to the next command that has a result. Returns whether the program has one.
    fn advance(&mut self, flight: &Flight) -> bool {
        let (core, commands) = (self.bench.core, flight.program.iter().flat_map(Listing::commands));
        for &command in commands.skip(self.next) {
            if self.passing.is_some() {
                break;
            }
            self.prime = command.prime_after(self.prime, core.design().ring());
            self.interpreter.run(command, self.prime, &flight.inputs[0]);
            self.passing = core.result_runs().of(command, self.prime.has_pairs).map(|run| (run, 0));
            self.next += 1;
        }
        self.passing.is_some()
    }

    fn check(&mut self, flight: &Flight, lanes: &[u64]) -> Result<(), MismatchKind> {
        let (Some(program), Some((run, beat))) = (&flight.program, self.passing) else {
            return Ok(());
        };
        let expected = self.interpreter.slot(program.commands()[self.next - 1].d.into());
        let offset = run.offset(beat);
        for (place, &actual) in run.lanes.iter().zip(lanes) {
            let Some(index) = place.map(|(_, first)| first ^ offset) else { continue };
            if actual != expected[index] {
                let name = command_name(program, self.next - 1);
                return Err(wrong_value(name, index, expected[index], actual));
            }
            self.values_checked += 1;
        }
        self.passing = Some((run, beat + 1)).filter(|_| beat + 1 < run.beats());
        Ok(())
    }
}

impl Checker for Commands<'_> {
    fn restart(&mut self, frame: usize) {
        *self = Self { frame, values_checked: self.values_checked, ..Self::new(self.bench) };
    }

    fn clock(&mut self, watched: &[u64], flights: &Flights) -> Result<(), (usize, MismatchKind)> {
        let (is_valid, lanes) = (watched[0] == 1, &watched[1..]);
        while is_valid && self.frame < flights.stages_until {
            let Some(flight) = flights.get(self.frame) else {
                let rule = "the engine gives a result that no command asked for";
                return Err((self.frame, MismatchKind::Protocol(rule.into())));
            };
            if self.advance(flight) {
                return self.check(flight, lanes).map_err(|kind| (self.frame, kind));
            }
            self.restart(self.frame + 1);
        }
        Ok(())
    }

    /// A program may go on computing after its last `store`.
    fn is_done(&mut self, frame: usize, flights: &Flights) -> Result<bool, MismatchKind> {
        if self.frame == frame && !flights.get(frame).is_some_and(|flight| self.advance(flight)) {
            self.restart(frame + 1);
        }
        Ok(self.frame > frame)
    }

    fn values_checked(&self) -> u64 {
        self.values_checked
    }
}
