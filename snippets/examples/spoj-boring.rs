// SPOJ BORING and DCEPC11B: N! mod P for T lines "N P", under 4 * 10^18 and less than 10^4 apart.

use factmod::{Reader, Writer, inverse_mod, range_product};

fn main() {
    let (mut input, mut output) = (Reader::new(), Writer::new());
    for _ in 0..input.number() {
        let (n, p) = (input.number(), input.number());
        // By Wilson, N! (N+1) ... (P-1) = -1.
        output.line(if n < p {
            p - inverse_mod(range_product(n, p - 1, p), p).unwrap()
        } else {
            0
        });
    }
}
