// Library Checker, Stirling Number of the First Kind: x(x-1)...(x-N+1) mod 998244353.

use factmod::{Reader, Writer, falling_factorial};

fn main() {
    Writer::new().row(&falling_factorial(Reader::new().number(), 998_244_353));
}
