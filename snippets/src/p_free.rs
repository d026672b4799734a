//! The a in n! = a p^k, mod p, in its three classic forms.
//!
//! Limits: any u64 n; a prime p small enough to loop to.
//! Cost: O(p log n) with no memory; O(log n) after an O(p) table; or one O(p) sweep.
//!
//! All three unroll a(n) = (-1)^(n / p) (n mod p)! a(n / p), which is Wilson's theorem applied to
//! each whole run of p numbers. So a is (-1)^k times the factorials of the base-p digits of n.

use super::legendre::legendre;
use super::r#loop::factorial_loop;
use super::modular::{mul_mod, with_sign};

/// Returns `n!` without its factors of the prime `p`, mod `p`.
///
/// # Complexity
/// O(p log n) time, O(1) memory.
///
/// # Examples
/// ```
/// assert_eq!(factmod::p_free_loop(7, 3), 5040 / 9 % 3);
/// ```
pub fn p_free_loop(n: u64, p: u64) -> u64 {
    join_digits(n, p, |digit| factorial_loop(digit, p))
}

/// Returns the same as [`p_free_loop`], from one running product that stops at each digit.
///
/// # Complexity
/// O(p + log n log log n) time, O(log n) memory.
///
/// # Examples
/// ```
/// assert_eq!(factmod::p_free_sweep(7, 3), 2);
/// ```
pub fn p_free_sweep(n: u64, p: u64) -> u64 {
    let mut digits: Vec<u64> = digits(n, p).collect();
    digits.sort_unstable();
    let (mut reached, mut factorial, mut product) = (0, 1, 1);
    for digit in digits {
        factorial = (reached + 1..=digit).fold(factorial, |all, factor| mul_mod(all, factor, p));
        reached = digit;
        product = mul_mod(product, factorial, p);
    }
    with_sign(product, legendre(n, p), p)
}

/// Answers [`p_free_loop`] for many `n` under one prime.
///
/// # Examples
/// ```
/// assert_eq!(factmod::PFreeTable::new(3).p_free(7), 2);
/// ```
pub struct PFreeTable {
    factorials: Vec<u64>,
}

impl PFreeTable {
    /// Tabulates the factorials below the prime `p`, in O(p) time and memory.
    pub fn new(p: u64) -> Self {
        let mut factorials = vec![1];
        for n in 1..p {
            factorials.push(mul_mod(factorials[n as usize - 1], n, p));
        }
        PFreeTable { factorials }
    }

    /// Returns `n!` without its factors of `p`, mod `p`, in O(log n).
    pub fn p_free(&self, n: u64) -> u64 {
        join_digits(n, self.factorials.len() as u64, |digit| self.factorials[digit as usize])
    }
}

/// The base-`p` digits of `n`, lowest first.
pub(crate) fn digits(n: u64, p: u64) -> impl Iterator<Item = u64> {
    assert!(p >= 2, "p must be prime");
    std::iter::successors(Some(n), move |rest| Some(rest / p))
        .take_while(|&rest| rest > 0)
        .map(move |rest| rest % p)
}

pub(crate) fn join_digits(n: u64, p: u64, factorial: impl Fn(u64) -> u64) -> u64 {
    let product = digits(n, p).fold(1, |product, digit| mul_mod(product, factorial(digit), p));
    with_sign(product, legendre(n, p), p)
}
