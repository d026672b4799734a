// n! mod p for n near p, by Wilson's theorem.
//
// Limits: any u64 prime p.
// Cost: O(min(n, p - n)).

/// Returns `n! mod p` for a prime `p`, which is not checked.
///
/// # Complexity
/// O(min(n, p - n) + log p).
#[allow(dead_code)]
pub fn factorial_wilson(n: u64, p: u64) -> u64 {
    if n >= p {
        return 0;
    }
    let mul = |a: u64, b: u64| (a as u128 * b as u128 % p as u128) as u64;
    let mirror = p - 1 - n;
    if n <= mirror {
        return (1..=n).fold(1, mul);
    }
    // (p-1)! = -1, so n! = (-1)^(n+1) / mirror!. Fermat's theorem gives the inverse.
    let (mut inverse, mut square, mut exponent) = (1, (1..=mirror).fold(1, mul), p - 2);
    while exponent > 0 {
        if exponent % 2 == 1 {
            inverse = mul(inverse, square);
        }
        square = mul(square, square);
        exponent /= 2;
    }
    if n % 2 == 1 { inverse } else { p - inverse }
}
