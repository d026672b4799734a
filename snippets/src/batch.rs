//! Many factorials under one modulus, for little more than the price of one.
//!
//! Limits: any u64 modulus, while min(n, p - n) <= 10^15 for each n and each prime p of it.
//! Cost: O(sqrt(n) log n + sqrt(q n)) for q values up to n.

use super::blocks::prefix_products;
use super::crt::split;
use super::lagrange::factorial_mod_prime;
use super::legendre::legendre;
use super::limit::{TooMuchWork, check_factorial, or_panic};
use super::modular::{invert, with_sign};
use super::montgomery::Montgomery;
use super::range::range_product;
use super::walk::{WHEELS, Walker};

/// Returns `n! mod p` for each `n`, in the order given. The prime `p` is not checked.
///
/// # Panics
/// If some `n < p` has `min(n, p - n)` over [`WORK_LIMIT`](crate::WORK_LIMIT).
///
/// # Examples
/// ```
/// assert_eq!(factmod::factorials_mod_prime(&[3, 0, 10, 11], 11), [6, 1, 10, 0]);
/// ```
pub fn factorials_mod_prime(ns: &[u64], p: u64) -> Vec<u64> {
    or_panic(ns.iter().try_for_each(|&n| check_factorial(n, p)));
    if ns.len() <= 3 || p == 2 {
        return ns.iter().map(|&n| factorial_mod_prime(n, p)).collect();
    }
    let ring = Montgomery::new(p);
    let mut results = sweep(ring, ns, |n| if n < p { Some(n.min(p - 1 - n)) } else { None });

    // By Wilson, n! = (-1)^(n+1) / (p-1-n)!. One inversion serves the whole upper half.
    let upper: Vec<usize> = (0..ns.len()).filter(|&i| p / 2 < ns[i] && ns[i] < p).collect();
    let mut prefixes = vec![1];
    for &i in &upper {
        prefixes.push(ring.times(prefixes[prefixes.len() - 1], results[i]));
    }
    let mut inverse = invert(prefixes[upper.len()], p);
    for (&i, &prefix) in upper.iter().zip(&prefixes).rev() {
        let factorial = with_sign(ring.times(inverse, prefix), ns[i] + 1, p);
        inverse = ring.times(inverse, std::mem::replace(&mut results[i], factorial));
    }
    results
}

/// Returns `n! mod modulus` for each `n`, in the order given.
///
/// # Panics
/// If `modulus` is 0, or where [`try_factorials_mod`] fails.
///
/// # Examples
/// ```
/// assert_eq!(factmod::factorials_mod(&[4, 5, 10], 100), [24, 20, 0]);
/// ```
pub fn factorials_mod(ns: &[u64], modulus: u64) -> Vec<u64> {
    or_panic(try_factorials_mod(ns, modulus))
}

/// Like [`factorials_mod`], but refuses at once if a prime of the modulus needs too much work.
pub fn try_factorials_mod(ns: &[u64], modulus: u64) -> Result<Vec<u64>, TooMuchWork> {
    let parts = split(modulus);
    for part in &parts {
        ns.iter().try_for_each(|&n| check_factorial(n, part.prime))?;
    }
    let mut sums = vec![0; ns.len()];
    for part in &parts {
        let nonzero = |n: u64| Some(n).filter(|&n| legendre(n, part.prime) < part.exponent as u64);
        let residues = if part.exponent == 1 {
            factorials_mod_prime(ns, part.prime)
        } else if part.prime == 2 {
            ns.iter().map(|&n| nonzero(n).map_or(0, |n| range_product(0, n, part.power))).collect()
        } else {
            sweep(Montgomery::new(part.power), ns, nonzero)
        };
        for (sum, residue) in sums.iter_mut().zip(residues) {
            *sum = part.join(*sum, residue);
        }
    }
    Ok(sums)
}

/// For each `n`, the factorial of `stop(n)`, or 0 where there is none.
fn sweep(ring: Montgomery, ns: &[u64], stop: impl Fn(u64) -> Option<u64>) -> Vec<u64> {
    let mut order: Vec<(u64, usize)> =
        ns.iter().enumerate().filter_map(|(i, &n)| Some((stop(n)?, i))).collect();
    order.sort_unstable_by_key(|pair| pair.0);
    let mut results: Vec<u64> = order.iter().map(|pair| pair.0).collect();
    let products = prefix_products(&Walker { ring, wheel: &WHEELS[0] }, 0, &results);
    results.clear();
    results.resize(ns.len(), 0);
    for (&(_, i), product) in order.iter().zip(products) {
        results[i] = product;
    }
    results
}
