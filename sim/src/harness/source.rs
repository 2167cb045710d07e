//! Drives one input stream.

use super::{chance::Chance, flights::Flights, ports::Stream};
use crate::MismatchKind;
use lcntt_engine::Flow;

pub(super) struct Source<'a> {
    stream: &'a Stream,
    operand: usize,
    /// The frame and the position of the beat that is offered, or is next.
    frame: usize,
    position: usize,
    /// The values between two `tlast`, and those that it sends for this frame: many, for a program.
    frame_len: usize,
    all_len: usize,
    offering: bool,
}

impl<'a> Source<'a> {
    pub fn new(stream: &'a Stream, operand: usize, frame: usize, frame_len: usize) -> Self {
        Self { stream, operand, frame, position: 0, frame_len, all_len: 0, offering: false }
    }

    /// Sets the stream's inputs for a cycle. Returns whether it holds back a beat that it has.
    #[inline]
    pub fn drive(
        &mut self,
        inputs: &mut [u64],
        flights: &mut Flights,
        chance: &mut Chance,
    ) -> bool {
        if self.offering {
            return false;
        }
        let (stream, has_beat) = (self.stream, self.frame < flights.owed.end);
        if !has_beat || chance.input_stalls() {
            inputs[stream.valid] = 0;
            chance.litter(&mut inputs[stream.data.clone()]);
            return has_beat;
        }
        if self.position == 0 {
            flights.launch(self.frame);
        }
        // A core that gives a frame before it has taken it is caught by the scoreboard.
        let Some(flight) = flights.get(self.frame) else { return false };
        let values = &flight.inputs[self.operand];
        self.all_len = values.len();
        if values.is_empty() {
            (self.frame, inputs[stream.valid]) = (self.frame + 1, 0);
            return true;
        }
        for (lane, value) in inputs[stream.data.clone()].iter_mut().zip(&values[self.position..]) {
            *lane = *value;
        }
        inputs[stream.valid] = 1;
        if let Some(last) = stream.last {
            let ends = (self.position + stream.data.len()) & (self.frame_len - 1) == 0;
            inputs[last] = if chance.misleads { chance.up_to(1) } else { ends.into() };
        }
        if let Some(user) = stream.user {
            inputs[user] = flight.prime as u64;
            if chance.misleads && self.position > 0 {
                inputs[user] ^= chance.up_to(1);
            }
        }
        self.offering = true;
        false
    }

    /// If the core was ready: the beat that is offered, and those after it that have no `tlast`.
    pub fn flow<'f>(&self, outputs: &[u64], flights: &'f Flights) -> Option<Flow<'f>> {
        let is_taken = self.offering && outputs[self.stream.ready] == 1;
        let flight = flights.get(self.frame).filter(|_| is_taken)?;
        let (lanes, rest) =
            (self.stream.data.clone(), &flight.inputs[self.operand][self.position..]);
        let len = self.frame_len - (self.position & (self.frame_len - 1)) - lanes.len();
        Some(Flow { values: &rest[..len.max(lanes.len())], lanes })
    }

    /// If its flow was among those `sent`, passes over the beats that have gone in, and says so.
    pub fn skip(&mut self, sent: &[Flow], beats: usize) -> bool {
        let was_sent = sent.iter().any(|flow| flow.lanes == self.stream.data);
        self.position += usize::from(was_sent) * beats * self.stream.data.len();
        was_sent
    }

    /// Follows the clock edge. Returns whether a beat moved.
    #[inline]
    pub fn clock(&mut self, outputs: &[u64]) -> Result<bool, MismatchKind> {
        match outputs[self.stream.ready] {
            1 if self.offering => {}
            0 | 1 => return Ok(false),
            _ => return Err(MismatchKind::Protocol(format!("{}_tready is X", self.stream.name))),
        }
        self.offering = false;
        self.position += self.stream.data.len();
        if self.position == self.all_len {
            (self.frame, self.position) = (self.frame + 1, 0);
        }
        Ok(true)
    }

    /// Whether every beat of `frame` has been taken.
    pub fn has_sent(&self, frame: usize) -> bool {
        self.frame > frame
    }
}
