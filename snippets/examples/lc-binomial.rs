// Library Checker, Binomial Coefficient: C(n, k) mod m, with m up to 10^6 and n up to 10^18.

use factmod::{Binomials, Reader, Writer};

fn main() {
    let (mut input, mut output) = (Reader::new(), Writer::new());
    let count = input.number();
    let mut binomials = Binomials::new(input.number());
    for _ in 0..count {
        output.line(binomials.get(input.number(), input.number()));
    }
}
