//! An exact primality test, and factoring.
//!
//! Limits: any u64.
//! Cost: O(log n) to test; about O(n^(1/4)) to factor, a millisecond at worst.

use super::modular::add_mod;
use super::montgomery::Montgomery;

/// No composite below 3 * 10^23 passes the Miller-Rabin test to all of these bases.
const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Returns whether `n` is prime.
///
/// # Examples
/// ```
/// assert!(factmod::is_prime(998_244_353));
/// assert!(!factmod::is_prime(3_215_031_751)); // a strong pseudoprime to 2, 3, 5 and 7
/// ```
pub fn is_prime(n: u64) -> bool {
    if n < 2 || SMALL_PRIMES.iter().any(|p| n % p == 0) {
        return SMALL_PRIMES.contains(&n);
    }
    let (ring, twos) = (Montgomery::new(n), (n - 1).trailing_zeros());
    SMALL_PRIMES.iter().all(|&base| {
        let first = ring.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(first), |&x| Some(ring.times(x, x)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// Returns the primes of `n`, ascending, each with its exponent.
///
/// # Panics
/// If `n` is 0.
///
/// # Examples
/// ```
/// assert_eq!(factmod::factorize(360), [(2, 3), (3, 2), (5, 1)]);
/// ```
pub fn factorize(n: u64) -> Vec<(u64, u32)> {
    assert!(n > 0, "0 has no factorization");
    let mut exponents = std::collections::BTreeMap::new();
    let mut pending = vec![n];
    while let Some(part) = pending.pop() {
        if is_prime(part) {
            *exponents.entry(part).or_insert(0) += 1;
        } else if part > 1 {
            let small = SMALL_PRIMES.iter().copied().find(|p| part % p == 0);
            let divisor = small.unwrap_or_else(|| pollard_rho(part));
            pending.extend(&[divisor, part / divisor]);
        }
    }
    exponents.into_iter().collect()
}

/// A proper divisor of the odd composite `n`, by Brent's form of Pollard's method.
fn pollard_rho(n: u64) -> u64 {
    let ring = Montgomery::new(n);
    let mut shift = 0;
    loop {
        shift += 1;
        let (mut anchor, mut x, mut product, mut divisor) = (0, 0, 1, 1);
        let mut step: u64 = 0;
        while divisor == 1 {
            step += 1;
            x = add_mod(ring.mul(x, x), shift, n);
            product = ring.mul(product, x.max(anchor) - x.min(anchor));
            // Early on, a batch would catch every prime at once.
            if step < 256 || step % 64 == 0 {
                divisor = gcd(product, n);
            }
            if step.is_power_of_two() {
                anchor = x;
            }
        }
        if divisor < n {
            return divisor;
        }
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if a == 0 { b } else { gcd(b % a, a) }
}
