//! n! mod any m as a product of prime powers, by Legendre's formula and a sieve.
//!
//! Limits: any u64 modulus; n up to what the sieve can hold, at n / 2 bytes.
//! Cost: O(n log log n) once, then O(n / log n) a query.

use super::legendre::legendre;
use super::modular::{mul_mod, pow_mod};

/// The primes up to a bound, for factorials under many different moduli.
///
/// # Examples
/// ```
/// let sieve = factmod::FactorialSieve::new(10);
/// assert_eq!(sieve.factorial(6, 1000), 720);
/// ```
pub struct FactorialSieve {
    max_n: u32,
    primes: Vec<u32>,
}

impl FactorialSieve {
    /// Sieves up to `max_n`.
    pub fn new(max_n: u32) -> Self {
        let mut primes = vec![2];
        // Index i stands for 2i + 1.
        let mut is_composite = vec![false; max_n as usize / 2 + 1];
        for p in (3..=max_n).step_by(2) {
            if !is_composite[p as usize / 2] {
                primes.push(p);
                let p = p as usize;
                is_composite.iter_mut().skip(p * p / 2).step_by(p).for_each(|flag| *flag = true);
            }
        }
        FactorialSieve { max_n, primes }
    }

    /// Returns `n! mod modulus`.
    ///
    /// # Panics
    /// If `n` is past the sieve, or `modulus` is 0.
    pub fn factorial(&self, n: u64, modulus: u64) -> u64 {
        assert!(n <= self.max_n as u64, "n is past the end of the sieve");
        let primes = self.primes.iter().map(|&p| p as u64).take_while(|&p| p <= n);
        primes
            .fold(1 % modulus, |all, p| mul_mod(all, pow_mod(p, legendre(n, p), modulus), modulus))
    }
}
