//! Division by one number many times over, as a product.

use super::modular::mul_mod;

#[derive(Clone, Copy)]
pub struct Divisor {
    value: u64,
    reciprocal: u64,
}

impl Divisor {
    pub fn new(value: u64) -> Self {
        Divisor { value, reciprocal: u64::MAX / value }
    }

    /// The quotient and the remainder.
    #[inline]
    pub fn divide(&self, n: u64) -> (u64, u64) {
        if self.value.is_power_of_two() {
            return (n >> self.value.trailing_zeros(), n & (self.value - 1));
        }
        // At most 1 too small.
        let estimate = ((n as u128 * self.reciprocal as u128) >> 64) as u64;
        let quotient = estimate + (n - estimate * self.value >= self.value) as u64;
        (quotient, n - quotient * self.value)
    }

    /// Returns `a * b` modulo the divisor.
    #[inline]
    pub fn product(&self, a: u64, b: u64) -> u64 {
        let wide = || mul_mod(a, b, self.value);
        a.checked_mul(b).map_or_else(wide, |narrow| self.divide(narrow).1)
    }
}
