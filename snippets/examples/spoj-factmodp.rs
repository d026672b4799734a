// SPOJ FACTMODP: N! mod P for each of T lines "N P", with N and the prime P up to 10^11.

use factmod::{Reader, Writer, factorial_mod_prime};

fn main() {
    let (mut input, mut output) = (Reader::new(), Writer::new());
    for _ in 0..input.number() {
        let (n, p) = (input.number(), input.number());
        output.line(factorial_mod_prime(n, p));
    }
}
