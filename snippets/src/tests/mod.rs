//! Seeded property tests. They are inside the crate so that they can force the portable path.

mod binomials;
mod exactness;
mod factorials;
mod numbers;
mod polynomials;

use num_bigint::BigUint;
use std::cell::Cell;

thread_local!(static PORTABLE: Cell<bool> = Cell::new(false));

pub fn portable_path_is_forced() -> bool {
    PORTABLE.with(Cell::get)
}

/// Runs `test` on the path that this CPU chooses and on the portable one, with the same seed.
fn on_both_paths(test: impl Fn(&mut fastrand::Rng)) {
    for portable in [false, true] {
        PORTABLE.with(|flag| flag.set(portable));
        println!("portable path forced: {}", portable_path_is_forced());
        test(&mut fastrand::Rng::with_seed(2026));
    }
}

fn mul(a: u64, b: u64, m: u64) -> u64 {
    (a as u128 * b as u128 % m as u128) as u64
}

fn residue(value: &BigUint, m: u64) -> u64 {
    u64::try_from(value % m).unwrap()
}

/// 0!, 1!, ..., max! mod m.
fn running_product(max: u64, m: u64) -> Vec<u64> {
    let mut products = vec![1 % m];
    for n in 1..=max {
        products.push(mul(products[n as usize - 1], n, m));
    }
    products
}

fn small_primes(below: u64) -> impl Iterator<Item = u64> {
    (2..below).filter(|&n| (2..n).take_while(|d| d * d <= n).all(|d| n % d != 0))
}

/// The primes on either side of 2^25, 2^31, 2^32, 2^49, 2^50 and 2^63, the last below 2^64, and three in
/// common use.
const BOUNDARY_PRIMES: [u64; 16] = [
    (1 << 25) - 39,
    (1 << 25) + 35,
    998_244_353,
    1_000_000_007,
    (1 << 31) - 1,
    (1 << 31) + 11,
    (1 << 32) - 5,
    (1 << 32) + 15,
    99_999_999_907,
    (1 << 49) - 81,
    (1 << 49) + 69,
    (1 << 50) - 27,
    (1 << 50) + 55,
    (1 << 63) - 25,
    (1 << 63) + 29,
    u64::MAX - 58,
];

const COMPOSITES: [u64; 12] = [
    1 << 31,
    1 << 32,
    (1 << 32) + 1,
    (1 << 49) - 1,
    1 << 50,
    1 << 63,
    (1 << 63) - 1,
    u64::MAX,
    u64::MAX - 1,
    1_000_000_000_000_000_000,
    12_157_665_459_056_928_801,
    720_720,
];
