//! Each method as data: a list of steps on a vector of values, which every architecture folds.
//!
//! The values are indexed as [`Checkpoint`] describes.

use crate::tap::Checkpoint;
use crate::{Design, Method, Op, Ring};
use num_modular::{ModularCoreOps, ModularPow};

/// A constant for each index: psi to a power that is linear in the index's bits, over 2^`halvings`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Powers {
    /// The exponent at index 0.
    pub base: usize,
    /// What each bit of the index, the lowest first, adds to the exponent.
    pub strides: Vec<usize>,
    /// The order of psi.
    pub order: usize,
    pub halvings: usize,
}

impl Powers {
    /// The constant 1.
    pub(crate) fn one(order: usize) -> Self {
        Self { base: 0, strides: vec![], order, halvings: 0 }
    }

    pub fn exponent(&self, index: usize) -> usize {
        let strides =
            self.strides.iter().enumerate().map(|(bit, stride)| (index >> bit & 1) * stride);
        (self.base + strides.sum::<usize>()) % self.order
    }

    /// Whether the constant is 1 for every prime, and not by accident.
    pub fn is_one(&self, index: usize) -> bool {
        self.halvings == 0 && self.exponent(index) == 0
    }

    /// The constant at `index`, modulo prime number `prime`.
    pub fn value(&self, ring: &Ring, prime: usize, index: usize) -> u64 {
        let q = ring.q()[prime];
        let scale = q.div_ceil(2).powm(self.halvings as u64, &q);
        ring.psi()[prime].powm(self.exponent(index) as u64, &q).mulm(scale, &q)
    }

    /// Every constant in the order of its index, each times `factor`.
    pub(crate) fn table(&self, ring: &Ring, prime: usize, factor: u64) -> Vec<u64> {
        let (q, psi) = (ring.q()[prime], ring.psi()[prime]);
        let mut table = vec![self.value(ring, prime, 0).mulm(factor, &q)];
        for &stride in &self.strides {
            let step = psi.powm(stride as u64, &q);
            table.extend(table.clone().into_iter().map(|value| value.mulm(step, &q)));
        }
        table
    }

    /// What `bit` adds to the exponent; nothing if the index has no such bit.
    pub(crate) fn stride(&self, bit: usize) -> usize {
        self.strides.get(bit).copied().unwrap_or(0)
    }

    /// The same constants under a new index, whose bits are `bits` of the old one.
    pub(crate) fn over(&self, bits: &[usize]) -> Self {
        Self { strides: bits.iter().map(|&bit| self.stride(bit)).collect(), ..*self }
    }

    fn inverted(&self) -> Self {
        let negative = |exponent: &usize| (self.order - exponent) % self.order;
        Self {
            base: negative(&self.base),
            strides: self.strides.iter().map(negative).collect(),
            ..*self
        }
    }

    /// The same constants, last to first.
    pub(crate) fn mirrored(&self) -> Self {
        Self { base: self.exponent(usize::MAX), ..self.inverted() }
    }

    /// The same constants times −1.
    pub(crate) fn negated(&self) -> Self {
        Self { base: (self.base + self.order / 2) % self.order, ..self.clone() }
    }
}

/// What a step does. Before the product, it does so to both operands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// Doubles the length with zeros.
    Pad,
    /// Multiplies each value by its constant.
    Scale(Powers),
    /// u + w·v and u − w·v, for each u and v whose indices differ in `bit`.
    Forward { bit: usize, twiddles: Powers },
    /// u + v and w·(u − v), both over 2 if it `halves`.
    Inverse { bit: usize, twiddles: Powers, halves: bool },
    /// Multiplies the operands value by value.
    Multiply,
    /// Multiplies them pair by pair, as polynomials modulo x² − γ.
    BaseMultiply { gammas: Powers },
    /// Subtracts the upper half from the lower, and so halves the length.
    Fold,
}

/// An action, and the point of the method that it reaches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub action: Action,
    pub checkpoint: Option<Checkpoint>,
}

/// A method for one size of ring.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recipe {
    /// The bits of an index into a spectrum.
    pub bits: usize,
    pub forward: Vec<Step>,
    pub product: Step,
    pub inverse: Vec<Step>,
    /// The order of psi.
    pub order: usize,
}

impl Recipe {
    pub fn of(design: &Design) -> Self {
        Self::new(design.ring().n(), design.ring().is_complete(), design.method())
    }

    pub(crate) fn new(n: usize, is_complete: bool, method: Method) -> Self {
        let (lowest, pads) = (usize::from(!is_complete), method == Method::ZeroPad);
        let (bits, order) = (n.ilog2() as usize + usize::from(pads), (2 * n) >> lowest);
        let stages = bits - lowest;
        let powers = |base, from: usize, stride: &dyn Fn(usize) -> usize| {
            let strides = (0..bits).map(|bit| bit.checked_sub(from).map_or(0, stride)).collect();
            Powers { base, strides, order, halvings: 0 }
        };
        // The weights of a negacyclic transform, merged into its twiddles, are just a base.
        let twiddles = |stage: usize, is_weighted: bool| {
            powers(if is_weighted { order >> (stage + 2) } else { 0 }, bits - stage, &|above| {
                order >> (above + 2)
            })
        };
        let weights = powers(0, lowest, &|bit| 1 << bit);
        let step = |action, checkpoint| Step { action, checkpoint: Some(checkpoint) };

        let mut forward = match method {
            Method::Nwc => vec![step(Action::Scale(weights.clone()), Checkpoint::Weighted)],
            Method::ZeroPad => vec![Step { action: Action::Pad, checkpoint: None }],
            Method::Lc | Method::AltLc => vec![],
        };
        forward.extend((0..stages).map(|stage| {
            let twiddles = twiddles(stage, matches!(method, Method::Lc | Method::AltLc));
            step(Action::Forward { bit: bits - 1 - stage, twiddles }, Checkpoint::Forward(stage))
        }));

        let gammas = powers(usize::from(!pads), 1, &|bit| order >> (bit + 1));
        let product = if is_complete { Action::Multiply } else { Action::BaseMultiply { gammas } };

        let halves = method == Method::Lc;
        let undo = |(count, stage): (usize, usize)| {
            let twiddles = twiddles(stage, halves).inverted();
            step(
                Action::Inverse { bit: bits - 1 - stage, twiddles, halves },
                Checkpoint::Inverse(count),
            )
        };
        let mut inverse: Vec<Step> = (0..stages).rev().enumerate().map(undo).collect();
        let scaled = step(
            Action::Scale(Powers { halvings: stages, ..Powers::one(order) }),
            Checkpoint::Scaled,
        );
        let unweighted = |halvings| {
            step(Action::Scale(Powers { halvings, ..weights.inverted() }), Checkpoint::Unweighted)
        };
        inverse.extend(match method {
            Method::Lc => vec![],
            Method::AltLc => vec![unweighted(stages)],
            Method::Nwc => vec![scaled, unweighted(0)],
            Method::ZeroPad => vec![scaled, step(Action::Fold, Checkpoint::Folded)],
        });
        Self { bits, forward, product: step(product, Checkpoint::Product), inverse, order }
    }

    /// The steps of `op`, in order.
    pub fn steps(&self, op: Op) -> Vec<&Step> {
        match op {
            Op::Ntt => self.forward.iter().collect(),
            Op::Intt => self.inverse.iter().collect(),
            Op::Polymul => {
                self.forward.iter().chain([&self.product]).chain(&self.inverse).collect()
            }
        }
    }
}
