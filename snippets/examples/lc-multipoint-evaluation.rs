// Library Checker, Multipoint Evaluation: N coefficients at M points, mod 998244353.

use factmod::{Reader, Writer, evaluate_at};

fn main() {
    let mut input = Reader::new();
    let (n, m) = (input.number() as usize, input.number() as usize);
    let (coefficients, points) = (input.numbers(n), input.numbers(m));
    Writer::new().row(&evaluate_at(&coefficients, &points, 998_244_353));
}
