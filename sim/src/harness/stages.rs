//! Checks the values between the stages, at the taps that a core declares.

use super::{flights::Flights, scoreboard::wrong_value};
use crate::{MismatchKind, golden::field::Field};
use itertools::izip;
use lcntt_hdl::Core;
use lcntt_hdl::internal::{Internals, Run, Tap};
use std::ops::Range;

/// The signals that `Stages` reads. Each takes one word.
pub(crate) fn tap_paths(core: &Core) -> Vec<String> {
    core.taps().iter().flat_map(|tap| tap.valid.iter().chain(&tap.lanes)).cloned().collect()
}

/// Checks what passes the taps.
pub(super) trait Checker {
    /// After a reset, from which the core starts with `frame`.
    fn restart(&mut self, frame: usize);

    /// Checks a cycle. An error comes with its frame.
    fn clock(&mut self, watched: &[u64], flights: &Flights) -> Result<(), (usize, MismatchKind)>;

    /// For a frame whose output has all come: whether its checks are over too.
    fn is_done(&mut self, frame: usize, flights: &Flights) -> Result<bool, MismatchKind>;

    fn values_checked(&self) -> u64;
}

/// The beats whose values are looked up at once, while the golden model's are in the cache.
const BEATS_AHEAD: usize = 256;

/// The beat that is next at a tap.
#[derive(Clone, Default)]
struct Cursor {
    frame: usize,
    term: usize,
    run: usize,
    /// The beats of the run whose values have been looked up.
    beats: Range<usize>,
    /// What the lanes must have in those beats, and how much of that has passed.
    due: Vec<u64>,
    passed: usize,
    values_in_beat: usize,
}

impl Cursor {
    /// Fills `due` for the next beats of the run.
    fn look_ahead(
        &mut self,
        run: &Run,
        flights: &Flights,
        fields: &[Field],
    ) -> Result<(), MismatchKind> {
        self.beats = self.beats.end..run.beats().min(self.beats.end + BEATS_AHEAD);
        self.due.resize(self.beats.len() * run.lanes.len(), 0);
        self.values_in_beat = run.checkpoint.map_or(0, |_| run.lanes.iter().flatten().count());
        let Some(checkpoint) = run.checkpoint else { return Ok(()) };
        let stray =
            || MismatchKind::Protocol(format!("{checkpoint} gives a value that is not due"));
        let flight = flights.get(self.frame).ok_or_else(stray)?;
        let field = fields[flight.prime];
        let operands = [0, 1].map(|operand| {
            let values = flight.stages.get(&(checkpoint, 2 * self.term + operand));
            let factor = Some(run.factors[operand][flight.prime]).filter(|&factor| factor != 1);
            values.map(|values| (values, factor.map(|factor| field.factor(factor))))
        });
        let mut offsets = vec![run.offset(self.beats.start); self.beats.len()];
        for (bit, stride) in run.beat_strides[..offsets.len().ilog2() as usize].iter().enumerate() {
            let (known, next) = offsets.split_at_mut(1 << bit);
            next.iter_mut().zip(known).for_each(|(offset, known)| *offset = *known + stride);
        }
        for (lane, place) in run.lanes.iter().enumerate() {
            let Some((operand, first)) = *place else { continue };
            let column = self.due[lane..].iter_mut().step_by(run.lanes.len());
            for ((due, offset), beat) in column.zip(&offsets).zip(self.beats.clone()) {
                let (values, factor) = operands[operand + run.operand(beat)].ok_or_else(stray)?;
                let value = *values.get(first + offset).ok_or_else(stray)?;
                *due = factor.map_or(value, |factor| field.scale(value, factor));
            }
        }
        Ok(())
    }

    /// For a beat that is not what is due. Only some lanes may hold values of the method.
    #[cold]
    fn blame(&self, tap: &Tap, lanes: &[u64]) -> Result<(), MismatchKind> {
        let (run, beat) = (&tap.runs[self.run], self.beats.start + self.passed / lanes.len());
        let Some(checkpoint) = run.checkpoint else { return Ok(()) };
        for (place, &actual, &expected) in izip!(&run.lanes, lanes, &self.due[self.passed..]) {
            let Some((operand, first)) = place.filter(|_| actual != expected) else { continue };
            let term =
                if tap.terms > 1 { format!(" in term {}", self.term) } else { String::new() };
            let stage = format!("{checkpoint}{}{term}", ["", " of b"][operand + run.operand(beat)]);
            return Err(wrong_value(stage, first + run.offset(beat), expected, actual));
        }
        Ok(())
    }

    /// Once all that was due has passed.
    fn advance(&mut self, tap: &Tap) {
        self.passed = 0;
        if self.beats.end == tap.runs[self.run].beats() {
            self.beats = 0..0;
            (self.frame, self.term, self.run) = match *self {
                Self { frame, term, run, .. } if run + 1 < tap.runs.len() => (frame, term, run + 1),
                Self { frame, term, .. } if term + 1 < tap.terms => (frame, term + 1, 0),
                Self { frame, .. } => (frame + 1, 0, 0),
            };
        }
    }
}

pub(super) struct Stages<'a> {
    taps: &'a [Tap],
    cursors: Vec<Cursor>,
    fields: Vec<Field>,
    values_checked: u64,
}

impl<'a> Stages<'a> {
    pub fn new(core: &'a Core) -> Self {
        let fields = core.design().ring().q().iter().copied().map(Field::new).collect();
        Self { taps: core.taps(), cursors: vec![], fields, values_checked: 0 }
    }
}

impl Checker for Stages<'_> {
    fn restart(&mut self, frame: usize) {
        self.cursors = vec![Cursor { frame, ..Cursor::default() }; self.taps.len()];
    }

    fn clock(
        &mut self,
        mut watched: &[u64],
        flights: &Flights,
    ) -> Result<(), (usize, MismatchKind)> {
        for (tap, at) in self.taps.iter().zip(&mut self.cursors) {
            let (fire, lanes);
            (fire, watched) = watched.split_at(tap.valid.len());
            (lanes, watched) = watched.split_at(tap.lanes.len());
            if at.frame >= flights.stages_until || fire.iter().any(|&signal| signal != 1) {
                continue;
            }
            if at.passed == 0 {
                let found = at.look_ahead(&tap.runs[at.run], flights, &self.fields);
                found.map_err(|kind| (at.frame, kind))?;
            }
            if lanes.iter().zip(&at.due[at.passed..]).any(|(actual, due)| actual != due) {
                at.blame(tap, lanes).map_err(|kind| (at.frame, kind))?;
            }
            self.values_checked += at.values_in_beat as u64;
            at.passed += lanes.len();
            if at.passed == at.due.len() {
                at.advance(tap);
            }
        }
        Ok(())
    }

    /// A frame that has come out must have passed every tap, or its checks were skipped.
    fn is_done(&mut self, frame: usize, _: &Flights) -> Result<bool, MismatchKind> {
        let behind = self.taps.iter().zip(&self.cursors).filter(|(_, at)| at.frame <= frame);
        match behind.flat_map(|(tap, at)| &tap.runs[at.run..]).find_map(|run| run.checkpoint) {
            Some(checkpoint) => Err(MismatchKind::Protocol(format!(
                "the frame came out before all its values had left {checkpoint}"
            ))),
            None => Ok(true),
        }
    }

    fn values_checked(&self) -> u64 {
        self.values_checked
    }
}
