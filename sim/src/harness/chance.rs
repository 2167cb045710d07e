//! The random decisions of a batch.

use crate::Options;
use rand::{Rng, RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Keeps these decisions apart from the random frames of the same seed.
const SALT: u64 = 0x7374_616c_6c73;

/// All that makes a run differ from a steady flow of frames. The default is nothing.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Disturbance {
    pub input_stall: f64,
    pub output_stall: f64,
    pub resets: usize,
    /// Whether the inputs that a core must ignore within a frame are random.
    pub misleads: bool,
}

impl Disturbance {
    pub fn new(options: &Options) -> Self {
        Self {
            input_stall: options.stall,
            output_stall: options.output_stall.unwrap_or(options.stall),
            resets: options.resets,
            misleads: options.scramble,
        }
    }
}

pub(super) struct Chance {
    rng: ChaCha8Rng,
    /// The probabilities of a stall, times 2^32.
    input_threshold: u32,
    output_threshold: u32,
    /// The bits of a lane that idle inputs fill with noise.
    litter: u64,
    pub misleads: bool,
}

impl Chance {
    pub fn new(seed: u64, first_frame: usize, disturbance: Disturbance, lane_bits: usize) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed ^ SALT);
        rng.set_stream(first_frame as u64);
        let threshold = |stall: f64| (stall * 2f64.powi(32)) as u32;
        let litters = disturbance.misleads || disturbance.input_stall > 0.0;
        Self {
            rng,
            input_threshold: threshold(disturbance.input_stall),
            output_threshold: threshold(disturbance.output_stall),
            litter: if litters { u64::MAX >> (64 - lane_bits) } else { 0 },
            misleads: disturbance.misleads,
        }
    }

    #[inline]
    pub fn input_stalls(&mut self) -> bool {
        self.input_threshold != 0 && self.rng.next_u32() < self.input_threshold
    }

    #[inline]
    pub fn output_stalls(&mut self) -> bool {
        self.output_threshold != 0 && self.rng.next_u32() < self.output_threshold
    }

    /// Fills the lanes of a stream whose valid is low.
    #[inline]
    pub fn litter(&mut self, lanes: &mut [u64]) {
        for lane in lanes {
            *lane = if self.litter == 0 { 0 } else { self.rng.next_u64() & self.litter };
        }
    }

    /// From 0 to `most`.
    pub fn up_to(&mut self, most: u64) -> u64 {
        self.rng.gen_range(0..=most)
    }
}
