//! The product of two polynomials modulo any number.
//!
//! Limits: any u64 modulus; as long as memory allows.
//! Cost: O(n log n): one transform for an NTT prime such as 998244353, else up to four.

use super::cyclic::{Cyclic, cyclic};
use super::modular::{mul_mod, sub_mod};

/// Returns the coefficients of the product of `a` and `b`, lowest first.
///
/// # Panics
/// If `modulus` is 0.
///
/// # Examples
/// ```
/// assert_eq!(factmod::convolve(&[1, 2], &[3, 4], 7), [3, 10 % 7, 8 % 7]);
/// ```
pub fn convolve(a: &[u64], b: &[u64], modulus: u64) -> Vec<u64> {
    Multiplier::new(modulus).multiply(&reduced(a, modulus), &reduced(b, modulus))
}

pub(crate) fn reduced(values: &[u64], modulus: u64) -> Vec<u64> {
    values.iter().map(|&value| if value < modulus { value } else { value % modulus }).collect()
}

/// With an operand this short, the schoolbook method is faster.
const SCHOOLBOOK_LEN: usize = 16;

/// Multiplies reduced polynomials, and keeps its roots and buffers from one product to the next.
pub(crate) struct Multiplier {
    pub modulus: u64,
    max_len: usize,
    convolver: Option<Box<dyn Cyclic>>,
}

impl Multiplier {
    pub fn new(modulus: u64) -> Self {
        Multiplier { modulus, max_len: 0, convolver: None }
    }

    pub fn multiply(&mut self, a: &[u64], b: &[u64]) -> Vec<u64> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        let degree = a.len() + b.len() - 2;
        if a.len().min(b.len()) <= SCHOOLBOOK_LEN {
            return (0..=degree).map(|index| self.coefficient(a, b, index)).collect();
        }
        // A product of degree 2^k wraps by one coefficient, which is cheaper than twice the length.
        let (len, modulus) = (degree.next_power_of_two(), self.modulus);
        let mut product = vec![0; degree + 1];
        self.fix(a, len).convolve(b, len, 0, &mut product[..degree]);
        product[degree] = mul_mod(a[a.len() - 1], b[b.len() - 1], modulus);
        if degree == len {
            product[0] = sub_mod(product[0], product[degree], modulus);
        }
        product
    }

    /// For each short operand, the coefficients of its product with `long` that use all of it.
    pub fn middle_products(&mut self, long: &[u64], shorts: &[&[u64]]) -> Vec<Vec<u64>> {
        let wanted = |short: &[u64]| short.len() - 1..long.len();
        if long.len() <= 2 * SCHOOLBOOK_LEN {
            let middle = |short| wanted(short).map(|i| self.coefficient(long, short, i)).collect();
            return shorts.iter().copied().map(middle).collect();
        }
        let len = long.len().next_power_of_two();
        let convolver = self.fix(long, len);
        let middle = |short: &&[u64]| {
            let mut middle = vec![0; wanted(short).len()];
            convolver.convolve(short, len, short.len() - 1, &mut middle);
            middle
        };
        shorts.iter().map(middle).collect()
    }

    fn fix(&mut self, values: &[u64], len: usize) -> &mut Box<dyn Cyclic> {
        if len > self.max_len {
            self.convolver = None;
            self.max_len = len;
        }
        let (modulus, max_len) = (self.modulus, self.max_len);
        let convolver = self.convolver.get_or_insert_with(|| cyclic(modulus, max_len, max_len));
        convolver.fix(values, len);
        convolver
    }

    fn coefficient(&self, a: &[u64], b: &[u64], index: usize) -> u64 {
        let first = (index + 1).saturating_sub(b.len());
        let mut sum: u128 = 0;
        for (&x, &y) in a[first..].iter().zip(b[..=index - first].iter().rev()) {
            let product = x as u128 * y as u128;
            sum = sum.checked_add(product).unwrap_or_else(|| sum % self.modulus as u128 + product);
        }
        (sum % self.modulus as u128) as u64
    }
}
