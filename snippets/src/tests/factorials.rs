use super::*;
use crate::*;

#[test]
fn every_prime_method_matches_big_integers_for_small_primes() {
    on_both_paths(|_| {
        for p in small_primes(200).chain([1009]) {
            let table = FactorialTable::new(p - 1, p);
            let ns: Vec<u64> = (0..p + 3).collect();
            let batch = factorials_mod_prime(&ns, p);
            let mut exact = BigUint::from(1u8);
            for n in ns {
                exact *= n.max(1);
                let expected = residue(&exact, p);
                let methods = [
                    factorial_mod_prime,
                    factorial_wilson,
                    factorial_multipoint,
                    factorial_halving,
                ];
                assert_eq!(methods.map(|method| method(n, p)), [expected; 4], "{}! mod {}", n, p);
                assert_eq!(batch[n as usize], expected, "{}! mod {}", n, p);
                if n < p {
                    assert_eq!(table.factorial(n), expected);
                    assert_eq!(mul(table.inverse_factorial(n), expected, p), 1);
                }
            }
        }
    });
}

#[test]
fn every_method_for_any_modulus_matches_big_integers() {
    let sieve = FactorialSieve::new(140);
    on_both_paths(|_| {
        for m in (1..=400).chain(COMPOSITES).chain(BOUNDARY_PRIMES) {
            let ns: Vec<u64> = (0..=140).collect();
            let batch = factorials_mod(&ns, m);
            let table: Vec<u64> = running_product(140, m).into_iter().step_by(7).collect();
            let mut exact = BigUint::from(1u8);
            for n in ns {
                exact *= n.max(1);
                let found = [
                    factorial_mod(n, m),
                    factorial_loop(n, m),
                    range_product(0, n, m),
                    sieve.factorial(n, m),
                    factorial_from_table(n, m, 7, &table),
                    batch[n as usize],
                ];
                assert_eq!(found, [residue(&exact, m); 6], "{}! mod {}", n, m);
            }
        }
    });
}

#[test]
fn lagrange_is_right_for_every_n_where_it_reflects_and_folds() {
    // One prime of each residue mod 12, as the signs depend on it.
    on_both_paths(|_| {
        for p in [20_011, 20_021, 20_029, 20_063] {
            for (n, expected) in (0..).zip(running_product(p, p)) {
                assert_eq!(factorial_mod_prime(n, p), expected, "{}! mod {}", n, p);
            }
        }
    });
}

#[test]
fn lagrange_is_right_at_every_size_up_to_the_modulus() {
    for p in [100_003, 1_000_003, 7_340_033, 30_000_001] {
        let expected = running_product(p, p);
        on_both_paths(|rng| {
            let edges = [p / 4, p / 4 + p / 32, p / 3, p / 2, p - p / 4];
            let near_edges = edges.iter().flat_map(|edge| edge - 3..edge + 4);
            for n in near_edges.chain((0..150).map(|_| rng.u64(..p))) {
                assert_eq!(factorial_mod_prime(n, p), expected[n as usize], "{}! mod {}", n, p);
            }
        });
    }
}

#[test]
fn fast_methods_match_a_loop_across_crossovers_and_word_boundaries() {
    for p in BOUNDARY_PRIMES {
        let expected = running_product(1 << 23, p);
        on_both_paths(|rng| {
            let mut ns: Vec<u64> = (0..120).map(|i| rng.u64(..=1 << (4 + i % 20))).collect();
            for edge in [8, 20, 2_000, 5_000, 8_000, 1 << 17, 1_000_000] {
                ns.extend(edge - 1..=edge + 1);
            }
            for &n in &ns {
                let expected = expected[n as usize];
                assert_eq!(factorial_mod_prime(n, p), expected, "{}! mod {}", n, p);
                let sign = if n % 2 == 1 { 1 } else { p - 1 };
                assert_eq!(
                    mul(factorial_mod_prime(p - 1 - n, p), expected, p),
                    sign,
                    "{} {}",
                    n,
                    p
                );
            }
            for &n in &ns[..40] {
                let found = [factorial_multipoint(n, p), factorial_halving(n, p)];
                assert_eq!(found, [expected[n as usize]; 2], "{}! mod {}", n, p);
            }
            for count in [5, 200, 30_000] {
                ns.resize_with(count, || rng.u64(..1 << 23));
                ns[0] = 1 << 23;
                let wanted: Vec<u64> = ns.iter().map(|&n| expected[n as usize]).collect();
                assert!(factorials_mod_prime(&ns, p) == wanted, "{} values mod {}", count, p);
            }
        });
    }
}

