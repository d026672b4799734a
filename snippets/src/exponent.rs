//! The exponent of any base in n!: its trailing zeros in that base.
//!
//! Limits: any u64 n and base >= 2.
//! Cost: factoring the base, then O(log n) for each of its primes.

use super::legendre::legendre;
use super::prime::factorize;

/// Returns the greatest `k` such that `base^k` divides `n!`.
///
/// # Panics
/// If `base < 2`.
///
/// # Examples
/// ```
/// assert_eq!(factmod::factorial_exponent(6, 12), 2); // 720 = 12^2 * 5
/// ```
pub fn factorial_exponent(n: u64, base: u64) -> u64 {
    let exponents = factorize(base).into_iter().map(|(p, power)| legendre(n, p) / power as u64);
    exponents.min().expect("the base must be 2 or more")
}
