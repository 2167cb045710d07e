//! Arithmetic modulo an odd prime below 2^64.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    q: u64,
    /// Whether q fits 32 bits. The radix is then 2^32, and else 2^64.
    is_narrow: bool,
    /// q⁻¹ modulo 2^64.
    q_inverse: u64,
    /// Modulo q.
    radix_squared: u64,
}

/// A number times the radix, by which a product needs no division.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Factor(u64);

impl Field {
    pub fn new(q: u64) -> Self {
        // Each of Newton's steps doubles the right bits, and q is its own inverse modulo 8.
        let step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(q.wrapping_mul(x)));
        let is_narrow = q >> 32 == 0;
        let radix = (1 << if is_narrow { 32 } else { 64 }) % u128::from(q);
        let radix_squared = (radix * radix % u128::from(q)) as u64;
        Self { q, is_narrow, q_inverse: (0..5).fold(q, step), radix_squared }
    }

    /// Runs `work`, which must be inlined, as code that is made for this field's width. The compiler
    /// can then do a narrow field's loops in vectors.
    #[inline(always)]
    pub fn specialised(self, work: impl FnOnce(Self)) {
        #[cfg(target_arch = "x86_64")]
        if self.is_narrow && is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            fn with_avx2(field: Field, work: impl FnOnce(Field)) {
                work(Field { is_narrow: true, ..field });
            }
            // SAFETY: the processor has AVX2.
            return unsafe { with_avx2(self, work) };
        }
        work(self);
    }

    #[inline]
    pub fn add(self, x: u64, y: u64) -> u64 {
        self.sub(x, self.q - y)
    }

    #[inline]
    pub fn sub(self, x: u64, y: u64) -> u64 {
        let (difference, borrow) = x.overflowing_sub(y);
        let borrow = if self.is_narrow { difference.cast_signed() < 0 } else { borrow };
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
        if self.is_narrow {
            let times = |x: u64, y: u64| u64::from(x as u32) * u64::from(y as u32);
            let product = times(x, by.0);
            return self.sub(product >> 32, times(times(product, self.q_inverse), self.q) >> 32);
        }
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
