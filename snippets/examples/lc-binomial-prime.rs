// Library Checker, Binomial Coefficient (Prime Mod): C(n, k) mod m, with n and k below 10^7.

use factmod::{FactorialTable, Reader, Writer};

fn main() {
    let (mut input, mut output) = (Reader::new(), Writer::new());
    let (count, p) = (input.number() as usize, input.number());
    let pairs = input.numbers(2 * count);
    let table = FactorialTable::new(pairs.iter().step_by(2).copied().max().unwrap_or(0), p);
    // Kept apart from the writing, the lookups' cache misses overlap.
    let answers: Vec<u64> = pairs.chunks(2).map(|pair| table.binomial(pair[0], pair[1])).collect();
    for answer in answers {
        output.line(answer);
    }
}
