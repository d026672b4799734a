//! Products of linear factors: any roots by a product tree, consecutive ones by doubling.
//!
//! Limits: any u64 modulus for any roots; a prime above n / 2 for x(x-1)...(x-n+1).
//! Cost: O(n log^2 n) for any roots, O(n log n) for consecutive ones.

use super::convolution::{Multiplier, convolve};
use super::modular::sub_mod;
use super::taylor_shift::taylor_shift;

/// Returns the coefficients of the product of `x - root` over `roots`, lowest first.
///
/// # Panics
/// If `modulus` is 0.
///
/// # Examples
/// ```
/// assert_eq!(factmod::polynomial_from_roots(&[1, 2], 10), [2, 10 - 3, 1]);
/// ```
pub fn polynomial_from_roots(roots: &[u64], modulus: u64) -> Vec<u64> {
    ProductTree::new(&mut Multiplier::new(modulus), roots).product
}

/// Returns the coefficients of `x(x-1)...(x-n+1)` modulo the prime `p`, lowest first: the signed
/// Stirling numbers of the first kind.
///
/// # Panics
/// If `n / 2 >= p`.
///
/// # Examples
/// ```
/// assert_eq!(factmod::falling_factorial(3, 101), [0, 2, 101 - 3, 1]);
/// ```
pub fn falling_factorial(n: u64, p: u64) -> Vec<u64> {
    if n == 0 {
        return vec![1];
    }
    let half = falling_factorial(n / 2, p);
    let even = convolve(&half, &taylor_shift(&half, p - n / 2, p), p);
    if n % 2 == 0 { even } else { convolve(&even, &[p - (n - 1) % p, 1], p) }
}

pub(crate) struct ProductTree {
    pub product: Vec<u64>,
    /// The trees of the first roots and of the rest, unless there is at most one root.
    pub halves: Option<Box<[ProductTree; 2]>>,
}

impl ProductTree {
    pub fn new(multiplier: &mut Multiplier, roots: &[u64]) -> Self {
        let modulus = multiplier.modulus;
        if roots.len() <= 1 {
            let constant = roots.iter().map(|root| sub_mod(0, root % modulus, modulus));
            return ProductTree {
                product: constant.chain(Some(1 % modulus)).collect(),
                halves: None,
            };
        }
        // A power of two on the left fills its transforms.
        let (left, right) = roots.split_at(roots.len().next_power_of_two() / 2);
        let halves = [ProductTree::new(multiplier, left), ProductTree::new(multiplier, right)];
        let product = multiplier.multiply(&halves[0].product, &halves[1].product);
        ProductTree { product, halves: Some(Box::new(halves)) }
    }
}
