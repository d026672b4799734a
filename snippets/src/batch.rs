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

    // By Wilson, n! = (-1)^(n+1) / (p-1-n)!. One inversion serves the whole upper half, and the
    // factors of R cancel. There is no branch on the half, which no CPU could predict.
    let is_upper = |n: u64| n.wrapping_sub(p / 2 + 1) < p / 2;
    let (mut upper, mut count) = (vec![(0, 0); ns.len() + 1], 0);
    for (i, &n) in ns.iter().enumerate() {
        upper[count].0 = i;
        count += is_upper(n) as usize;
    }
    let mut product = 1;
    for (i, prefix) in &mut upper[..count] {
        *prefix = product;
        product = ring.mul(product, results[*i]);
    }
    let mut inverse = invert(product, p);
    for &(i, prefix) in upper[..count].iter().rev() {
        let factorial = with_sign(ring.mul(inverse, prefix), ns[i] + 1, p);
        inverse = ring.mul(inverse, std::mem::replace(&mut results[i], factorial));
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
    let mut results: Vec<u64> = ns.iter().map(|&n| stop(n).unwrap_or(0)).collect();
    let order = ascending_order(&results);
    let stops: Vec<u64> = order.iter().map(|&i| results[i as usize]).collect();
    let products = prefix_products(&Walker { ring, wheel: &WHEELS[0] }, 0, &stops);
    for (&i, product) in order.iter().zip(products) {
        results[i as usize] = if stop(ns[i as usize]).is_some() { product } else { 0 };
    }
    results
}

/// The indices that sort `keys`. Buckets by the top bits leave little for a comparison sort.
fn ascending_order(keys: &[u64]) -> Vec<u32> {
    assert!(keys.len() as u64 >> 32 == 0, "a batch holds fewer than 2^32 values");
    let widest = keys.iter().fold(0, |all, key| all | key);
    let shift = (keys.len() as u64 / 2 + 1).leading_zeros().saturating_sub(widest.leading_zeros());
    let mut ends = vec![0u32; (widest >> shift) as usize + 2];
    keys.iter().for_each(|key| ends[(key >> shift) as usize + 1] += 1);
    (1..ends.len()).for_each(|bucket| ends[bucket] += ends[bucket - 1]);
    let mut order = vec![0; keys.len()];
    for (i, key) in (0..).zip(keys) {
        let end = &mut ends[(key >> shift) as usize];
        order[*end as usize] = i;
        *end += 1;
    }
    let mut start = 0;
    for end in ends {
        order[start..end as usize].sort_unstable_by_key(|&i| keys[i as usize]);
        start = end as usize;
    }
    order
}
