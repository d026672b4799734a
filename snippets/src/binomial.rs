//! C(n, k) mod m for any n, k and m, once or for many queries.
//!
//! Limits: any u64 n, k and m >= 1. Only a prime of m above 3 * 10^15 can need too much work.
//! Cost: O(sqrt(min(k, p)) log n) for each prime p of m, and far less once queries repeat.

use super::crt::{Part, split};
use super::limit::{TooMuchWork, or_panic};
use super::lucas::Lucas;
use super::prime_power::PrimePower;

/// Returns `C(n, k) mod modulus`, which is 0 for `k > n`.
///
/// # Panics
/// If `modulus` is 0, or where [`Binomials::try_get`] fails.
///
/// # Examples
/// ```
/// assert_eq!(factmod::binomial_mod(5, 3, 9), 1);
/// ```
pub fn binomial_mod(n: u64, k: u64, modulus: u64) -> u64 {
    Binomials::new(modulus).get(n, k)
}

/// Binomials under one modulus. It builds tables, of at most 64 MB, as queries pay for them.
///
/// # Examples
/// ```
/// let mut binomials = factmod::Binomials::new(12);
/// assert_eq!(binomials.get(5, 3), 10);
/// assert_eq!(binomials.get(6, 3), 20 % 12);
/// ```
pub struct Binomials {
    /// Largest first: only it can refuse, and it should do so before any work.
    primes: Vec<(Part, Lucas)>,
    powers: Vec<(Part, PrimePower)>,
}

impl Binomials {
    /// Factors `modulus`. Panics if it is 0.
    pub fn new(modulus: u64) -> Self {
        let (mut primes, mut powers) = (Vec::new(), Vec::new());
        for part in split(modulus).into_iter().rev() {
            if part.exponent == 1 {
                primes.push((part, Lucas::new(part.prime)));
            } else {
                powers.push((part, PrimePower::new(part)));
            }
        }
        Binomials { primes, powers }
    }

    /// Returns `C(n, k)`, which is 0 for `k > n`. Panics where [`Self::try_get`] fails.
    pub fn get(&mut self, n: u64, k: u64) -> u64 {
        or_panic(self.try_get(n, k))
    }

    /// Like [`Self::get`], but refuses at once if, modulo a prime `p` of the modulus, `k`, `n - k`
    /// and `-1 - n` are all over [`WORK_LIMIT`](crate::WORK_LIMIT) and the answer is not 0.
    pub fn try_get(&mut self, n: u64, k: u64) -> Result<u64, TooMuchWork> {
        let mut sum = 0;
        if k <= n {
            for (part, lucas) in &mut self.primes {
                sum = part.join(sum, lucas.binomial(n, k)?);
            }
            for (part, power) in &mut self.powers {
                sum = part.join(sum, power.binomial(n, k));
            }
        }
        Ok(sum)
    }
}
