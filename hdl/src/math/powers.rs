//! The constants of a step, as powers of psi.

use super::ring::Ring;
use itertools::Itertools;
use num_modular::{ModularCoreOps, ModularPow};

/// The sum of the stride of each bit that is set in `index`.
pub fn strided(strides: &[usize], index: usize) -> usize {
    strides.iter().enumerate().map(|(bit, stride)| (index >> bit & 1) * stride).sum()
}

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
        (self.base + strided(&self.strides, index)) % self.order
    }

    /// Whether the constant is 1 for every prime, and not by accident.
    pub fn is_one(&self, index: usize) -> bool {
        self.halvings == 0 && self.exponent(index) == 0
    }

    /// The constant at `index`, modulo prime number `prime`.
    pub fn value(&self, ring: &Ring, prime: usize, index: usize) -> u64 {
        let q = ring.q()[prime];
        let scale = q.div_ceil(2).powm(self.halvings as u64, &q);
        self.power(ring, prime, self.exponent(index)).mulm(scale, &q)
    }

    /// In a program core, a prime with pairs may share the powers of a deeper one, whose psi is a
    /// square root of its own. For the odd powers, which it lacks, it takes their squares: its γ.
    fn power(&self, ring: &Ring, prime: usize, exponent: usize) -> u64 {
        let is_shallower = ring.has_pairs(prime) && self.order > ring.n();
        let exponent = exponent >> usize::from(is_shallower && self.base.is_multiple_of(2));
        ring.psi()[prime].powm(exponent as u64, &ring.q()[prime])
    }

    /// Every constant in the order of its index, each times `factor`.
    pub fn table(&self, ring: &Ring, prime: usize, factor: u64) -> Vec<u64> {
        let q = ring.q()[prime];
        let mut table = vec![self.value(ring, prime, 0).mulm(factor, &q)];
        for &stride in &self.strides {
            let step = self.power(ring, prime, stride);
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

    pub fn inverted(&self) -> Self {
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

    /// The constant in terms of the `root` and the index j, where rev_k reverses k bits.
    pub(super) fn formula(&self, root: &str) -> String {
        let is_inverse = self.strides.iter().chain([&self.base]).any(|&it| it > self.order / 2);
        let Self { base, strides, .. } = if is_inverse { self.inverted() } else { self.clone() };
        let from = strides.iter().take_while(|&&stride| stride == 0).count();
        let (strides, unit) = (&strides[from..], strides[from..].iter().copied().min());
        let index = if from == 0 { "j".into() } else { format!("j >> {from}") };
        let index = match strides {
            [first, next, ..] if first > next => format!("rev_{}({index})", strides.len()),
            _ if from > 0 => format!("({index})"),
            _ => index,
        };
        let steps = unit.map(|unit| if unit == 1 { index } else { format!("{unit} * {index}") });
        let terms = (base > 0).then(|| base.to_string()).into_iter().chain(steps).join(" + ");
        let sign = if is_inverse { "-" } else { "" };
        let power = match terms.as_str() {
            "" => "1".into(),
            _ if terms.contains(' ') => format!("{root}^{sign}({terms})"),
            _ => format!("{root}^{sign}{terms}"),
        };
        if self.halvings > 0 { format!("{power} / {}", 1usize << self.halvings) } else { power }
    }
}
