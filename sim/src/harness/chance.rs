//! The random decisions of a batch.

use rand::{Rng, RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Keeps these decisions apart from the random frames of the same seed.
const SALT: u64 = 0x7374_616c_6c73;

pub(super) struct Chance {
    rng: ChaCha8Rng,
    /// The probability of a stall, times 2^32.
    threshold: u32,
    /// The bits of a lane that idle inputs fill with noise.
    litter: u64,
}

impl Chance {
    pub fn new(seed: u64, first_frame: usize, stall: f64, litter: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed ^ SALT);
        rng.set_stream(first_frame as u64);
        Self { rng, threshold: (stall * 2f64.powi(32)) as u32, litter }
    }

    #[inline]
    pub fn stalls(&mut self) -> bool {
        self.threshold != 0 && self.rng.next_u32() < self.threshold
    }

    /// Fills the lanes of a stream whose valid is low.
    #[inline]
    pub fn litter(&mut self, lanes: &mut [u64]) {
        for lane in lanes {
            *lane = if self.litter == 0 { 0 } else { self.rng.next_u64() & self.litter };
        }
    }

    /// From 1 to `most`.
    pub fn up_to(&mut self, most: u64) -> u64 {
        self.rng.gen_range(1..=most.max(1))
    }
}
