//! n! by a running product, and tables of factorials and their inverses.
//!
//! Limits: any u64 modulus for the product; a prime above n for the tables.
//! Cost: O(n), then O(1) a query from the tables.

use super::modular::{invert, mul_mod};
use super::montgomery::Montgomery;

/// Returns `n! mod modulus`.
///
/// # Panics
/// If `modulus` is 0.
///
/// # Complexity
/// O(min(n, modulus)).
///
/// # Examples
/// ```
/// assert_eq!(factmod::factorial_loop(5, 100), 20);
/// ```
pub fn factorial_loop(n: u64, modulus: u64) -> u64 {
    (1..=n.min(modulus)).fold(1 % modulus, |product, factor| mul_mod(product, factor, modulus))
}

/// Every factorial up to a bound, and its inverse, modulo a prime: 16 bytes an entry.
///
/// # Examples
/// ```
/// let table = factmod::FactorialTable::new(10, 13);
/// assert_eq!(table.factorial(4), 24 % 13);
/// assert_eq!(table.inverse_factorial(2), 7);
/// assert_eq!(table.binomial(5, 2), 10);
/// ```
pub struct FactorialTable {
    ring: Montgomery,
    factorials: Vec<u64>,
    /// Times 2^64, so that one Montgomery product divides by the factorial.
    inverses: Vec<u64>,
}

impl FactorialTable {
    /// Tabulates `0!` to `max_n!` modulo the prime `p`, in O(max_n).
    ///
    /// # Panics
    /// If `max_n >= p`.
    pub fn new(max_n: u64, p: u64) -> Self {
        assert!(max_n < p, "a table of factorials mod p must end below p");
        // The only even prime has only entries of 1, and so does 3.
        let ring = Montgomery::new(p | 1);
        let mut factorials = vec![1; max_n as usize + 1];
        let mut inverses = vec![0; factorials.len()];
        let mut product = 1;
        for (n, factorial) in (1..).zip(&mut factorials[1..]) {
            product = ring.times(product, n);
            *factorial = product;
        }
        product = ring.encode(invert(product, p));
        for (n, inverse) in inverses.iter_mut().enumerate().rev() {
            *inverse = product;
            product = ring.times(product, n as u64);
        }
        FactorialTable { ring, factorials, inverses }
    }

    /// Returns `n!`. Panics past the end of the table.
    #[inline]
    pub fn factorial(&self, n: u64) -> u64 {
        self.factorials[n as usize]
    }

    /// Returns `1 / n!`. Panics past the end of the table.
    #[inline]
    pub fn inverse_factorial(&self, n: u64) -> u64 {
        self.ring.mul(self.inverses[n as usize], 1)
    }

    /// Returns `C(n, k)`, which is 0 for `k > n`. Panics past the end of the table.
    #[inline]
    pub fn binomial(&self, n: u64, k: u64) -> u64 {
        if k > n {
            return 0;
        }
        let falling = self.ring.mul(self.factorial(n), self.inverses[(n - k) as usize]);
        self.ring.mul(falling, self.inverses[k as usize])
    }
}
