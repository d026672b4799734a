//! Factorials and binomials modulo a number, for competitive programming.
//!
//! | Wanted | Call |
//! | --- | --- |
//! | n! mod a prime | [`factorial_mod_prime`] |
//! | n! mod anything | [`factorial_mod`] |
//! | many factorials | [`factorials_mod_prime`], [`factorials_mod`], [`FactorialTable`] |
//! | C(n, k) mod anything | [`binomial_mod`], [`Binomials`] |
//! | n! = a p^k | [`p_free_factorial`] for a, [`legendre`] for k |
//! | trailing zeros of n! | [`factorial_exponent`] |
//!
//! The rest are the classic methods and their building blocks. A parameter named `p` must be
//! prime, and is not checked; [`is_prime`] does that. `factmod bundle` turns a program that uses
//! this crate into one file for a judge.

#![warn(missing_docs)]

#[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
mod avx2;
mod batch;
mod binomial;
mod blocks;
mod convolution;
mod crt;
mod cyclic;
mod divisor;
mod evaluation;
mod exponent;
mod extrapolate;
mod factorial;
mod halving;
mod io;
mod lagrange;
mod lanes;
mod legendre;
mod limit;
mod linear_product;
mod r#loop;
mod lucas;
mod modular;
mod montgomery;
mod multipoint;
mod ntt;
mod p_free;
mod p_free_fast;
mod polynomial;
mod prime;
mod prime_power;
mod range;
mod sample_shift;
mod sieve;
mod square;
mod table;
mod taylor_shift;
#[cfg(test)]
mod tests;
mod walk;
mod wilson;

pub use self::batch::{factorials_mod, factorials_mod_prime, try_factorials_mod};
pub use self::binomial::{Binomials, binomial_mod};
pub use self::convolution::convolve;
pub use self::evaluation::evaluate_at;
pub use self::exponent::factorial_exponent;
pub use self::factorial::{factorial_mod, try_factorial_mod};
pub use self::halving::factorial_halving;
pub use self::io::{Reader, Writer};
pub use self::lagrange::{WORK_LIMIT, factorial_mod_prime};
pub use self::legendre::legendre;
pub use self::limit::TooMuchWork;
pub use self::linear_product::{falling_factorial, polynomial_from_roots};
pub use self::r#loop::{FactorialTable, factorial_loop};
pub use self::modular::{add_mod, inverse_mod, mul_mod, pow_mod, sub_mod};
pub use self::multipoint::factorial_multipoint;
pub use self::p_free::{PFreeTable, p_free_loop, p_free_sweep};
pub use self::p_free_fast::{p_free_factorial, try_p_free_factorial};
pub use self::polynomial::{polynomial_divide, series_inverse};
pub use self::prime::{factorize, is_prime};
pub use self::range::range_product;
pub use self::sample_shift::shift_samples;
pub use self::sieve::FactorialSieve;
pub use self::table::factorial_from_table;
pub use self::taylor_shift::taylor_shift;
pub use self::wilson::factorial_wilson;

/// Where the bundler's build finds this crate's files. Not for other use.
#[cfg(feature = "source-folder")]
#[doc(hidden)]
pub const SOURCE_FOLDER: &str = env!("CARGO_MANIFEST_DIR");
