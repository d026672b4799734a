// SPOJ FCTRL: the trailing zeros of N! for each of T values of N up to 10^9.

use factmod::{Reader, Writer, legendre};

fn main() {
    let (mut input, mut output) = (Reader::new(), Writer::new());
    for _ in 0..input.number() {
        // Twos are never scarcer than fives.
        output.line(legendre(input.number(), 5));
    }
}
