//! The host's share of RNS arithmetic: whole coefficients to residues, and back.

use crate::Frame;
use lcntt_hdl::Ring;
use num_bigint::BigUint;

/// The primes of a ring, for splitting and recombining coefficients modulo their product.
#[derive(Clone, Debug)]
pub struct Basis {
    primes: Vec<u64>,
    modulus: BigUint,
    /// For each prime, the number that is 1 modulo it and 0 modulo the others.
    units: Vec<BigUint>,
}

impl Basis {
    /// The basis of `ring`, which may have one prime.
    pub fn new(ring: &Ring) -> Self {
        let modulus: BigUint = ring.q().iter().copied().map(BigUint::from).product();
        let unit = |&q: &u64| {
            let others = &modulus / q;
            others.modpow(&(q - 2).into(), &q.into()) * others
        };
        Self { primes: ring.q().to_vec(), units: ring.q().iter().map(unit).collect(), modulus }
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &BigUint {
        &self.modulus
    }

    /// One frame for each prime, in order. `b` is empty unless the core multiplies.
    pub fn split(&self, a: &[BigUint], b: &[BigUint]) -> Vec<Frame> {
        let residues = |values: &[BigUint], q: u64| -> Vec<u64> {
            values.iter().map(|value| (value % q).iter_u64_digits().next().unwrap_or(0)).collect()
        };
        let primes = self.primes.iter().enumerate();
        primes.map(|(prime, &q)| Frame::new(prime, residues(a, q), residues(b, q))).collect()
    }

    /// The whole values, by the Chinese remainder theorem, from one frame for each prime.
    ///
    /// # Panics
    /// If there is not one frame for each prime, all of one length.
    pub fn combine(&self, frames: &[Vec<u64>]) -> Vec<BigUint> {
        assert_eq!(frames.len(), self.primes.len(), "one frame for each prime");
        let whole = |index: usize| {
            let terms = self.units.iter().zip(frames).map(|(unit, frame)| unit * frame[index]);
            terms.sum::<BigUint>() % &self.modulus
        };
        (0..frames[0].len()).map(whole).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use lcntt_hdl::Preset;

    #[test]
    fn residues_are_the_remainders_and_recombine() {
        let basis = Basis::new(&Ring::new(2, &[5, 13], None).unwrap());
        let whole = [64u8, 27].map(BigUint::from);
        assert_eq!(basis.modulus(), &65u8.into());
        let frames = [Frame::new(0, vec![4, 2], vec![]), Frame::new(1, vec![12, 1], vec![])];
        assert_eq!(basis.split(&whole, &[]), frames);
        assert_eq!(basis.combine(&[vec![4, 2], vec![12, 1]]), whole);
    }

    #[test]
    fn the_extremes_survive_any_basis() {
        for primes in [&[3][..], &[3, 0xffff_ffff_0000_0001], Preset::Seal32768.q()] {
            let basis = Basis::new(&Ring::new(2, primes, None).unwrap());
            let modulus = basis.modulus();
            let whole = [BigUint::ZERO, 1u8.into(), modulus / 2u8, modulus - 1u8];
            let residues: Vec<_> = basis.split(&[], &whole).into_iter().map(|f| f.b).collect();
            assert_eq!(basis.combine(&residues), whole);
        }
    }
}
