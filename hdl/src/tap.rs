//! Where the values between the steps of a method can be seen in the hardware.

/// A point between two steps of a method.
///
/// Values there are indexed as in the textbook in-place transforms. Forward stage `s` pairs the
/// indices that differ in the `s`-th bit from the top, with Cooley-Tukey butterflies, and leaves
/// the spectrum bit-reversed. The inverse undoes those stages last to first, with Gentleman-Sande
/// butterflies. A ring that is not complete has no stage on bit 0, and its weights go by `j / 2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Checkpoint {
    /// After `nwc` has multiplied coefficient j by psi^j.
    Weighted,
    /// After a forward stage, counted from 0.
    Forward(usize),
    /// After the pointwise or base multiplication.
    Product,
    /// After an inverse stage, counted from 0 as they run. Only `lc` halves.
    Inverse(usize),
    /// After `nwc` or `zero-pad` has multiplied by the inverse of the transform's length.
    Scaled,
    /// After `nwc` has multiplied by psi^-j, or `alt-lc` by its merged constant.
    Unweighted,
    /// After `zero-pad` has subtracted the upper half from the lower.
    Folded,
}

impl std::fmt::Display for Checkpoint {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Weighted => f.write_str("weighting"),
            Self::Forward(stage) => write!(f, "ntt stage {stage}"),
            Self::Product => f.write_str("pointwise product"),
            Self::Inverse(stage) => write!(f, "intt stage {stage}"),
            Self::Scaled => f.write_str("scaling"),
            Self::Unweighted => f.write_str("unweighting"),
            Self::Folded => f.write_str("polynomial reduction"),
        }
    }
}

/// Signals that carry the values of one or more checkpoints, a beat at a time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tap {
    /// Paths of one-bit signals. A beat passes at each clock edge before which all are high.
    pub fire: Vec<String>,
    /// The path of each lane's signal.
    pub lanes: Vec<String>,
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
    pub fn operand(&self, beat: usize) -> usize {
        self.operand_bit.map_or(0, |bit| beat >> bit & 1)
    }

    /// What beat number `beat` adds to each lane's index.
    pub fn offset(&self, beat: usize) -> usize {
        let strides = self.beat_strides.iter().enumerate();
        strides.map(|(bit, stride)| (beat >> bit & 1) * stride).sum()
    }
}
