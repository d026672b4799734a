//! Answers by the most naive means.

use num_bigint::BigUint;

pub fn mul(a: u64, b: u64, modulus: u64) -> u64 {
    (a as u128 * b as u128 % modulus as u128) as u64
}

/// 0! to last!.
pub fn factorials(last: u64, modulus: u64) -> Vec<u64> {
    let mut all = vec![1 % modulus];
    for n in 1..=last {
        all.push(mul(all[n as usize - 1], n, modulus));
    }
    all
}

pub fn binomial(n: u64, k: u64, modulus: u64) -> u64 {
    let exact =
        (0..k).fold(BigUint::from(1u8), |product, i| product * n.saturating_sub(i) / (i + 1));
    (exact % modulus).try_into().unwrap()
}

pub fn evaluate(coefficients: &[u64], x: u64, modulus: u64) -> u64 {
    coefficients.iter().rev().fold(0, |sum, c| (mul(sum, x, modulus) + c) % modulus)
}

pub fn joined(numbers: impl IntoIterator<Item = u64>, separator: &str) -> String {
    numbers.into_iter().map(|number| number.to_string()).collect::<Vec<_>>().join(separator) + "\n"
}
