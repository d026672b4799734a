//! n! mod m for any n and m, prime or not.
//!
//! Limits: any u64 n and m >= 1, while min(n, p - n) <= 10^15 for each prime p of m.
//! Cost: O(sqrt(n) log n), after factoring m.

use super::crt::split;
use super::lagrange::{direct_factorial, factorial_mod_prime};
use super::legendre::legendre;
use super::limit::{TooMuchWork, check_factorial, or_panic};
use super::range::range_product;

/// Returns `n! mod modulus`.
///
/// # Panics
/// If `modulus` is 0, or where [`try_factorial_mod`] fails.
///
/// # Complexity
/// O(sqrt(n) log n), after factoring the modulus.
///
/// # Examples
/// ```
/// assert_eq!(factmod::factorial_mod(6, 1000), 720);
/// assert_eq!(factmod::factorial_mod(15, 1000), 0);
/// ```
pub fn factorial_mod(n: u64, modulus: u64) -> u64 {
    or_panic(try_factorial_mod(n, modulus))
}

/// Like [`factorial_mod`], but refuses at once if a prime of the modulus needs too much work.
pub fn try_factorial_mod(n: u64, modulus: u64) -> Result<u64, TooMuchWork> {
    if n < 2_000 && modulus > 0 {
        return Ok(range_product(0, n, modulus));
    }
    let mut parts = split(modulus);
    parts.retain(|part| legendre(n, part.prime) < part.exponent as u64);
    parts.iter().try_for_each(|part| check_factorial(n, part.prime))?;
    Ok(parts.iter().fold(0, |sum, part| match part.exponent {
        1 => part.join(sum, factorial_mod_prime(n, part.prime)),
        _ => part.join(sum, direct_factorial(n, part.power)),
    }))
}
