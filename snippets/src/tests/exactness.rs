//! The two bounds that make the transform exact, at their edges.

use super::*;
use crate::cyclic::{PRIMES, cyclic, primes_needed};
use crate::lanes::Lanes;
use crate::montgomery::Montgomery;
use crate::ntt::Ntt;

#[test]
fn the_largest_sums_are_exact_where_the_primes_just_suffice() {
    on_both_paths(|_| {
        for (count, terms) in [(1, 16), (1, 4096), (2, 16), (2, 1 << 16), (3, 1 << 18)] {
            let (mut fits, mut too_large) = (1, u64::MAX);
            while too_large - fits > 1 {
                let middle = fits + (too_large - fits) / 2;
                *if primes_needed(middle, terms) <= count { &mut fits } else { &mut too_large } =
                    middle;
            }
            let product: BigUint = PRIMES[..count].iter().product();
            assert!(BigUint::from(fits).pow(2) * terms * 4u8 <= product);
            for m in [fits - 1, fits, too_large] {
                // Every sum is terms * (m - 1)^2.
                let (worst, mut sums) = (vec![m - 1; terms], vec![0; terms]);
                let mut convolver = cyclic(m, terms, terms);
                convolver.fix(&worst, terms);
                convolver.convolve(&worst, terms, 0, &mut sums);
                assert!(sums.iter().all(|&sum| sum == terms as u64 % m), "{} mod {}", terms, m);
            }
        }
    });
}

#[test]
fn four_primes_are_exact_for_the_widest_modulus() {
    let (m, terms) = (u64::MAX, 1 << 18);
    assert_eq!(primes_needed(m, terms), 4);
    on_both_paths(|_| {
        let product = crate::convolve(&vec![m - 1; terms], &vec![m - 1; terms], m);
        assert!((1..).zip(&product[..terms]).all(|(count, &sum)| sum == count));
    });
}

/// Computes, in place of each number, a bound on its size in units of q = 2^49, and checks what the
/// back end needs of it. `WIDE` stands for the doubles, and otherwise for the scalar.
#[derive(Clone, Copy)]
struct Worst<const WIDE: bool>;

/// Its words all mean "a reduced root" to `gather`.
#[derive(Clone, Copy)]
struct Bound(f64);

static ROOTS: [u64; 1 << 23] = [0; 1 << 23];

impl<const WIDE: bool> Worst<WIDE> {
    const MAX_NUMBER: f64 = if WIDE { 7.0 } else { 16_384.0 };
    const REDUCED: Bound = Bound(if WIDE { 0.5001 } else { 0.76 });

    fn checked(size: f64) -> Bound {
        assert!(size < Self::MAX_NUMBER, "a number reached {} q", size);
        Bound(size)
    }
}

impl<const WIDE: bool> Lanes for Worst<WIDE> {
    type Vector = Bound;
    const WIDTH: usize = if WIDE { 4 } else { 1 };
    const MONTGOMERY: bool = !WIDE;

    fn modulo(self, _: &Montgomery) -> Self {
        self
    }
    fn gather(self, _: impl Fn(usize) -> u64) -> Bound {
        Self::REDUCED
    }
    fn words(vectors: &[Bound]) -> &[u64] {
        &ROOTS[..vectors.len() * Self::WIDTH]
    }
    fn to_words(self, numbers: Bound) -> Bound {
        numbers
    }
    fn add(self, a: Bound, b: Bound) -> Bound {
        Self::checked(a.0 + b.0)
    }
    fn sub(self, a: Bound, b: Bound) -> Bound {
        Self::checked(a.0 + b.0)
    }
    fn mul(self, a: Bound, b: Bound) -> Bound {
        assert!(!WIDE || a.0 * b.0 < 4.0, "the quotient passed 2^51");
        Bound(0.5001 + a.0 * b.0 / if WIDE { 8.0 } else { 32_768.0 })
    }
    fn exact(self, _: Bound, _: Bound) -> Bound {
        unreachable!("a transform has no plain products")
    }
    fn reduce(self, _: Bound) -> Bound {
        Self::REDUCED
    }
    fn transpose(self, rows: [Bound; 4]) -> [Bound; 4] {
        [Bound(rows.iter().map(|row| row.0).fold(0.0, f64::max)); 4]
    }
}

fn run_on_worst_case<const WIDE: bool>(len: usize) {
    let ntt = Ntt::new(Worst::<WIDE>, &Montgomery::new(PRIMES[0]), 1, len);
    let mut fixed = vec![Bound(1.0); len / Worst::<WIDE>::WIDTH];
    let mut work = fixed.clone();
    ntt.transform(&mut fixed, 0, None);
    ntt.transform(&mut work, 0, Some(&fixed));
    // Garner's first product must land within 3q/4.
    let largest = work.iter().map(|bound| bound.0).fold(0.0, f64::max);
    assert!(Worst::<WIDE>.mul(Bound(largest), Worst::<WIDE>::REDUCED).0 < 0.74, "length {}", len);
}

#[test]
fn no_input_can_push_the_transform_out_of_its_exact_range() {
    for bits in 4..=24 {
        run_on_worst_case::<true>(1 << bits);
        run_on_worst_case::<false>(1 << bits.min(21));
    }
}
