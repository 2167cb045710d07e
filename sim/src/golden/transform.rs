//! The four methods as in-place fast transforms, modulo one prime.

use super::field::{Factor, Field};
use lcntt_hdl::{Checkpoint, Method, Ring, Wrap, internal::Prime};

/// Is shown the values after each step.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(Checkpoint, &[u64]);

/// `index` with its low log2(`len`) bits reversed.
pub(crate) fn reverse(index: usize, len: usize) -> usize {
    index.reverse_bits().checked_shr(usize::BITS - len.ilog2()).unwrap_or(0)
}

/// A transform works on points of `group` coefficients: one in a complete ring, and otherwise
/// two, as a polynomial in y = x².
pub(crate) struct Transform {
    field: Field,
    method: Method,
    wrap: Wrap,
    group: usize,
    /// psi^k for each k below psi's order, which is twice the points of a polynomial; or the same of omega.
    powers: Vec<Factor>,
    /// Forward and inverse. Block b of stage s has its twiddle at 2^s + b.
    twiddles: [Vec<Factor>; 2],
}

impl Transform {
    pub fn new(ring: &Ring, prime: Prime, method: Method) -> Self {
        let (field, wrap) = (Field::new(prime.q), ring.wrap());
        let group = if prime.has_pairs { 2 } else { 1 };
        let order = if wrap == Wrap::Cyclic { ring.n() } else { 2 * ring.n() / group };
        let psi = field.factor(prime.psi);
        let powers = std::iter::successors(Some(1), |&power| Some(field.scale(power, psi)));
        let powers = powers.take(order).map(|power| field.factor(power)).collect();
        let mut transform =
            Self { field, method, wrap, group, powers, twiddles: Default::default() };
        let points = (ring.n() / group) << usize::from(method == Method::ZeroPad);
        let table = |cyclic: bool, sign: usize| {
            let exponent =
                |at: usize| transform.exponent(cyclic, at.ilog2() as usize, at - (1 << at.ilog2()));
            (0..points).map(|at| transform.power(exponent(at.max(1)).wrapping_mul(sign))).collect()
        };
        let is_cyclic = wrap == Wrap::Cyclic || matches!(method, Method::Nwc | Method::ZeroPad);
        transform.twiddles =
            [table(is_cyclic, 1), table(is_cyclic || method != Method::Lc, usize::MAX)];
        transform
    }

    /// From coefficients to the spectrum, bit-reversed.
    pub fn forward(&self, values: &mut Vec<u64>, observe: Observer) {
        let field = self.field;
        match self.method {
            Method::Nwc => {
                self.weigh(values, |j| j);
                observe(Checkpoint::Weighted, values);
            }
            Method::ZeroPad => values.resize(2 * values.len(), 0),
            _ => {}
        }

        for stage in 0..self.stages(values) {
            butterflies(field, values, stage, &self.twiddles[0], |field, x, y, twiddle| {
                let product = field.scale(y, twiddle);
                (field.add(x, product), field.sub(x, product))
            });
            observe(Checkpoint::Forward(stage), values);
        }
    }

    /// Multiplies two bit-reversed spectra into `a`.
    pub fn multiply(&self, a: &mut [u64], b: &[u64]) {
        let field = self.field;
        if self.group == 1 {
            return field.specialised(
                #[inline(always)]
                |field| {
                    a.iter_mut().zip(b).for_each(|(a, &b)| *a = field.mul(*a, b));
                },
            );
        }
        let points = a.len() / 2;
        for (position, (a, b)) in a.chunks_exact_mut(2).zip(b.chunks_exact(2)).enumerate() {
            let k = reverse(position, points);
            let y = self.power(if self.method == Method::ZeroPad { k } else { 2 * k + 1 });
            let low = field.add(field.mul(a[0], b[0]), field.scale(field.mul(a[1], b[1]), y));
            a[1] = field.add(field.mul(a[0], b[1]), field.mul(a[1], b[0]));
            a[0] = low;
        }
    }

