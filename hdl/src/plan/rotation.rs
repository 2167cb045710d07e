//! Products by powers of two, modulo a prime that divides 2^period + 1, such as 2⁶⁴ − 2³² + 1.
//!
//! A bit that is shifted past `period` comes back negated. It is inverted instead, which is too much
//! by its weight, so x·2^k is x rotated by k, plus 1 − 2^k.

use super::fit::Area;
use super::moduli::Moduli;
use crate::math::strided;
use itertools::Itertools;
use lcntt_circuit::index_width;
use num_modular::{ModularCoreOps, ModularPow};

/// The bits of a choice that one rank of multiplexers settles.
pub const CHOICE_BITS_IN_A_RANK: usize = 2;

/// Multiplies by 2^(`first` + the `strides` of the bits that are set in a choice).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rotation {
    pub moduli: Moduli,
    pub period: usize,
    pub first: usize,
    pub strides: Vec<usize>,
}

impl Rotation {
    /// The one that has these `constants`, if there is one.
    pub fn new(moduli: &Moduli, constants: &[u64]) -> Option<Self> {
        let (period, q) = (Self::period(moduli)?, moduli.largest());
        let log = |choice: usize| powers(q).take(2 * period).position(|it| it == constants[choice]);
        let first = log(0)?;
        let stride = |bit: usize| {
            log(1usize << bit).map(|power| (power + 2 * period - first) % (2 * period))
        };
        let strides = (0..index_width(constants.len())).map(stride).collect::<Option<_>>()?;
        Some(Self { moduli: moduli.clone(), period, first, strides })
            .filter(|it| it.constants() == constants)
    }

    /// x must fit it, and the result must be one that a reducer takes.
    pub fn period(moduli: &Moduli) -> Option<usize> {
        let [q] = moduli.q[..] else { return None };
        let period = powers(q).take(moduli.product_width()).position(|power| power == q - 1)?;
        let fits = period >= moduli.width && (1 << period) + u128::from(q) <= moduli.max_product();
        fits.then_some(period)
    }

    /// What each choice multiplies by.
    pub fn constants(&self) -> Vec<u64> {
        let power = |choice| self.first + strided(&self.strides, choice);
        let choices = 0..1 << self.strides.len();
        choices.map(|choice| 2u64.powm(power(choice) as u64, &self.moduli.largest())).collect()
    }

    /// What tells it from others, as part of an identifier.
    pub fn name(&self) -> String {
        std::iter::once(&self.first).chain(&self.strides).join("_")
    }

    pub fn ranks(&self) -> usize {
        self.strides.len().div_ceil(CHOICE_BITS_IN_A_RANK)
    }

    pub fn ranks_in_a_cycle(&self) -> usize {
        1 + usize::from(self.moduli.fit.chains_adders())
    }

    /// The multiplexers, and then the adder.
    pub fn latency(&self) -> usize {
        self.ranks().div_ceil(self.ranks_in_a_cycle()) + 1
    }

    pub fn area(&self) -> Area {
        let luts_in_a_rank = if self.moduli.fit.carries_in_luts() { 2 } else { 1 };
        self.period * (2 * (luts_in_a_rank * self.ranks() + 1) + self.latency())
    }
}

/// Of two.
fn powers(q: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(1), move |power: &u64| Some(power.mulm(2, &q)))
}
