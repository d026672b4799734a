//! Binomials modulo p^e, for e >= 2.
//!
//! Let F(n) be the product of the numbers up to n that p does not divide. Then n! without its
//! factors of p is F(n) F(n / p) F(n / p^2) ..., and F has period p^e, up to sign.

use super::crt::Part;
use super::divisor::Divisor;
use super::lagrange::direct_factorial;
use super::modular::{add_mod, invert, mul_mod, pow_mod, sub_mod, with_sign};
use super::range::range_product;

/// Primes below this get tables of O(p e) entries. Above it, e <= 3.
const SMALL_PRIME: u64 = 1 << 16;

pub struct PrimePower {
    part: Part,
    by_prime: Divisor,
    by_power: Divisor,
    queries: u64,
    /// F itself, once a small modulus has had enough queries.
    flat: Vec<u32>,
    /// For a small prime: `runs[j]` has, for each digit d, the product of y + i over the i up to
    /// d p^j that p does not divide, as a polynomial in y. It is only used where p^(j+1) divides y,
    /// so `self.terms(j)` coefficients are enough.
    runs: Vec<Vec<u64>>,
    /// For a large prime: (p - 1)!, or 0 until it is needed.
    whole_run: u64,
}

impl PrimePower {
    pub fn new(part: Part) -> Self {
        let (by_prime, by_power) = (Divisor::new(part.prime), Divisor::new(part.power));
        let (flat, runs) = (Vec::new(), Vec::new());
        PrimePower { part, by_prime, by_power, queries: 0, flat, runs, whole_run: 0 }
    }

    pub fn binomial(&mut self, n: u64, k: u64) -> u64 {
        let Part { prime: p, power: m, .. } = self.part;
        let (mut carries, mut rests) = (0, [n, k, n - k]);
        while rests[0] > 0 {
            rests = rests.map(|rest| self.by_prime.divide(rest).0);
            carries += rests[0] - rests[1] - rests[2];
            if carries >= self.part.exponent as u64 {
                return 0;
            }
        }
        self.queries += 1;
        if self.flat.is_empty() && m <= 1 << 20 && self.queries > m >> 10 {
            self.tabulate();
        }
        let k = k.min(n - k);
        let (above, below) = if self.flat.is_empty() && k < p.clamp(200, 1 << 22) {
            (self.short_p_free(n - k, n), self.short_p_free(0, k))
        } else {
            (self.p_free(n), mul_mod(self.p_free(k), self.p_free(n - k), m))
        };
        mul_mod(mul_mod(above, invert(below, m), m), p.pow(carries as u32), m)
    }

    /// high! / low! without its factors of p, one run between multiples of p at a time.
    fn short_p_free(&self, mut low: u64, high: u64) -> u64 {
        let Part { prime: p, power: m, .. } = self.part;
        let mut product = if low / p < high / p { self.short_p_free(low / p, high / p) } else { 1 };
        while low < high {
            let run = (p - 1 - low % p).min(high - low);
            product = mul_mod(product, range_product(low, low + run, m), m);
            low = (low + run).saturating_add(1);
        }
        product
    }

    fn p_free(&mut self, mut n: u64) -> u64 {
        let (m, mut product, mut periods) = (self.part.power, 1, 0);
        while n > 0 {
            let (whole, rest) = self.by_power.divide(n);
            let units = self.flat.get(rest as usize).map(|&units| units as u64);
            let units = units.unwrap_or_else(|| self.units_up_to(rest));
            product = self.by_power.product(product, units);
            periods ^= whole;
            n = self.by_prime.divide(n).0;
        }
        // All the units multiply to -1, except modulo 8, 16, 32, ...
        if m % 8 == 0 { product } else { with_sign(product, periods, m) }
    }

    /// F(n), for n below the modulus.
    fn units_up_to(&mut self, n: u64) -> u64 {
        if self.part.prime < SMALL_PRIME { self.by_digits(n) } else { self.by_wolstenholme(n) }
    }

    fn tabulate(&mut self) {
        let Part { prime: p, power: m, .. } = self.part;
        let mut product = 1;
        for n in 0..m {
            product = if n % p == 0 { product } else { product * n % m };
            self.flat.push(product as u32);
        }
    }

    fn terms(&self, level: usize) -> usize {
        (self.part.exponent as usize + level) / (level + 1)
    }

    fn by_digits(&mut self, n: u64) -> u64 {
        let Part { prime: p, power: m, .. } = self.part;
        if self.runs.is_empty() {
            self.expand_runs();
        }
        let (mut product, mut rest, mut place) = (1, n, 1);
        for (level, runs) in self.runs.iter().enumerate() {
            let (digit, terms) = ((rest % p) as usize, self.terms(level));
            rest /= p;
            place *= p;
            if digit > 0 {
                let horner = |value, &c| add_mod(mul_mod(value, rest * place, m), c, m);
                let value = runs[digit * terms..][..terms].iter().rev().fold(0, horner);
                product = mul_mod(product, value, m);
            }
        }
        product
    }

    fn expand_runs(&mut self) {
        let Part { prime: p, power: m, .. } = self.part;
        // The product over one step of this level, from y on.
        let mut step = vec![1, 1];
        for level in 0..self.part.exponent as usize {
            let (terms, place) = (self.terms(level), p.pow(level as u32));
            let mut run = vec![0; terms];
            run[0] = 1;
            let mut runs = Vec::new();
            for digit in 0..p {
                runs.extend_from_slice(&run);
                if level == 0 && digit == p - 1 {
                    break;
                }
                for i in (0..terms).rev() {
                    let products = run[..=i].iter().rev().zip(&step);
                    run[i] = products.fold(0, |sum, (&a, &b)| add_mod(sum, mul_mod(a, b, m), m));
                }
                // Horner's rule moves the step on by one place.
                for done in 1..step.len() {
                    for i in (done..step.len()).rev() {
                        step[i - 1] = add_mod(step[i - 1], mul_mod(step[i], place, m), m);
                    }
                }
            }
            self.runs.push(runs);
            step = run;
        }
    }

    /// By Wolstenholme's theorem, every run of p - 1 units multiplies to (p - 1)! modulo p^3.
    fn by_wolstenholme(&mut self, n: u64) -> u64 {
        let Part { prime: p, power: m, .. } = self.part;
        if self.whole_run == 0 {
            self.whole_run = direct_factorial(p - 1, m);
        }
        let (runs, rest) = (n / p, n % p);
        let tail = if rest < 1 << 22 {
            range_product(n - rest, n, m)
        } else {
            // Here e = 2, so the product of px + 1, ..., px + rest is linear in x.
            let at_zero = direct_factorial(rest, m);
            let ratio = mul_mod(self.whole_run, invert(direct_factorial(p - 1 - rest, m), m), m);
            let slope = sub_mod(at_zero, with_sign(ratio, rest, m), m);
            add_mod(at_zero, mul_mod(slope, runs, m), m)
        };
        mul_mod(pow_mod(self.whole_run, runs, m), tail, m)
    }
}