    /// From a bit-reversed spectrum to coefficients.
    pub fn inverse(&self, values: &mut Vec<u64>, observe: Observer) {
        let field = self.field;
        let halves = self.method == Method::Lc;
        for (step, stage) in (0..self.stages(values)).rev().enumerate() {
            let butterfly = |field: Field, x, y, twiddle| {
                (field.add(x, y), field.scale(field.sub(x, y), twiddle))
            };
            if halves {
                butterflies(field, values, stage, &self.twiddles[1], |field, x, y, twiddle| {
                    let (sum, difference) = butterfly(field, x, y, twiddle);
                    (field.halve(sum), field.halve(difference))
                });
            } else {
                butterflies(field, values, stage, &self.twiddles[1], butterfly);
            }
            observe(Checkpoint::Inverse(step), values);
        }
        if halves {
            return;
        }
        let scale = field.factor(field.inverse((values.len() / self.group) as u64));
        values.iter_mut().for_each(|value| *value = field.scale(*value, scale));
        observe(Checkpoint::Scaled, values);
        if self.method == Method::ZeroPad {
            let upper = values.split_off(values.len() / 2);
            values.iter_mut().zip(upper).for_each(|(low, high)| *low = field.sub(*low, high));
            observe(Checkpoint::Folded, values);
        } else if self.wrap == Wrap::Negacyclic {
            self.weigh(values, usize::wrapping_neg);
            observe(Checkpoint::Unweighted, values);
        }
    }

    fn stages(&self, values: &[u64]) -> usize {
        (values.len() / self.group).ilog2() as usize
    }

    fn power(&self, exponent: usize) -> Factor {
        self.powers[exponent & (self.powers.len() - 1)]
    }

    /// A block holds a remainder modulo y^2h − w², and its butterflies split that into the
    /// remainders modulo y^h − w and y^h + w. This is the power of psi that w is.
    fn exponent(&self, cyclic: bool, stage: usize, block: usize) -> usize {
        let odd = 2 * reverse(block, 1 << stage) + usize::from(!cyclic);
        (odd * self.powers.len()) >> (stage + 2)
    }

    fn weigh(&self, values: &mut [u64], exponent: impl Fn(usize) -> usize) {
        for (j, point) in values.chunks_exact_mut(self.group).enumerate() {
            let weight = self.power(exponent(j));
            point.iter_mut().for_each(|value| *value = self.field.scale(*value, weight));
        }
    }
}

/// One stage: each of its blocks pairs its lower half with its upper half.
fn butterflies(
    field: Field,
    values: &mut [u64],
    stage: usize,
    twiddles: &[Factor],
    butterfly: impl Fn(Field, u64, u64, Factor) -> (u64, u64),
) {
    let (half, twiddles) = (values.len() >> (stage + 1), &twiddles[1 << stage..]);
    field.specialised(
        #[inline(always)]
        |field| {
            let butterfly = |x, y, twiddle| butterfly(field, x, y, twiddle);
            // Blocks that are shorter than a vector need code for their length.
            match half {
                1 => blocks(values, 1, twiddles, butterfly),
                2 => blocks(values, 2, twiddles, butterfly),
                4 => blocks(values, 4, twiddles, butterfly),
                _ => blocks(values, half, twiddles, butterfly),
            }
        },
    );
}

#[inline(always)]
fn blocks(
    values: &mut [u64],
    half: usize,
    twiddles: &[Factor],
    butterfly: impl Fn(u64, u64, Factor) -> (u64, u64),
) {
    for (values, &twiddle) in values.chunks_exact_mut(2 * half).zip(twiddles) {
        let (lower, upper) = values.split_at_mut(half);
        for (x, y) in lower.iter_mut().zip(upper) {
            (*x, *y) = butterfly(*x, *y, twiddle);
        }
    }
}
