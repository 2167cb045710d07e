//! Checks the output stream: each value, and the rules of AXI4-Stream.

use super::{flights::Flight, ports::Stream};
use crate::MismatchKind;
use lcntt_engine::{Flow, UNKNOWN};

pub(super) struct Scoreboard<'a> {
    stream: &'a Stream,
    frame_len: usize,
    /// What has been taken of the oldest flight.
    pub received: Vec<u64>,
    /// A beat was offered in the cycle before, and not taken.
    waiting: bool,
}

#[cold]
pub(super) fn wrong_value(stage: String, index: usize, expected: u64, actual: u64) -> MismatchKind {
    MismatchKind::Value { stage, index, expected, actual: (actual != UNKNOWN).then_some(actual) }
}

#[cold]
fn broken(rule: &str) -> Result<bool, MismatchKind> {
    Err(MismatchKind::Protocol(rule.into()))
}

impl<'a> Scoreboard<'a> {
    pub fn new(stream: &'a Stream, frame_len: usize) -> Self {
        Self { stream, frame_len, received: vec![], waiting: false }
    }

    /// If a beat has just moved, the rest of its frame, which may be nothing.
    pub fn flow<'f>(&self, outputs: &[u64], oldest: Option<&'f Flight>) -> Option<Flow<'f>> {
        (outputs[self.stream.valid] == 1).then(|| {
            let rest = self.received.len()..self.received.len().next_multiple_of(self.frame_len);
            let values = oldest.map_or(&[][..], |flight| &flight.expected[rest]);
            Flow { lanes: self.stream.data.clone(), values }
        })
    }

    /// Checks a cycle, and returns whether a beat moved. A beat is checked in every cycle that it
    /// is offered, so it cannot change while it waits.
    #[inline]
    pub fn clock(
        &mut self,
        outputs: &[u64],
        ready: bool,
        oldest: Option<&Flight>,
    ) -> Result<bool, MismatchKind> {
        let stream = self.stream;
        let (data, position) = (&outputs[stream.data.clone()], self.received.len());
        let [last, user] = [stream.last, stream.user].map(|it| it.map_or(0, |word| outputs[word]));
        let oldest = oldest.filter(|flight| position < flight.expected.len());
        let flight = match (outputs[stream.valid], oldest) {
            (0, _) if self.waiting => {
                return broken("m_axis_tvalid fell before its beat was taken");
            }
            (0, _) if data.iter().fold(last | user, |any, lane| any | lane) != 0 => {
                return broken("m_axis_tdata, tlast or tuser is not 0 while tvalid is low");
            }
            (0, _) => return Ok(false),
            (1, Some(flight)) => flight,
            (1, None) => return broken("m_axis_tvalid is high, but no frame is owed"),
            _ => return broken("m_axis_tvalid is X"),
        };
        let expected = &flight.expected[position..];
        if let Some(lane) = data.iter().zip(expected).position(|(actual, right)| actual != right) {
            let (name, index) =
                (flight.output_name(position / self.frame_len), position % self.frame_len);
            return Err(wrong_value(name, index + lane, expected[lane], data[lane]));
        }
        if last != u64::from((position + data.len()) & (self.frame_len - 1) == 0) {
            return broken("m_axis_tlast must be high on a frame's last beat, and on no other");
        }
        if user != flight.prime as u64 {
            return broken("m_axis_tuser is not the index of the frame's prime");
        }
        self.waiting = !ready;
        if ready {
            data.iter().for_each(|&value| self.received.push(value));
        }
        Ok(ready)
    }
}
