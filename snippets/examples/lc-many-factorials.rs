// Library Checker, Many Factorials: N! mod 998244353 for up to 10^5 values of N.

use factmod::{Reader, Writer, factorials_mod_prime};

fn main() {
    let (mut input, mut output) = (Reader::new(), Writer::new());
    let count = input.number() as usize;
    for factorial in factorials_mod_prime(&input.numbers(count), 998_244_353) {
        output.line(factorial);
    }
}
