//! The testbench's frames, as `$readmemh` text.

use lcntt_hdl::{Core, Op};
use lcntt_sim::{Golden, Stimulus};
use std::fmt::Write;

const SEED: u64 = 1;
/// Enough for a steady interval, with a corner case before them.
const LEAST_RANDOM_FRAMES: usize = 3;
/// A small ring gets more frames, or a rare correction would never be needed.
const LEAST_RANDOM_VALUES: usize = 256;
/// A larger ring gets only the first corner case, which keeps Icarus quick.
const LARGEST_N_WITH_EVERY_CORNER: usize = 256;

/// Frame `f` is modulo prime number `f % primes`.
pub(super) struct Vectors {
    pub frames: usize,
    /// Each input port's letter and values.
    pub sources: Vec<(&'static str, String)>,
    pub expected: String,
}

impl Vectors {
    pub fn new(core: &Core) -> Self {
        let design = core.design();
        let (n, primes) = (design.ring().n(), design.ring().q().len());
        let every_corner = Stimulus::corners_and_random(design, 0, SEED);
        let corners =
            if n <= LARGEST_N_WITH_EVERY_CORNER { every_corner.len() / primes } else { 1 };
        let frames = corners + primes.max(LEAST_RANDOM_FRAMES).max(LEAST_RANDOM_VALUES / n);
        let random = Stimulus::random(design, frames, SEED);
        // Each corner case comes once for each prime, and one of those is kept.
        let kept = every_corner.frames().take(corners * primes).enumerate();
        let kept = kept.filter(|(index, frame)| index / primes % primes == frame.prime);

        let golden = Golden::new(core);
        let digits = design.ring().bits().div_ceil(4);
        let [mut a, mut b, mut expected] = [const { String::new() }; 3];
        for frame in kept.map(|(_, frame)| frame).chain(random.frames().skip(corners)) {
            let result = golden.expected(&frame);
            for (text, values) in [(&mut a, frame.a), (&mut b, frame.b), (&mut expected, result)] {
                for value in values {
                    let _ = writeln!(text, "{value:0digits$x}");
                }
            }
        }
        let b = (design.op() == Op::Polymul).then_some(("b", b));
        Self { frames, sources: [("a", a)].into_iter().chain(b).collect(), expected }
    }
}
