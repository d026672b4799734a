//! n! mod p by pairing up the points at which one polynomial is wanted.
//!
//! Limits: any u64 prime p, while min(n, p - n) <= 10^12.
//! Cost: O(sqrt(n) log n).

use super::convolution::convolve;
use super::linear_product::falling_factorial;
use super::modular::{add_mod, mul_mod};
use super::polynomial::polynomial_divide;
use super::square::factorial_by_square;
use super::taylor_shift::taylor_shift;

/// Returns `n! mod p` for a prime `p`, which is not checked.
///
/// # Panics
/// If `n < p` and `min(n, p - n) > 10^12`.
///
/// # Examples
/// ```
/// assert_eq!(factmod::factorial_halving(5, 101), 120 % 101);
/// ```
pub fn factorial_halving(n: u64, p: u64) -> u64 {
    // With f(x) = (vx)(vx-1)...(vx-v+1), (v^2)! is f(1) f(2) ... f(v).
    factorial_by_square(n, p, |v| product_of_values(&stretch(&falling_factorial(v, p), v, p), v, p))
}

/// f(1) f(2) ... f(v).
fn product_of_values(f: &[u64], v: u64, p: u64) -> u64 {
    let horner = |value, &coefficient| add_mod(mul_mod(value, v, p), coefficient, p);
    let unpaired = if v % 2 == 1 { f.iter().rev().fold(0, horner) } else { 1 };
    if v == 1 {
        return unpaired;
    }
    let paired = convolve(&stretch(f, 2, p), &stretch(&taylor_shift(f, p - 1, p), 2, p), p);
    // Only its values at 1, ..., v/2 matter, so it can shrink modulo (x-1)...(x-v/2).
    let (_, remainder) = polynomial_divide(&paired, &falling_factorial(v / 2 + 1, p)[1..], p);
    mul_mod(product_of_values(&remainder, v / 2, p), unpaired, p)
}

/// f(scale * x).
fn stretch(f: &[u64], scale: u64, p: u64) -> Vec<u64> {
    let powers = std::iter::successors(Some(1), |&power| Some(mul_mod(power, scale, p)));
    f.iter().zip(powers).map(|(&coefficient, power)| mul_mod(coefficient, power, p)).collect()
}
