//! Division-free products modulo an odd number. Throughout, R is 2^64.

use super::modular::{mul_mod, sub_mod};

#[derive(Clone, Copy)]
pub struct Montgomery {
    pub modulus: u64,
    /// The inverse of the modulus, mod R.
    pub inverse: u64,
    /// R mod the modulus.
    pub radix: u64,
    radix_squared: u64,
}

impl Montgomery {
    pub fn new(modulus: u64) -> Self {
        // Each round doubles the 5 correct bits.
        let mut inverse = modulus.wrapping_mul(3) ^ 2;
        for _ in 0..4 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(modulus.wrapping_mul(inverse)));
        }
        let radix = modulus.wrapping_neg() % modulus;
        Montgomery { modulus, inverse, radix, radix_squared: mul_mod(radix, radix, modulus) }
    }

    /// Returns `wide / R`, for `wide` below `modulus * R`.
    #[inline]
    pub fn reduce(&self, wide: u128) -> u64 {
        let multiple = (wide as u64).wrapping_mul(self.inverse) as u128 * self.modulus as u128;
        sub_mod((wide >> 64) as u64, (multiple >> 64) as u64, self.modulus)
    }

    /// Returns `a * b / R`. One of the two must be below the modulus.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(a as u128 * b as u128)
    }

    /// Returns `a * R`.
    #[inline]
    pub fn encode(&self, a: u64) -> u64 {
        self.mul(a, self.radix_squared)
    }

    /// Returns `a * b`.
    #[inline]
    pub fn times(&self, a: u64, b: u64) -> u64 {
        self.mul(a, self.encode(b))
    }

    /// Returns `base^exponent`.
    pub fn pow(&self, base: u64, mut exponent: u64) -> u64 {
        let (mut power, mut square) = (1, self.encode(base));
        while exponent > 0 {
            power = self.mul(power, if exponent % 2 == 1 { square } else { self.radix });
            square = self.mul(square, square);
            exponent /= 2;
        }
        power
    }
}
