//! Which factorials a table holds.

use crate::error::{Error, Result, count};

pub const MAX_ENTRIES: u64 = 10_000_000;
/// The default block is the least power of ten that makes no more entries than this.
const DEFAULT_ENTRIES: u64 = 300;

#[derive(Clone, Copy)]
pub struct Layout {
    pub modulus: u64,
    pub block: u64,
    pub max_n: Option<u64>,
    pub is_packed: bool,
    pub is_prime: bool,
    /// The least n with n! = 0.
    pub zero_from: u64,
}

impl Layout {
    pub fn new(modulus: u64, block: Option<u64>, max_n: Option<u64>, is_packed: bool) -> Self {
        let (is_prime, zero_from) = (factmod::is_prime(modulus), zero_from(modulus));
        let layout = Layout { modulus, block: 1, max_n, is_packed, is_prime, zero_from };
        let default = || {
            10u64.pow((layout.last_n() / DEFAULT_ENTRIES).checked_ilog10().map_or(0, |log| log + 1))
        };
        Layout { block: block.unwrap_or_else(default), ..layout }
    }

    /// Whether it stores only the lower half, and a query may walk down from an entry.
    pub fn is_mirrored(&self) -> bool {
        self.is_packed && self.is_prime
    }

    /// The largest n that the entries have to serve.
    pub fn last_n(&self) -> u64 {
        let last = match (self.is_packed, self.is_prime) {
            (true, true) => (self.modulus - 1) / 2,
            (true, false) => self.zero_from.saturating_sub(1),
            (false, _) => self.modulus,
        };
        last.min(self.max_n.unwrap_or(u64::MAX))
    }

    pub fn entry_count(&self) -> u64 {
        let mut last = self.last_n();
        if self.is_mirrored() {
            let ceiling = (self.modulus - 1).min(factmod::WORK_LIMIT).max(last);
            last = last.saturating_add(self.block / 2).min(ceiling);
        }
        (last / self.block).saturating_add(1)
    }

    /// The most factors that one query multiplies.
    pub fn longest_walk(&self) -> u64 {
        let tail = self.last_n().saturating_sub((self.entry_count() - 1) * self.block);
        let between = if self.is_mirrored() { self.block / 2 } else { self.block - 1 };
        between.max(tail).min(self.last_n()).min(self.zero_from)
    }

    /// The same with the least block that makes at most `entries`, or nearly the least.
    pub fn with_entries(self, entries: u64) -> Self {
        let spans = entries - u64::from(self.is_mirrored() && entries > 1);
        let least = (self.last_n() / spans).saturating_add(1);
        let is_enough = |layout: &Layout| layout.entry_count() <= entries;
        let blocks = [least.max(2) - 1, least, least.saturating_mul(2)];
        blocks
            .map(|block| Layout { block, ..self })
            .into_iter()
            .find(is_enough)
            .unwrap_or(Layout { block: u64::MAX, ..self })
    }

    pub fn entries(&self) -> Result<Vec<u64>> {
        let max_n = "or cover only the n that you need, with --max-n";
        if self.entry_count() > MAX_ENTRIES {
            let (entries, block) =
                (count(self.entry_count()), self.with_entries(MAX_ENTRIES).block);
            return Err(Error::new(format!(
                "the table would have {entries} entries, and the limit is {}",
                count(MAX_ENTRIES)
            ))
            .help(format!("use --block {block} or more, {max_n}")));
        }
        let points: Vec<u64> = (0..self.entry_count()).map(|index| index * self.block).collect();
        factmod::try_factorials_mod(&points, self.modulus).map_err(|cause| {
            Error::new(format!("too much work: {cause}")).help("use --max-n 1e15 or less")
        })
    }
}

fn zero_from(modulus: u64) -> u64 {
    let of_power = |(prime, exponent): (u64, u32)| {
        let mut multiples = (1..).map(|k| k * prime);
        multiples.find(|&n| factmod::legendre(n, prime) >= exponent.into())
    };
    factmod::factorize(modulus).into_iter().filter_map(of_power).max().unwrap_or(0)
}
