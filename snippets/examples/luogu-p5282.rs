// Luogu P5282: n! mod p for each of T lines "n p", with n < p < 2^31.

use factmod::{Reader, Writer, factorial_mod_prime};

fn main() {
    let (mut input, mut output) = (Reader::new(), Writer::new());
    for _ in 0..input.number() {
        let (n, p) = (input.number(), input.number());
        output.line(factorial_mod_prime(n, p));
    }
}
