//! What the methods that compute (v^2)! have in common.

use super::modular::{invert, mul_mod, with_sign};

/// Returns `n! mod p`, given a way to find `(v^2)! mod p` for `v >= 1`.
pub fn factorial_by_square(n: u64, p: u64, square_factorial: impl Fn(u64) -> u64) -> u64 {
    if n >= p {
        return 0;
    }
    let low = n.min(p - 1 - n);
    assert!(n.min(p - n) <= 1_000_000_000_000, "this method needs min(n, p - n) <= 10^12");
    // Exact, as `low` is far below 2^52.
    let v = (low as f64).sqrt() as u64;
    let square = if v == 0 { 1 } else { square_factorial(v) };
    let product = (v * v + 1..=low).fold(square, |product, factor| mul_mod(product, factor, p));
    // By Wilson, n! (p-1-n)! = (-1)^(n+1).
    if low == n { product } else { with_sign(invert(product, p), n + 1, p) }
}
