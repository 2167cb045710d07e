//! Checks the values between the stages, at the taps that a core declares.

use super::{flights::Flights, scoreboard::wrong_value};
use crate::{MismatchKind, golden::field::Field};
use lcntt_hdl::Core;
use lcntt_hdl::internal::{Internals, Run, Tap};
use std::rc::Rc;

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

/// The beat that is next at a tap.
#[derive(Clone, Default)]
struct Cursor {
    frame: usize,
    term: usize,
    run: usize,
    beat: usize,
    /// What the beat adds to each lane's index.
    offset: usize,
    /// For each operand, the values of the run as the hardware has them. Found at its first beat.
    expected: [Option<Rc<[u64]>>; 2],
}

impl Cursor {
    fn find_expected(&mut self, run: &Run, flights: &Flights, fields: &[Field]) {
        self.expected = [0, 1].map(|operand| {
            let flight = flights.get(self.frame)?;
            let values = flight.stages.get(&(run.checkpoint?, 2 * self.term + operand))?;
            let (field, factor) = (fields[flight.prime], run.factors[operand][flight.prime]);
            let scale = field.factor(factor);
            Some(match factor {
                1 => values.clone(),
                _ => values.iter().map(|&value| field.scale(value, scale)).collect(),
            })
        });
    }

    /// Returns how many values it has checked.
    #[inline]
    fn check(&self, tap: &Tap, lanes: &[u64]) -> Result<u64, MismatchKind> {
        let run = &tap.runs[self.run];
        let Some(checkpoint) = run.checkpoint else { return Ok(0) };
        let stray =
            || MismatchKind::Protocol(format!("{checkpoint} gives a value that is not due"));
        let (turn, mut checked) = (run.operand(self.beat), 0);
        let values = self.expected.each_ref().map(|values| values.as_deref().unwrap_or_default());
        for (place, &actual) in run.lanes.iter().zip(lanes) {
            let Some((operand, first)) = *place else { continue };
            let (operand, index) = (operand + turn, first + self.offset);
            let expected = *values[operand].get(index).ok_or_else(stray)?;
            if actual != expected {
                let term =
                    if tap.terms > 1 { format!(" in term {}", self.term) } else { String::new() };
                let stage = format!("{checkpoint}{}{term}", ["", " of b"][operand]);
                return Err(wrong_value(stage, index, expected, actual));
            }
            checked += 1;
        }
        Ok(checked)
    }

    #[inline]
    fn advance(&mut self, tap: &Tap) {
        let (strides, carries) =
            (&tap.runs[self.run].beat_strides, self.beat.trailing_ones() as usize);
        if let Some(stride) = strides.get(carries) {
            self.beat += 1;
            self.offset = self.offset + stride - strides[..carries].iter().sum::<usize>();
            return;
        }
        let (frame, term, run) = match *self {
            Self { frame, term, run, .. } if run + 1 < tap.runs.len() => (frame, term, run + 1),
            Self { frame, term, .. } if term + 1 < tap.terms => (frame, term + 1, 0),
            Self { frame, .. } => (frame + 1, 0, 0),
        };
        *self = Self { frame, term, run, ..Self::default() };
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
            if at.beat == 0 {
                at.find_expected(&tap.runs[at.run], flights, &self.fields);
            }
            self.values_checked += at.check(tap, lanes).map_err(|kind| (at.frame, kind))?;
            at.advance(tap);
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
