use super::*;
use crate::*;

fn exact(n: u64, k: u64) -> BigUint {
    (0..k).fold(BigUint::from(1u8), |all, i| all * (n - i) / (i + 1))
}

const PRIME_POWERS: [u64; 9] = [
    65_521 * 65_521 * 65_521 * 65_521,
    65_537 * 65_537 * 65_537,
    2_642_239 * 2_642_239 * 2_642_239,
    4_294_967_291 * 4_294_967_291,
    5_000_011 * 5_000_011,
    7_450_580_596_923_828_125,
    997 * 997,
    1 << 19,
    4,
];

#[test]
fn small_binomials_match_pascals_triangle() {
    for m in (1..=260).chain(COMPOSITES) {
        let mut binomials = Binomials::new(m);
        let mut row = vec![1 % m];
        for n in 0..70 {
            row.push(0);
            for (k, &expected) in (0..).zip(&row) {
                assert_eq!(binomials.get(n, k), expected, "C({}, {}) mod {}", n, k, m);
            }
            assert_eq!(binomial_mod(n, n / 2, m), row[n as usize / 2]);
            for k in (1..row.len()).rev() {
                row[k] = ((row[k] as u128 + row[k - 1] as u128) % m as u128) as u64;
            }
        }
    }
}

#[test]
fn huge_n_matches_big_integers() {
    on_both_paths(|rng| {
        for m in COMPOSITES.into_iter().chain(BOUNDARY_PRIMES).chain(PRIME_POWERS) {
            let mut binomials = Binomials::new(m);
            for i in 0..24 {
                let n = [rng.u64(1000..), u64::MAX, m.max(1000), rng.u64(1000..1 << 33)][i % 4];
                let k = rng.u64(..700);
                let expected = residue(&exact(n, k), m);
                assert_eq!(binomials.get(n, k), expected, "C({}, {}) mod {}", n, k, m);
                assert_eq!(binomials.get(n, n - k), expected, "C({}, {}) mod {}", n, n - k, m);
            }
        }
    });
}

/// C(n, k) by a plain loop that takes the factors of `p` out as it goes.
fn by_loop(n: u64, k: u64, p: u64, m: u64) -> u64 {
    let (mut sides, mut exponent) = ([1, 1], 0i64);
    for i in 0..k {
        for (side, mut factor) in [n - i, i + 1].into_iter().enumerate() {
            while factor % p == 0 {
                factor /= p;
                exponent += [1, -1][side];
            }
            sides[side] = mul(sides[side], factor, m);
        }
    }
    let inverse = BigUint::from(sides[1]).modinv(&m.into()).unwrap();
    residue(&(inverse * sides[0] * BigUint::from(p).pow(exponent as u32)), m)
}

#[test]
fn large_k_matches_a_loop() {
    let mut rng = fastrand::Rng::with_seed(7);
    for m in PRIME_POWERS.into_iter().chain(BOUNDARY_PRIMES).chain([1 << 63, 3u64.pow(40)]) {
        let (n, k) = (rng.u64(1 << 40..), rng.u64(4_300_000..4_900_000));
        let expected = by_loop(n, k, factorize(m)[0].0, m);
        on_both_paths(|_| assert_eq!(binomial_mod(n, k, m), expected, "{} {} {}", n, k, m));
    }
}

#[test]
fn pascals_rule_holds_for_huge_arguments_as_tables_get_built() {
    let mut rng = fastrand::Rng::with_seed(8);
    let moduli = [(1 << 63, 99), (3u64.pow(40), 99), (999_983, 3000), (1_000_000_007, 300)];
    for (m, queries) in moduli.into_iter().chain(PRIME_POWERS.map(|m| (m, 6))) {
        let mut binomials = Binomials::new(m);
        let mut nonzero = 0;
        for _ in 0..queries {
            // Few carries in base p, or nearly every answer would be 0.
            let p = factorize(m)[0].0;
            let (mut n, mut k) = (0u64, 0u64);
            while n < u64::MAX / p - 1 {
                let digit = rng.u64(..p);
                n = n * p + digit;
                k = k * p + rng.u64(..=digit);
            }
            let sum = binomials.get(n, k) as u128 + binomials.get(n, k + 1) as u128;
            assert_eq!(binomials.get(n + 1, k + 1) as u128, sum % m as u128, "{} {} {}", n, k, m);
            nonzero += (sum > 0) as u32;
        }
        assert_eq!(nonzero, queries);
        assert_eq!(binomials.get(1 << 20, 500), residue(&exact(1 << 20, 500), m));
    }
}