#[test]
fn fast_methods_agree_beyond_the_reach_of_a_loop() {
    on_both_paths(|rng| {
        for p in [999_999_937, (1 << 32) + 15, 50_000_000_021, (1 << 61) - 1, u64::MAX - 58] {
            let ns: Vec<u64> = (0..6).map(|_| rng.u64(..p.min(30_000_000_000))).collect();
            let singly: Vec<u64> = ns.iter().map(|&n| factorial_mod_prime(n, p)).collect();
            assert_eq!(factorials_mod_prime(&ns, p), singly, "{:?} mod {}", ns, p);
            let n = ns[0] / 16;
            assert_eq!(factorial_halving(n, p), factorial_mod_prime(n, p), "{}! mod {}", n, p);
        }
    });
}

#[test]
fn prime_powers_are_right_past_their_prime() {
    let moduli = [2_000_003u64.pow(3), 1_000_003 * 1_000_003 * 6, 65_521u64.pow(4), 251u64.pow(8)];
    for m in moduli {
        let expected = running_product(6_100_000, m);
        on_both_paths(|rng| {
            let ns: Vec<u64> = (0..60).map(|i| rng.u64(..6_100_000 >> (i % 12))).collect();
            let wanted: Vec<u64> = ns.iter().map(|&n| expected[n as usize]).collect();
            assert_eq!(ns.iter().map(|&n| factorial_mod(n, m)).collect::<Vec<_>>(), wanted);
            assert_eq!(factorials_mod(&ns, m), wanted, "mod {}", m);
        });
    }
}

#[test]
fn range_products_match_a_loop_anywhere_in_the_word() {
    on_both_paths(|rng| {
        for m in BOUNDARY_PRIMES.into_iter().chain(COMPOSITES).chain([1, 3, 997]) {
            for length in (0..200).chain([11_599, 92_687, (1 << 23) + 77]) {
                for high in [rng.u64(length..), (m - 1).max(length)] {
                    let expected = (0..length).fold(1 % m, |all, i| mul(all, high - i, m));
                    assert_eq!(range_product(high - length, high, m), expected, "{} {}", high, m);
                }
            }
        }
    });
}

#[test]
fn the_longest_single_walk_is_exact() {
    // Its pairs come as near to 2^49 as the modulus.
    let (m, length) = ((1 << 49) - 81, 47_453_000);
    let expected = (m - length..m).fold(1, |all, factor| mul(all, factor, m));
    on_both_paths(|_| assert_eq!(range_product(m - 1 - length, m - 1, m), expected));
}

#[test]
fn p_free_parts_and_exponents_match_big_integers() {
    for p in small_primes(40) {
        let table = PFreeTable::new(p);
        let (mut exact, mut exponent) = (BigUint::from(1u8), 0);
        for n in 0..1500u64 {
            exact *= n.max(1);
            while residue(&exact, p) == 0 {
                exact /= p;
                exponent += 1;
            }
            let found =
                [p_free_loop(n, p), p_free_sweep(n, p), table.p_free(n), p_free_factorial(n, p)];
            assert_eq!(found, [residue(&exact, p); 4], "{}! without {}", n, p);
            assert_eq!(legendre(n, p), exponent);
        }
    }
    for base in 2..200 {
        let mut exact: BigUint = (1..=60u64).product();
        for _ in 0..factorial_exponent(60, base) {
            assert_eq!(residue(&exact, base), 0);
            exact /= base;
        }
        assert_ne!(residue(&exact, base), 0, "base {}", base);
    }
}

#[test]
fn too_much_work_is_refused() {
    let p = u64::MAX - 58;
    for n in [WORK_LIMIT + 1, p - WORK_LIMIT - 1] {
        assert!(try_factorial_mod(n, p).unwrap_err().to_string().contains("10^15"));
        assert!(try_factorials_mod(&[1, n], p).is_err());
        assert!(try_p_free_factorial(n, p).is_err());
        assert!(std::panic::catch_unwind(|| factorial_mod_prime(n, p)).is_err());
    }
    assert_eq!(try_factorial_mod(u64::MAX, p), Ok(0));
    assert!(Binomials::new(p).try_get(p / 2, p / 4).is_err());
}
