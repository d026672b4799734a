//! `factmod eval`.

use crate::error::{Error, Result};
use crate::numbers::{parse, positive};
use crate::threads::with_progress;
use clap::ValueEnum;
use factmod::{Binomials, FactorialSieve, PFreeTable, TooMuchWork};

#[derive(clap::Subcommand)]
pub enum Question {
    /// N! mod M
    #[command(allow_negative_numbers = true)]
    Factorial {
        #[arg(value_parser = parse)]
        n: u64,
        /// The modulus, from 1 to 2^64 - 1
        #[arg(long = "mod", value_name = "M", value_parser = positive)]
        modulus: u64,
        /// Leave out the factors of M, which must be prime
        #[arg(long)]
        p_free: bool,
        /// The algorithm
        #[arg(long, default_value = "auto")]
        method: Method,
    },
    /// C(N, K) mod M
    #[command(allow_negative_numbers = true)]
    Binomial {
        #[arg(value_parser = parse)]
        n: u64,
        #[arg(value_parser = parse)]
        k: u64,
        /// The modulus, from 1 to 2^64 - 1
        #[arg(long = "mod", value_name = "M", value_parser = positive)]
        modulus: u64,
    },
    /// The exponent of the prime P in N!
    #[command(allow_negative_numbers = true)]
    Legendre {
        #[arg(value_parser = parse)]
        n: u64,
        /// The prime
        #[arg(long, value_name = "P", value_parser = parse)]
        prime: u64,
    },
    /// The exponent of any base B in N!: its trailing zeros in that base
    #[command(allow_negative_numbers = true)]
    Exponent {
        #[arg(value_parser = parse)]
        n: u64,
        /// The base, 2 or more
        #[arg(long, value_name = "B", value_parser = parse)]
        base: u64,
    },
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Method {
    Auto,
    Loop,
    Wilson,
    Sieve,
    Table,
    Multipoint,
    Halving,
    Lagrange,
}

/// The largest prime for which `--p-free --method table` tabulates every factorial.
const MAX_TABULATED_PRIME: u64 = 10_000_000;

pub fn answer(question: &Question) -> Result<u64> {
    with_progress("computing", || match *question {
        Question::Factorial { n, modulus, p_free: false, method } => factorial(n, modulus, method),
        Question::Factorial { n, modulus, p_free: true, method } => p_free(n, modulus, method),
        Question::Binomial { n, k, modulus } => {
            Binomials::new(modulus).try_get(n, k).map_err(refusal)
        }
        Question::Legendre { n, prime } => {
            let other = format!("`factmod eval exponent {n} --base B` takes any base from 2");
            require_prime(prime, "--prime").map_err(|error| error.help(other))?;
            Ok(factmod::legendre(n, prime))
        }
        Question::Exponent { base: 0 | 1, .. } => Err(Error::usage("--base must be 2 or more")),
        Question::Exponent { n, base } => Ok(factmod::factorial_exponent(n, base)),
    })
}

impl Method {
    fn name(self) -> String {
        format!("--method {}", self.to_possible_value().unwrap_or_default().get_name())
    }

    /// Such a method also reflects n to p - 1 - n.
    fn needs_prime(self) -> bool {
        matches!(self, Method::Wilson | Method::Multipoint | Method::Halving | Method::Lagrange)
    }

    /// The power of ten that it reaches, in about a minute and a gigabyte.
    fn reach(self) -> Option<u32> {
        match self {
            Method::Auto => None,
            Method::Sieve => Some(9),
            Method::Loop | Method::Wilson => Some(10),
            Method::Table | Method::Multipoint | Method::Halving => Some(12),
            Method::Lagrange => Some(factmod::WORK_LIMIT.ilog10()),
        }
    }

    fn check(self, n: u64, modulus: u64) -> Result<()> {
        if self.needs_prime() {
            require_prime(modulus, &self.name())
                .map_err(|error| error.help("--method auto takes any modulus"))?;
        }
        let mirror = modulus.saturating_sub(n);
        let (work, measure) =
            if self.needs_prime() { (n.min(mirror), "min(N, M - N)") } else { (n, "N") };
        let Some(reach) = self.reach().filter(|&reach| n < modulus && work > 10u64.pow(reach))
        else {
            return Ok(());
        };
        let is_in_reach =
            |&(prime, _): &(u64, u32)| n.min(prime.saturating_sub(n)) <= factmod::WORK_LIMIT;
        let help = match factmod::factorize(modulus).iter().all(is_in_reach) {
            true if factmod::is_prime(modulus) => "use --method lagrange, or auto",
            true => "use --method auto",
            false => NO_METHOD,
        };
        Err(Error::new(format!(
            "{} takes {measure} up to 10^{reach}, and here it is {work}",
            self.name()
        ))
        .help(help))
    }
}

const NO_METHOD: &str = "no method here reaches that far";

fn factorial(n: u64, modulus: u64, method: Method) -> Result<u64> {
    method.check(n, modulus)?;
    Ok(match method {
        _ if n >= modulus => 0,
        Method::Auto => factmod::try_factorial_mod(n, modulus).map_err(refusal)?,
        Method::Loop => factmod::factorial_loop(n, modulus),
        Method::Wilson => factmod::factorial_wilson(n, modulus),
        Method::Sieve => FactorialSieve::new(n as u32).factorial(n, modulus),
        Method::Table => {
            let block = n / 1000 + 1;
            let points: Vec<u64> = (0..=n / block).map(|index| index * block).collect();
            factmod::factorial_from_table(
                n,
                modulus,
                block,
                &factmod::factorials_mod(&points, modulus),
            )
        }
        Method::Multipoint => factmod::factorial_multipoint(n, modulus),
        Method::Halving => factmod::factorial_halving(n, modulus),
        Method::Lagrange => factmod::factorial_mod_prime(n, modulus),
    })
}

fn p_free(n: u64, p: u64, method: Method) -> Result<u64> {
    require_prime(p, "--p-free")?;
    let quotients = std::iter::successors(Some(n), |rest| Some(rest / p).filter(|&rest| rest > 0));
    let mut digits = quotients.map(|rest| rest % p);
    digits.clone().try_for_each(|digit| method.check(digit, p))?;
    match method {
        Method::Auto | Method::Lagrange => factmod::try_p_free_factorial(n, p).map_err(refusal),
        Method::Loop => Ok(factmod::p_free_loop(n, p)),
        Method::Table if p <= MAX_TABULATED_PRIME => Ok(PFreeTable::new(p).p_free(n)),
        _ => {
            let sign = factmod::pow_mod(p - 1, factmod::legendre(n, p), p);
            digits.try_fold(sign, |product, digit| {
                Ok(factmod::mul_mod(product, factorial(digit, p, method)?, p))
            })
        }
    }
}

fn require_prime(number: u64, user: &str) -> Result<()> {
    if factmod::is_prime(number) {
        return Ok(());
    }
    let error = Error::new(format!("{user} needs a prime, and {number} is not prime"));
    Err(if number < 2 {
        error
    } else {
        error.note(format!("{} divides it", factmod::factorize(number)[0].0))
    })
}

fn refusal(cause: TooMuchWork) -> Error {
    Error::new(format!("too much work: {cause}")).note(NO_METHOD)
}
