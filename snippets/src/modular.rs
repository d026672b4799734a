//! Products, powers and inverses modulo any number.
//!
//! Limits: any modulus from 1 to 2^64 - 1.
//! Cost: O(1) for a product, O(log) for a power or an inverse.

/// Returns `a * b mod modulus`.
///
/// # Panics
/// If `modulus` is 0.
///
/// # Examples
/// ```
/// assert_eq!(factmod::mul_mod(7, 8, 10), 6);
/// ```
#[inline]
pub fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    (a as u128 * b as u128 % modulus as u128) as u64
}

/// Returns `a + b mod modulus`, for `a` and `b` below `modulus`.
///
/// # Examples
/// ```
/// assert_eq!(factmod::add_mod(7, 8, 10), 5);
/// ```
#[inline]
pub fn add_mod(a: u64, b: u64, modulus: u64) -> u64 {
    sub_mod(a, modulus - b, modulus)
}

/// Returns `a - b mod modulus`, for `a` and `b` below `modulus`.
///
/// # Examples
/// ```
/// assert_eq!(factmod::sub_mod(7, 8, 10), 9);
/// ```
#[inline]
pub fn sub_mod(a: u64, b: u64, modulus: u64) -> u64 {
    let (difference, borrowed) = a.overflowing_sub(b);
    difference.wrapping_add(if borrowed { modulus } else { 0 })
}

/// Returns `base^exponent mod modulus`.
///
/// # Panics
/// If `modulus` is 0.
///
/// # Examples
/// ```
/// assert_eq!(factmod::pow_mod(2, 10, 1000), 24);
/// ```
pub fn pow_mod(mut base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let mut power = 1 % modulus;
    while exponent > 0 {
        if exponent % 2 == 1 {
            power = mul_mod(power, base, modulus);
        }
        base = mul_mod(base, base, modulus);
        exponent /= 2;
    }
    power
}

/// Returns the `x` below `modulus` with `a * x = 1 mod modulus`, or `None` if there is none.
///
/// # Panics
/// If `modulus` is 0.
///
/// # Examples
/// ```
/// assert_eq!(factmod::inverse_mod(3, 10), Some(7));
/// assert_eq!(factmod::inverse_mod(4, 10), None);
/// ```
pub fn inverse_mod(a: u64, modulus: u64) -> Option<u64> {
    Some(invert(a % modulus, modulus) % modulus).filter(|&x| mul_mod(a, x, modulus) == 1 % modulus)
}

/// The inverse of an `a` below `modulus` that has one, by Euclid's algorithm.
pub(crate) fn invert(a: u64, modulus: u64) -> u64 {
    let (mut larger, mut smaller) = ((modulus, 0), (a, 1));
    while smaller.0 > 1 {
        let next = (larger.0 % smaller.0, larger.1 - (larger.0 / smaller.0) as i128 * smaller.1);
        larger = std::mem::replace(&mut smaller, next);
    }
    (smaller.1 + if smaller.1 < 0 { modulus as i128 } else { 0 }) as u64
}

/// Returns `(-1)^exponent * value`, for `value` below `modulus`.
#[inline]
pub(crate) fn with_sign(value: u64, exponent: u64, modulus: u64) -> u64 {
    if exponent % 2 == 1 && value > 0 { modulus - value } else { value }
}
