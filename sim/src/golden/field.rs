//! Arithmetic modulo an odd prime below 2^64.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    q: u64,
    /// q⁻¹ modulo 2^64.
    q_inverse: u64,
    /// 2^128 modulo q.
    radix_squared: u64,
}

/// A number times 2^64, by which a product needs no division.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Factor(u64);

impl Field {
    pub fn new(q: u64) -> Self {
        // Each of Newton's steps doubles the right bits, and q is its own inverse modulo 8.
        let step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(q.wrapping_mul(x)));
        let radix = (1 << 64) % u128::from(q);
        let radix_squared = (radix * radix % u128::from(q)) as u64;
        Self { q, q_inverse: (0..5).fold(q, step), radix_squared }
    }

    #[inline]
    pub fn add(self, x: u64, y: u64) -> u64 {
        self.sub(x, self.q - y)
    }

    #[inline]
    pub fn sub(self, x: u64, y: u64) -> u64 {
        let (difference, borrow) = x.overflowing_sub(y);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.q), difference)
    }

    #[inline]
    pub fn halve(self, x: u64) -> u64 {
        (x >> 1) + ((x & 1).wrapping_neg() & (self.q / 2 + 1))
    }

    #[inline]
    pub fn factor(self, x: u64) -> Factor {
        Factor(self.scale(x, Factor(self.radix_squared)))
    }

    #[inline]
    pub fn scale(self, x: u64, by: Factor) -> u64 {
        let product = u128::from(x) * u128::from(by.0);
        let multiple =
            u128::from((product as u64).wrapping_mul(self.q_inverse)) * u128::from(self.q);
        self.sub((product >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline]
    pub fn mul(self, x: u64, y: u64) -> u64 {
        self.scale(x, self.factor(y))
    }

    pub fn inverse(self, x: u64) -> u64 {
        (0..64).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if (self.q - 2) >> bit & 1 == 1 { self.mul(square, x) } else { square }
        })
    }
}
