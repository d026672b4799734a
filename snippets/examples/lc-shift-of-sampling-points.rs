// Library Checker, Shift of Sampling Points: f(c), ..., f(c+M-1) from f(0), ..., f(N-1).

use factmod::{Reader, Writer, shift_samples};

fn main() {
    let mut input = Reader::new();
    let (n, m, c) = (input.number() as usize, input.number() as usize, input.number());
    Writer::new().row(&shift_samples(&input.numbers(n), c, m, 998_244_353));
}
