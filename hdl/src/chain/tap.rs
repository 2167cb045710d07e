//! Where the values between the steps of a method can be seen in the hardware.

use crate::math::{Checkpoint, strided};

/// Signals that carry the values of one or more checkpoints, a beat at a time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tap {
    /// Paths of one-bit signals. A beat passes at each clock edge before which all are high.
    pub valid: Vec<String>,
    /// The path of each lane's signal.
    pub lanes: Vec<String>,
    /// The frames that pass for each result: more than one before a sum.
    pub terms: usize,
    /// What the beats of one frame hold, in order. Frames follow each other as at the input.
    pub runs: Vec<Run>,
}

/// Consecutive beats of a [`Tap`] that belong to one checkpoint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// `None` for beats that hold no value of the method.
    pub checkpoint: Option<Checkpoint>,
    /// What each bit of the beat number, the lowest first, adds to an index.
    pub beat_strides: Vec<usize>,
    /// The bit of the beat number that is set in the beats of `b`, if the operands take turns.
    pub operand_bit: Option<usize>,
    /// Each lane's operand (1 for `b` before the product, else 0) and its index in the first beat;
    /// `None` for a lane that holds no value of the method.
    pub lanes: Vec<Option<(usize, usize)>>,
    /// By operand, then by prime: the hardware's value is the method's times this, modulo the
    /// prime. It is 1 except where a Montgomery factor is on its way to being cancelled.
    pub factors: [Vec<u64>; 2],
}

impl Run {
    pub fn beats(&self) -> usize {
        1 << self.beat_strides.len()
    }

    /// What beat number `beat` adds to each lane's operand.
    #[inline]
    pub fn operand(&self, beat: usize) -> usize {
        self.operand_bit.map_or(0, |bit| beat >> bit & 1)
    }

    /// What beat number `beat` adds to each lane's index.
    pub fn offset(&self, beat: usize) -> usize {
        strided(&self.beat_strides, beat)
    }
}
