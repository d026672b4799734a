use super::*;
use crate::*;

fn random(rng: &mut fastrand::Rng, len: usize, m: u64) -> Vec<u64> {
    (0..len).map(|_| rng.u64(..m)).collect()
}

fn add(a: u64, b: u64, m: u64) -> u64 {
    ((a as u128 + b as u128) % m as u128) as u64
}

fn value(f: &[u64], x: u64, m: u64) -> u64 {
    f.iter().rev().fold(0, |sum, &c| add(mul(sum, x, m), c, m))
}

fn schoolbook(a: &[u64], b: &[u64], m: u64) -> Vec<u64> {
    let mut product = vec![0; if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }];
    for (i, &x) in a.iter().enumerate() {
        for (j, &y) in b.iter().enumerate() {
            product[i + j] = add(product[i + j], mul(x, y, m), m);
        }
    }
    product
}

const LENGTHS: [usize; 12] = [0, 1, 2, 16, 17, 18, 33, 64, 65, 100, 257, 700];

#[test]
fn products_and_values_match_the_schoolbook_for_any_modulus() {
    on_both_paths(|rng| {
        for m in [1, 2, 3, 97, 257, 65_537].into_iter().chain(COMPOSITES).chain(BOUNDARY_PRIMES) {
            for len in LENGTHS {
                for other in [len, LENGTHS[rng.usize(..LENGTHS.len())]] {
                    let (a, b) = (random(rng, len, u64::MAX), random(rng, other, m));
                    assert_eq!(
                        convolve(&a, &b, m),
                        schoolbook(&a, &b, m),
                        "{} {} {}",
                        len,
                        other,
                        m
                    );
                    let values: Vec<u64> = b.iter().map(|&x| value(&a, x, m)).collect();
                    assert_eq!(evaluate_at(&a, &b, m), values, "{} {} {}", len, other, m);
                }
                let roots = random(rng, len, m);
                let by_factor = |all: Vec<u64>, &root: &u64| schoolbook(&all, &[m - root, 1], m);
                assert_eq!(
                    polynomial_from_roots(&roots, m),
                    roots.iter().fold(vec![1 % m], by_factor)
                );
            }
        }
    });
}

#[test]
fn division_and_inversion_multiply_back() {
    on_both_paths(|rng| {
        for m in [2, 998_244_353, 1 << 63, u64::MAX - 58] {
            for (len, other) in LENGTHS.into_iter().flat_map(|a| LENGTHS.map(|b| (a, b))) {
                let monic = |mut f: Vec<u64>| {
                    f.push(1);
                    f
                };
                let (dividend, divisor) =
                    (monic(random(rng, len, m)), monic(random(rng, other, m)));
                let (quotient, remainder) = polynomial_divide(&dividend, &divisor, m);
                assert!(remainder.len() < divisor.len() && remainder.last() != Some(&0));
                let mut back = schoolbook(&quotient, &divisor, m);
                back.resize(dividend.len(), 0);
                back.iter_mut().zip(remainder).for_each(|(sum, part)| *sum = add(*sum, part, m));
                assert_eq!(back, dividend, "{} {} {}", len, other, m);

                let series: Vec<u64> = divisor.into_iter().rev().collect();
                let one = schoolbook(&series, &series_inverse(&series, len, m), m);
                assert!((0..len).all(|i| one[i] == (i == 0) as u64), "{} {} {}", len, other, m);
            }
        }
    });
}

#[test]
fn shifts_match_direct_values_also_where_points_overlap_and_wrap() {
    on_both_paths(|rng| {
        for p in [2, 3, 5, 17, 97, 257, 701].into_iter().chain(BOUNDARY_PRIMES) {
            for len in LENGTHS.into_iter().chain([3, 5, 97]).filter(|&len| len as u64 <= p) {
                let f = random(rng, len, p);
                let samples: Vec<u64> = (0..len as u64).map(|x| value(&f, x, p)).collect();
                for start in [0, len as u64 / 2, len as u64, p - 2, rng.u64(..)] {
                    let count = if len == 17 { 9000 } else { rng.u64(..300) };
                    let wanted: Vec<u64> =
                        (0..count).map(|i| value(&f, add(start, i, p), p)).collect();
                    let found = shift_samples(&samples, start, count as usize, p);
                    assert!(found == wanted, "{} samples from {} mod {}", len, start, p);
                    let x = rng.u64(..p);
                    let shifted = value(&taylor_shift(&f, start, p), x, p);
                    assert_eq!(shifted, value(&f, add(x, start, p), p));
                }
                let by_factor = |all: Vec<u64>, i| schoolbook(&all, &[p - i, 1], p);
                assert_eq!(
                    falling_factorial(len as u64, p),
                    (0..len as u64).fold(vec![1], by_factor)
                );
            }
        }
    });
}
