//! The inverse of a power series, and polynomial division, by Newton's iteration.
//!
//! Limits: any u64 modulus in which the coefficient to divide by has an inverse.
//! Cost: O(n log n).

use super::convolution::{Multiplier, reduced};
use super::modular::{inverse_mod, sub_mod};

/// Returns the first `count` coefficients of `1 / series`, lowest first.
///
/// # Panics
/// If the constant term has no inverse.
///
/// # Examples
/// ```
/// assert_eq!(factmod::series_inverse(&[1, 6, 6], 6, 7), [1, 1, 2, 3, 5, 8 % 7]); // Fibonacci
/// ```
pub fn series_inverse(series: &[u64], count: usize, modulus: u64) -> Vec<u64> {
    newton_inverse(&mut Multiplier::new(modulus), &reduced(series, modulus), count)
}

/// Returns the quotient and the remainder, lowest coefficient first and without leading zeros.
///
/// # Panics
/// If the divisor is zero, or its leading coefficient has no inverse.
///
/// # Examples
/// ```
/// // x^2 + 1 = (x + 6)(x + 1) + 2, mod 7
/// assert_eq!(factmod::polynomial_divide(&[1, 0, 1], &[1, 1], 7), (vec![6, 1], vec![2]));
/// ```
pub fn polynomial_divide(dividend: &[u64], divisor: &[u64], modulus: u64) -> (Vec<u64>, Vec<u64>) {
    let (dividend, divisor) = (trim(reduced(dividend, modulus)), trim(reduced(divisor, modulus)));
    assert!(!divisor.is_empty(), "division by the zero polynomial");
    let count = (dividend.len() + 1).saturating_sub(divisor.len());
    let top = |values: &[u64]| values.iter().rev().take(count).copied().collect::<Vec<u64>>();

    // Reversed, the quotient is a quotient of power series.
    let mut multiplier = Multiplier::new(modulus);
    let inverse = newton_inverse(&mut multiplier, &top(&divisor), count);
    let mut quotient = multiplier.multiply(&top(&dividend), &inverse);
    quotient.truncate(count);
    quotient.reverse();

    let mut remainder = dividend;
    remainder.truncate(divisor.len() - 1);
    for (value, part) in remainder.iter_mut().zip(multiplier.multiply(&quotient, &divisor)) {
        *value = sub_mod(*value, part, modulus);
    }
    (quotient, trim(remainder))
}

pub(crate) fn newton_inverse(
    multiplier: &mut Multiplier,
    series: &[u64],
    count: usize,
) -> Vec<u64> {
    let modulus = multiplier.modulus;
    if count <= 1 {
        let first = || series.first().and_then(|&first| inverse_mod(first, modulus));
        return (0..count).map(|_| first().expect("the coefficient has no inverse")).collect();
    }
    let mut inverse = newton_inverse(multiplier, series, (count + 1) / 2);
    // series * inverse = 1 + error x^known, so the next coefficients are -inverse * error.
    let mut head = series[1..count.min(series.len())].to_vec();
    head.resize(count - 1, 0);
    let error = multiplier.middle_products(&head, &[&inverse]).remove(0);
    let correction = multiplier.multiply(&inverse, &error);
    inverse.extend(correction[..error.len()].iter().map(|&value| sub_mod(0, value, modulus)));
    inverse
}

fn trim(mut polynomial: Vec<u64>) -> Vec<u64> {
    while polynomial.last() == Some(&0) {
        polynomial.pop();
    }
    polynomial
}
