//! The product of a run of consecutive integers, with vector arithmetic and no transform.
//!
//! Limits: any u64 modulus; fastest for an odd one below 2^49.
//! Cost: O(length).

use super::modular::mul_mod;
use super::montgomery::Montgomery;
use super::walk::{WHEELS, Walker};

/// Returns `(low + 1)(low + 2)...(high) mod modulus`, which is `high! / low!`.
///
/// # Panics
/// If `low > high`, or `modulus` is 0.
///
/// # Complexity
/// O(min(high - low, modulus)).
///
/// # Examples
/// ```
/// assert_eq!(factmod::range_product(4, 7, 1000), 5 * 6 * 7);
/// ```
pub fn range_product(low: u64, high: u64, modulus: u64) -> u64 {
    assert!(low <= high, "the range must not run backwards");
    if modulus == 1 || low / modulus != high / modulus {
        return 0;
    }
    let (low, high) = (low % modulus, high % modulus);
    if modulus % 2 == 0 {
        return (low + 1..=high).fold(1, |product, factor| mul_mod(product, factor, modulus));
    }
    Walker { ring: Montgomery::new(modulus), wheel: &WHEELS[0] }.product(low, high)
}
