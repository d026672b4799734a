//! n! mod p by NTT and Lagrange extrapolation: the fastest method here, at every size.
//!
//! Limits: any u64 prime p, while min(n, p - n) <= 10^15.
//! Cost: O(sqrt(n) log n) time, O(sqrt(n)) memory.

use super::blocks::prefix_products;
use super::modular::{invert, with_sign};
use super::montgomery::Montgomery;
use super::walk::{WHEELS, Walker};

/// The most that `min(n, p - n)` may be in the fast methods.
pub const WORK_LIMIT: u64 = 1_000_000_000_000_000;

/// Returns `n! mod p` for a prime `p`, which is not checked.
///
/// # Panics
/// If `n < p` and `min(n, p - n)` is over [`WORK_LIMIT`].
///
/// # Complexity
/// O(sqrt(w) log w) for `w = min(n, p - n)`. Small cases take a direct product instead.
///
/// # Examples
/// ```
/// assert_eq!(factmod::factorial_mod_prime(5, 7), 120 % 7);
/// assert_eq!(factmod::factorial_mod_prime(10_000_000_000, 99_999_999_907), 40_583_077_821);
/// ```
#[inline(always)]
pub fn factorial_mod_prime(n: u64, p: u64) -> u64 {
    if n >= p {
        return 0;
    }
    if n < 8 {
        return [1, 1, 2, 6, 24, 120, 720, 5040][n as usize] % p;
    }
    assert!(n.min(p - n) <= WORK_LIMIT, "n! mod p needs min(n, p - n) <= 10^15");
    let mirror = p - 1 - n;
    if n.min(mirror) >= SHORT {
        return long_factorial(n, p);
    }
    // By Wilson, n! mirror! = (-1)^(n+1). An inverse costs 400 factors.
    if n.saturating_sub(400) <= mirror {
        return short_factorial(n, p);
    }
    with_sign(invert(short_factorial(mirror, p), p), n + 1, p)
}

/// Below this, one plain walk is fastest.
const SHORT: u64 = 5_000;

/// Returns `n! mod modulus`, where the modulus is an odd prime power that does not divide `n!`,
/// or `n <= 20`.
pub(crate) fn direct_factorial(n: u64, modulus: u64) -> u64 {
    if n <= 20 {
        return (1..=n).product::<u64>() % modulus;
    }
    if n < SHORT {
        return short_factorial(n, modulus);
    }
    factorial_ratio(Montgomery::new(modulus), vec![(n, 0)])[0]
}

fn short_factorial(n: u64, modulus: u64) -> u64 {
    Walker { ring: Montgomery::new(modulus), wheel: &WHEELS[0] }.product(0, n)
}

/// Never goes past p/4, however near n is to p/2.
fn long_factorial(n: u64, p: u64) -> u64 {
    let (ring, low) = (Montgomery::new(p), n.min(p - 1 - n));
    let [above, below] = if low <= p / 4 + p / 32 {
        factorial_ratio(ring, vec![(low, 0)])
    } else {
        // Up to sign, the factors coprime to 6 are 6j - p, for the j in (first, last]. The rest
        // are the multiples of 2 and of 3, less those of 6.
        let (first, last) = ((p - low - 1) / 6, (p + low) / 6);
        let terms = vec![(last, 0), (first, 1), (low / 2, 0), (low / 3, 0), (low / 6, 1)];
        let [above, below] = factorial_ratio(ring, terms);
        let sixes = last - first - low / 6;
        let powers = ring.times(ring.pow(2, sixes + low / 2), ring.pow(3, sixes + low / 3));
        [with_sign(ring.times(above, powers), p / 6 - first, p), below]
    };
    if low < n {
        return with_sign(ring.times(below, invert(above, p)), n + 1, p);
    }
    ring.times(above, invert(below, p))
}

/// For terms `(n, side)`, the product of the `n!` on side 0 and on side 1. The largest is first.
///
/// A wheel up to n is the next wheel up to n, and its new prime times itself up to n / prime. A key
/// is twice a stop, plus its side; stops 0 and 1 have the product 1.
fn factorial_ratio(ring: Montgomery, mut terms: Vec<(u64, usize)>) -> [u64; 2] {
    // A sparser wheel has fewer numbers to multiply, but more stops.
    let least = [8_000, 1_000_000, 500_000_000u64].iter().map(|least| least * terms.len() as u64);
    let depth = least.filter(|&least| terms[0].0 >= least).count();
    let mut sides = [1; 2];
    for (wheel, &prime) in WHEELS.iter().zip(WHEELS[depth].primes) {
        let mut exponents = [0; 2];
        let mut next = 0;
        while let Some(&(n, side)) = terms.get(next) {
            if n >= prime {
                exponents[side] += wheel.count(n / prime);
                terms.push((n / prime, side));
            }
            next += 1;
        }
        sides = [0, 1].map(|side| ring.times(sides[side], ring.pow(prime, exponents[side])));
    }
    let wheel = &WHEELS[depth];
    let mut keys: Vec<u64> =
        terms.iter().map(|&(n, side)| 2 * wheel.count(n) + side as u64).collect();
    keys.sort_unstable();
    let mut kept = Vec::new();
    for key in keys {
        // A stop on both sides cancels.
        if kept.last() == Some(&(key ^ 1)) {
            kept.pop();
        } else if key > 3 {
            kept.push(key);
        }
    }
    let stops: Vec<u64> = kept.iter().map(|key| key / 2).collect();
    let products = prefix_products(&Walker { ring, wheel }, 0, &stops);
    for (&key, product) in kept.iter().zip(products) {
        sides[key as usize % 2] = ring.times(sides[key as usize % 2], product);
    }
    sides
}
