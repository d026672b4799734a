// The exponent of a prime in n!, by Legendre's formula.
//
// Limits: any u64 n and prime p.
// Cost: O(log n).

/// Returns the exponent of the prime `p` in `n!`: the sum of `n / p^i`.
///
/// # Panics
/// If `p < 2`.
///
/// # Complexity
/// O(log n).
#[inline]
#[allow(dead_code)]
pub fn legendre(mut n: u64, p: u64) -> u64 {
    assert!(p >= 2, "p must be prime");
    let mut exponent = 0;
    while n >= p {
        n /= p;
        exponent += n;
    }
    exponent
}
