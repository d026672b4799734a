// Library Checker, Factorial: N! mod 998244353 for up to 5 values of N.

use factmod::{Reader, Writer, factorial_mod_prime};

fn main() {
    let (mut input, mut output) = (Reader::new(), Writer::new());
    for _ in 0..input.number() {
        output.line(factorial_mod_prime(input.number(), 998_244_353));
    }
}
