//! A modulus as prime powers, and the Chinese remainder theorem that joins them.

use super::modular::{add_mod, invert, mul_mod};
use super::prime::factorize;

#[derive(Clone, Copy)]
pub struct Part {
    pub prime: u64,
    pub exponent: u32,
    pub power: u64,
    /// 1 modulo this part, and 0 modulo the others.
    unit: u64,
    whole: u64,
}

pub fn split(modulus: u64) -> Vec<Part> {
    assert!(modulus > 0, "the modulus must be 1 or more");
    let part = |(prime, exponent): (u64, u32)| {
        let power = prime.pow(exponent);
        let unit = modulus / power * invert(modulus / power, power);
        Part { prime, exponent, power, unit, whole: modulus }
    };
    factorize(modulus).into_iter().map(part).collect()
}

impl Part {
    /// Adds this part's `residue` to a `sum` that starts at 0.
    pub fn join(&self, sum: u64, residue: u64) -> u64 {
        add_mod(sum, mul_mod(residue, self.unit, self.whole), self.whole)
    }
}
