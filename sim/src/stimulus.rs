//! The frames that a core is given.

use crate::Error;
use lcntt_hdl::{Design, Op};
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The input of one operation modulo one prime, in port order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The index of the prime: 0 unless the ring has an RNS basis.
    pub prime: usize,
    /// The values for `s_axis_a`.
    pub a: Vec<u64>,
    /// The values for `s_axis_b`; empty unless the core multiplies.
    pub b: Vec<u64>,
}

impl Frame {
    /// A frame, which [`Stimulus::given`] checks against a design.
    pub fn new(prime: usize, a: Vec<u64>, b: Vec<u64>) -> Self {
        Self { prime, a, b }
    }

    fn check(&self, design: &Design) -> Result<(), String> {
        let primes = design.ring().q();
        let Some(&q) = primes.get(self.prime) else {
            return Err(format!("its prime is number {} of {}", self.prime, primes.len()));
        };
        let b_len = if design.op() == Op::Polymul { design.input_len() } else { 0 };
        for (name, values, len) in [("a", &self.a, design.input_len()), ("b", &self.b, b_len)] {
            if values.len() != len {
                return Err(format!("{name} has {} values, not {len}", values.len()));
            }
            if let Some(index) = values.iter().position(|&value| value >= q) {
                return Err(format!("{name}[{index}] = {} is not below q = {q}", values[index]));
            }
        }
        Ok(())
    }
}

/// A sequence of frames for one design. Corner cases and random frames are made when they are
/// needed, so they take no memory; they go through the primes in turn, from the first.
#[derive(Clone, Debug)]
pub struct Stimulus {
    design: Design,
    given: Vec<Frame>,
    corners: usize,
    random: usize,
    seed: u64,
}

/// A corner case's value at position `j` of `len`, modulo `q`.
type Pattern = fn(j: usize, len: usize, q: u64) -> u64;

const ZERO: Pattern = |_, _, _| 0;
const ONE: Pattern = |j, _, _| u64::from(j == 0);
const LARGEST: Pattern = |_, _, q| q - 1;
const LAST: Pattern = |j, len, _| u64::from(j == len - 1);
const ALTERNATING: Pattern = |j, _, q| if j % 2 == 0 { q - 1 } else { 0 };
const HALVES: Pattern = |j, _, q| q / 2 + j as u64 % 2;
const RAMP: Pattern = |j, _, q| q - 1 - j as u64 % q;

const CORNERS: [[Pattern; 2]; 6] = [
    [LARGEST, LARGEST],
    [ZERO, RAMP],
    [ONE, RAMP],
    [LAST, LAST],
    [ALTERNATING, HALVES],
    [HALVES, LARGEST],
];

impl Stimulus {
    /// Exactly these frames.
    pub fn given(design: &Design, frames: Vec<Frame>) -> Result<Self, Error> {
        for (index, frame) in frames.iter().enumerate() {
            frame.check(design).map_err(|why| Error::Invalid(format!("frame {index}: {why}")))?;
        }
        Ok(Self { given: frames, ..Self::random(design, 0, 0) })
    }

    /// Exactly `count` random frames.
    pub fn random(design: &Design, count: usize, seed: u64) -> Self {
        Self { design: design.clone(), given: vec![], corners: 0, random: count, seed }
    }

    /// Six corner cases for each prime, then `count` random frames.
    pub fn corners_and_random(design: &Design, count: usize, seed: u64) -> Self {
        let corners = CORNERS.len() * design.ring().q().len();
        Self { corners, ..Self::random(design, count, seed) }
    }

    /// The number of frames.
    pub fn len(&self) -> usize {
        (self.given.len() + self.corners).saturating_add(self.random)
    }

    /// Whether there are no frames.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Every frame, in order.
    pub fn frames(&self) -> impl Iterator<Item = Frame> + '_ {
        (0..self.len()).map(|index| self.frame(index))
    }

    pub(crate) fn design(&self) -> &Design {
        &self.design
    }

    pub(crate) fn frame(&self, index: usize) -> Frame {
        if let Some(frame) = self.given.get(index) {
            return frame.clone();
        }
        let (primes, len) = (self.design.ring().q(), self.design.input_len());
        let prime = index % primes.len();
        let q = primes[prime];
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(index as u64);
        let mut operand = |which: usize| -> Vec<u64> {
            if index < self.corners {
                let pattern = CORNERS[index / primes.len()][which];
                (0..len).map(|j| pattern(j, len, q)).collect()
            } else {
                (0..len)
                    .map(|_| ((u128::from(rng.next_u64()) * u128::from(q)) >> 64) as u64)
                    .collect()
            }
        };
        let a = operand(0);
        let b = if self.design.op() == Op::Polymul { operand(1) } else { vec![] };
        Frame { prime, a, b }
    }
}
