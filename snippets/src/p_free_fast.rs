//! The a in n! = a p^k, mod p, for large primes.
//!
//! Limits: any u64 n and prime p, while min(d, p - d) <= 10^15 for d = n mod p.
//! Cost: O(sqrt(min(n, p)) log n).

use super::lagrange::factorial_mod_prime;
use super::limit::{TooMuchWork, check_factorial, or_panic};
use super::p_free::join_digits;

/// Returns `n!` without its factors of the prime `p`, mod `p`.
///
/// # Panics
/// Where [`try_p_free_factorial`] fails.
///
/// # Complexity
/// O(sqrt(min(n, p)) log n).
///
/// # Examples
/// ```
/// assert_eq!(factmod::p_free_factorial(7, 3), 5040 / 9 % 3);
/// ```
pub fn p_free_factorial(n: u64, p: u64) -> u64 {
    or_panic(try_p_free_factorial(n, p))
}

/// Like [`p_free_factorial`], but refuses at once if `n mod p` is out of the fast method's reach.
pub fn try_p_free_factorial(n: u64, p: u64) -> Result<u64, TooMuchWork> {
    // The higher digits are below 2^32.
    check_factorial(n % p, p)?;
    Ok(join_digits(n, p, |digit| factorial_mod_prime(digit, p)))
}
