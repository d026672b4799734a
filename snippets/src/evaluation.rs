//! A polynomial's values at many points.
//!
//! Limits: any u64 modulus.
//! Cost: O(n log^2 n).
//!
//! It descends a remainder tree in scaled form. A node with product M holds the leading terms of
//! (f mod M) / M, so passing to one half is a product with the other, and only the root divides.

use super::convolution::{Multiplier, reduced};
use super::linear_product::ProductTree;
use super::polynomial::newton_inverse;

/// Returns `f(x)` for each `x` in `points`. The coefficients of `f` come lowest first.
///
/// # Panics
/// If `modulus` is 0.
///
/// # Examples
/// ```
/// assert_eq!(factmod::evaluate_at(&[1, 0, 1], &[0, 2, 3], 100), [1, 5, 10]);
/// ```
pub fn evaluate_at(f: &[u64], points: &[u64], modulus: u64) -> Vec<u64> {
    if f.is_empty() || points.is_empty() {
        return vec![0; points.len()];
    }
    let mut multiplier = Multiplier::new(modulus);
    let tree = ProductTree::new(&mut multiplier, points);
    let reversed: Vec<u64> = tree.product.iter().rev().copied().collect();
    let mut inverse = newton_inverse(&mut multiplier, &reversed, f.len());
    inverse.reverse();
    let mut padded = reduced(f, modulus);
    padded.resize(f.len() + points.len() - 1, 0);
    let scaled = multiplier.middle_products(&padded, &[&inverse]).remove(0);
    let mut values = Vec::with_capacity(points.len());
    descend(&mut multiplier, &tree, &scaled, &mut values);
    values
}

fn descend(multiplier: &mut Multiplier, tree: &ProductTree, scaled: &[u64], values: &mut Vec<u64>) {
    match &tree.halves {
        None => values.push(scaled[0]),
        Some(halves) => {
            let parts =
                multiplier.middle_products(scaled, &[&halves[1].product, &halves[0].product]);
            for (half, part) in halves.iter().zip(parts) {
                descend(multiplier, half, &part, values);
            }
        }
    }
}
