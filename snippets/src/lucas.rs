//! Binomials modulo a prime: by Lucas's theorem, the product of those of the base-p digits.

use super::batch::factorials_mod_prime;
use super::blocks::prefix_products;
use super::divisor::Divisor;
use super::lagrange::factorial_mod_prime;
use super::limit::{TooMuchWork, check_product};
use super::r#loop::FactorialTable;
use super::modular::{invert, mul_mod, with_sign};
use super::montgomery::Montgomery;
use super::range::range_product;
use super::walk::{WHEELS, Walker};

const MAX_TABLE: u64 = 1 << 22;
const CHECKPOINTS: u64 = 1 << 16;

pub struct Lucas {
    p: u64,
    by_p: Divisor,
    /// Roughly the nanoseconds spent without tables. A table is built once it would have paid.
    spent: u64,
    table: FactorialTable,
    table_len: u64,
    /// The factorials of the multiples of `self.block()`.
    checkpoints: Vec<u64>,
}

impl Lucas {
    pub fn new(p: u64) -> Self {
        let table = FactorialTable::new(1, p);
        Lucas { p, by_p: Divisor::new(p), spent: 0, table, table_len: 2, checkpoints: Vec::new() }
    }

    pub fn binomial(&mut self, mut n: u64, mut k: u64) -> Result<u64, TooMuchWork> {
        let by_p = self.by_p;
        if self.p == 2 {
            return Ok((k & !n == 0) as u64);
        }
        let (mut digits, mut count) = ([(0, 0); 41], 0);
        while k > 0 {
            let ((n_rest, n_digit), (k_rest, k_digit)) = (by_p.divide(n), by_p.divide(k));
            if k_digit > n_digit {
                return Ok(0);
            }
            digits[count] = (n_digit, k_digit);
            count += 1;
            n = n_rest;
            k = k_rest;
        }
        digits[..count].iter().try_fold(1, |all, &(n, k)| Ok(by_p.product(all, self.digit(n, k)?)))
    }

    /// C(n, k) for `k <= n < p`.
    fn digit(&mut self, n: u64, k: u64) -> Result<u64, TooMuchWork> {
        let p = self.p;
        let wanted = n.min(MAX_TABLE).next_power_of_two().saturating_mul(2).min(p).min(MAX_TABLE);
        if (self.table_len..wanted).contains(&n) && self.spent > 10 * wanted {
            self.table = FactorialTable::new(wanted - 1, p);
            self.table_len = wanted;
        }
        if n < self.table_len {
            return Ok(self.table.binomial(n, k));
        }
        // By Wilson, C(n, k) = (-1)^(n+1) / (k! (n-k)! (p-1-n)!). That is symmetric in three
        // numbers of sum p - 1, so it is also a binomial in the least two of them.
        let mut parts = [k, n - k, p - 1 - n];
        parts.sort_unstable();
        let [least, middle, _] = parts;
        check_product(least, p)?;
        Ok(with_sign(self.ratio(least, middle), n % 2 + (least + middle) % 2, p))
    }

    /// C(k + rest, k) for `k <= rest`.
    fn ratio(&mut self, k: u64, rest: u64) -> u64 {
        let p = self.p;
        let direct_cost = 300 + (k / 4).min(100 * (k as f64).sqrt() as u64);
        let (above, below) = if self.checkpoints_pay(direct_cost) {
            (self.factorial(k + rest), mul_mod(self.factorial(k), self.factorial(rest), p))
        } else {
            self.spent += direct_cost;
            let walker = Walker { ring: Montgomery::new(p), wheel: &WHEELS[0] };
            (prefix_products(&walker, rest, &[k])[0], factorial_mod_prime(k, p))
        };
        mul_mod(above, invert(below, p), p)
    }

    fn block(&self) -> u64 {
        self.p / CHECKPOINTS + 1
    }

    /// Whether checkpoints beat `direct_cost`, building them if it is time.
    fn checkpoints_pay(&mut self, direct_cost: u64) -> bool {
        if self.p <= MAX_TABLE || 300 + self.block() / 4 > direct_cost {
            return false;
        }
        if self.checkpoints.is_empty() && self.spent > 500 * (self.p as f64).sqrt() as u64 {
            let multiples: Vec<u64> = (0..CHECKPOINTS).map(|i| i * self.block()).collect();
            self.checkpoints = factorials_mod_prime(&multiples, self.p);
        }
        !self.checkpoints.is_empty()
    }

    fn factorial(&self, n: u64) -> u64 {
        let walked = range_product(n - n % self.block(), n, self.p);
        mul_mod(self.checkpoints[(n / self.block()) as usize], walked, self.p)
    }
}
