//! The refusal of work that would take too long.

use super::lagrange::WORK_LIMIT;
use std::fmt;

/// The answer needs a product of more than [`WORK_LIMIT`] numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooMuchWork {
    prime: u64,
    factors: u64,
}

impl fmt::Display for TooMuchWork {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (factors, prime) = (self.factors, self.prime);
        write!(out, "this needs {} factors modulo the prime {}; the limit is 10^15", factors, prime)
    }
}

impl std::error::Error for TooMuchWork {}

pub(crate) fn check_product(factors: u64, prime: u64) -> Result<(), TooMuchWork> {
    if factors > WORK_LIMIT { Err(TooMuchWork { prime, factors }) } else { Ok(()) }
}

pub(crate) fn check_factorial(n: u64, prime: u64) -> Result<(), TooMuchWork> {
    check_product(n.min(prime.saturating_sub(n)), prime)
}

pub(crate) fn or_panic<T>(result: Result<T, TooMuchWork>) -> T {
    result.unwrap_or_else(|refusal| panic!("{}", refusal))
}
