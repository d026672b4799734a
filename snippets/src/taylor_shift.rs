//! The coefficients of f(x + c) from those of f(x).
//!
//! Limits: a u64 prime p above the degree.
//! Cost: O(n log n): one convolution.

use super::convolution::convolve;
use super::r#loop::FactorialTable;
use super::modular::mul_mod;

/// Returns the coefficients of `f(x + shift)` modulo the prime `p`, lowest first.
///
/// # Panics
/// If `f` has more than `p` coefficients.
///
/// # Examples
/// ```
/// assert_eq!(factmod::taylor_shift(&[0, 0, 1], 3, 101), [9, 6, 1]);
/// ```
pub fn taylor_shift(f: &[u64], shift: u64, p: u64) -> Vec<u64> {
    // k! g[k] is the sum over j of (k+j)! f[k+j] * shift^j / j!.
    let len = f.len() as u64;
    let table = FactorialTable::new(len.saturating_sub(1), p);
    let scaled = (0..len).rev().map(|i| mul_mod(f[i as usize], table.factorial(i), p));
    let powers = std::iter::successors(Some(1), |&power| Some(mul_mod(power, shift, p)));
    let series =
        (0..len).zip(powers).map(|(j, power)| mul_mod(power, table.inverse_factorial(j), p));
    let sums = convolve(&scaled.collect::<Vec<u64>>(), &series.collect::<Vec<u64>>(), p);
    (0..len).map(|k| mul_mod(sums[(len - 1 - k) as usize], table.inverse_factorial(k), p)).collect()
}
