//! n! mod p by evaluating one block's polynomial at the start of every block.
//!
//! Limits: any u64 prime p, while min(n, p - n) <= 10^12.
//! Cost: O(sqrt(n) log^2 n) time, O(sqrt(n) log n) memory.

use super::evaluation::evaluate_at;
use super::linear_product::polynomial_from_roots;
use super::modular::mul_mod;
use super::square::factorial_by_square;

/// Returns `n! mod p` for a prime `p`, which is not checked.
///
/// # Panics
/// If `n < p` and `min(n, p - n) > 10^12`.
///
/// # Examples
/// ```
/// assert_eq!(factmod::factorial_multipoint(5, 101), 120 % 101);
/// ```
pub fn factorial_multipoint(n: u64, p: u64) -> u64 {
    factorial_by_square(n, p, |v| {
        // (v^2)! is the product of (x+1)...(x+v) at x = 0, v, 2v, ...
        let roots: Vec<u64> = (1..=v).map(|i| p - i).collect();
        let points: Vec<u64> = (0..v).map(|i| i * v).collect();
        let blocks = evaluate_at(&polynomial_from_roots(&roots, p), &points, p);
        blocks.iter().fold(1, |product, &block| mul_mod(product, block, p))
    })
}
