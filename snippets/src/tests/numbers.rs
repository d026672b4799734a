use super::*;
use crate::*;

#[test]
fn modular_arithmetic_matches_big_integers() {
    let mut rng = fastrand::Rng::with_seed(1);
    for m in (2..60).chain(COMPOSITES).chain(BOUNDARY_PRIMES) {
        for _ in 0..200 {
            let (a, b) = (rng.u64(..m), rng.u64(..m));
            let big = BigUint::from(a);
            assert_eq!(add_mod(a, b, m), residue(&(&big + b), m));
            assert_eq!(sub_mod(a, b, m), residue(&(&big + m - b), m));
            assert_eq!(mul_mod(a, b, m), residue(&(&big * b), m));
            assert_eq!(pow_mod(a, b, m), residue(&big.modpow(&b.into(), &m.into()), m));
            assert_eq!(inverse_mod(a, m), big.modinv(&m.into()).map(|x| residue(&x, m)));
        }
    }
    assert_eq!((inverse_mod(5, 1), pow_mod(0, 0, 1)), (Some(0), 0));
}

#[test]
fn primality_is_exact() {
    assert!((0..100_000).filter(|&n| is_prime(n)).eq(small_primes(100_000)));
    // The least strong pseudoprimes to the first 1, 2, ..., 11 prime bases.
    let liars = [2047, 1373653, 25326001, 3215031751, 2152302898747, 3474749660383];
    for n in liars.into_iter().chain([341550071728321, 3825123056546413051]).chain(COMPOSITES) {
        assert!(!is_prime(n), "{}", n);
    }
    assert!(BOUNDARY_PRIMES.into_iter().chain(cyclic::PRIMES).all(is_prime));
}

#[test]
fn factors_are_prime_and_multiply_back() {
    let mut rng = fastrand::Rng::with_seed(2);
    let powers = small_primes(3000).flat_map(|p| [p * p, p.pow(3), p.pow(5)]);
    let hard = [4_294_967_291 * 4_294_967_291, 4_294_967_291 * 4_294_967_279];
    for n in (1..30_000).chain(powers).chain(hard).chain((0..300).map(|_| rng.u64(1..))) {
        let factors = factorize(n);
        assert!(factors.iter().all(|&(p, _)| is_prime(p)), "{}", n);
        assert!(factors.windows(2).all(|pair| pair[0].0 < pair[1].0), "{}", n);
        assert_eq!(factors.iter().map(|&(p, e)| p.pow(e)).product::<u64>(), n);
    }
}
