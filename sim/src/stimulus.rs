//! The frames that a core is given.

use crate::{
    Error, Frame,
    frame_checks::{check, check_commands},
    programs,
};
use itertools::Itertools;
use lcntt_hdl::internal::{Listing, Prime};
use lcntt_hdl::{Bus, Design, Op, Program};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A sequence of frames for one design. Corner cases and random frames are made when they are
/// needed, so they take no memory; they go through the primes in turn, from the first.
///
/// For a program core, each [`Frame`] is a whole program with its input.
#[derive(Clone, Debug)]
pub struct Stimulus {
    design: Design,
    given: Vec<Frame>,
    corners: usize,
    random: usize,
    seed: u64,
    /// For a program core: its one program is so many of the products that define the latency and the interval.
    timed_products: Option<usize>,
}

/// A corner case's value at position `j` of `len`, modulo `q`.
type Pattern = fn(j: usize, len: usize, q: u64) -> u64;

const ZERO: Pattern = |_, _, _| 0;
const ONE: Pattern = |j, _, _| u64::from(j == 0);
const LARGEST: Pattern = |_, _, q| q - 1;
const LAST: Pattern = |j, len, _| u64::from(j == len - 1);
const ALTERNATING: Pattern = |j, _, q| if j % 2 == 0 { q - 1 } else { 0 };
const HALVES: Pattern = |j, _, q| (q / 2 + j as u64 % 2) % q;
const MOST_NEGATIVE: Pattern = |_, _, q| q / 2;
const RAMP: Pattern = |j, _, q| q - 1 - j as u64 % q;

const CORNERS: [[Pattern; 2]; 6] = [
    [LARGEST, LARGEST],
    [ZERO, RAMP],
    [ONE, RAMP],
    [LAST, LAST],
    [ALTERNATING, HALVES],
    [HALVES, LARGEST],
];

/// For a power of two, in place of the first: the sum that comes nearest to wrapping.
const WORST_CASE: [Pattern; 2] = [MOST_NEGATIVE, MOST_NEGATIVE];

impl Stimulus {
    /// Exactly these frames.
    pub fn given(design: &Design, frames: Vec<Frame>) -> Result<Self, Error> {
        for (index, frame) in frames.iter().enumerate() {
            check(frame, design).map_err(|why| Error::Invalid(format!("frame {index}: {why}")))?;
        }
        Ok(Self { given: frames, ..Self::random(design, 0, 0) })
    }

    /// One program, and its input frames one after the other. An error that lies in the program
    /// begins with its line.
    pub fn program(design: &Design, program: Program, input: Vec<u64>) -> Result<Self, Error> {
        let frame = Frame::of_program(program, input);
        check(&frame, design).map_err(Error::Invalid)?;
        Ok(Self { given: vec![frame], ..Self::random(design, 0, 0) })
    }

    /// The same with random input.
    pub fn program_on_random_input(
        design: &Design,
        program: Program,
        seed: u64,
    ) -> Result<Self, Error> {
        check_commands(&program, design).map_err(Error::Invalid)?;
        let (mut rng, ring) = (ChaCha8Rng::seed_from_u64(seed), design.ring());
        let frame = |q: u64| random_values(&mut rng, ring.n(), q);
        let input = program.input_moduli(design).into_iter().flat_map(frame).collect();
        Self::program(design, program, input)
    }

    /// `count` random frames that show a core's latency and interval, as not every program does.
    /// For a program core they are one program.
    pub fn timed(design: &Design, count: usize, seed: u64) -> Self {
        let timed_products = (design.op() == Op::Program).then_some(count);
        Self { timed_products, ..Self::random(design, timed_products.map_or(count, |_| 1), seed) }
    }

    /// Exactly `count` random frames.
    pub fn random(design: &Design, count: usize, seed: u64) -> Self {
        Self {
            design: design.clone(),
            given: vec![],
            corners: 0,
            random: count,
            seed,
            timed_products: None,
        }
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

    pub(crate) fn shows_timing(&self) -> bool {
        self.design.bus() == Bus::AxiStream
            && (self.timed_products.is_some() || self.design.op() != Op::Program)
    }

    pub(crate) fn frame(&self, index: usize) -> Frame {
        if let Some(frame) = self.given.get(index) {
            return frame.clone();
        }
        let design = &self.design;
        let (primes, len) = (design.ring().q().len(), design.input_len());
        let (prime, corner) = (index % primes, (index < self.corners).then_some(index / primes));
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(index as u64);
        let program = (design.op() == Op::Program).then(|| match (self.timed_products, corner) {
            (Some(products), _) => Program::reference(design, products),
            (_, Some(corner)) if design.q_bits().is_some() && corner % 2 == 1 => {
                programs::tour(design, programs::random_prime(design, &mut rng))
            }
            (_, Some(_)) => programs::tour(design, Prime::of(design.ring(), prime)),
            _ => programs::random(design, &mut rng),
        });
        let patterns = corner.map(|corner| match design.a_bits() {
            Some(_) if corner == 0 => WORST_CASE,
            _ => CORNERS[corner],
        });
        let mut operand = |which: usize, q: u64, len: usize| -> Vec<u64> {
            let all = len * design.terms();
            match patterns {
                Some(patterns) => (0..all).map(|j| patterns[which](j % len, len, q)).collect(),
                None => random_values(&mut rng, all, q),
            }
        };
        if let Some(program) = program {
            let frames = program.input_moduli(design).into_iter().enumerate();
            let input = frames.map(|(number, q)| operand(number.min(1), q, len)).concat();
            return Frame::of_program(program, input);
        }
        let q = design.modulus(prime);
        let mut a = operand(0, design.a_bits().map_or(q, |bits| 1 << bits), len);
        if let Some(bits) = design.a_bits() {
            a.iter_mut().for_each(|value| *value += (*value >> (bits - 1)) * (q - (1 << bits)));
        }
        Frame::new(prime, a, operand(1, design.b_modulus(prime), design.b_len()))
    }
}

fn random_values(rng: &mut ChaCha8Rng, len: usize, q: u64) -> Vec<u64> {
    let mut values = vec![0u64; len];
    rng.fill(&mut values[..]);
    values.iter_mut().for_each(|it| *it = ((u128::from(*it) * u128::from(q)) >> 64) as u64);
    values
}
