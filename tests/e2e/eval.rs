use crate::oracle::{factorials, mul};
use crate::sandbox::*;

const METHODS: [&str; 8] =
    ["auto", "loop", "wilson", "sieve", "table", "multipoint", "halving", "lagrange"];

#[test]
fn known_values_come_out() {
    let sandbox = Sandbox::new();
    for line in data("known-values.tsv").lines().skip(1) {
        let columns: Vec<&str> = line.split('\t').collect();
        assert_eq!(sandbox.factmod(&format!("eval {}", columns[0])).trim(), columns[1], "{line}");
    }
}

#[test]
fn every_method_agrees_with_a_loop() {
    let (sandbox, all) = (Sandbox::new(), factorials(100_003, 100_003));
    let without_101 = |factor: u64| {
        std::iter::successors(Some(factor), |n| (n % 101 == 0).then_some(n / 101)).last().unwrap()
    };
    let p_free = (1..=23_456).map(without_101).fold(1, |a, b| mul(a, b, 101));
    for method in METHODS {
        let eval = |arguments: &str| {
            sandbox.factmod(&format!("eval factorial {arguments} --method {method}")).trim().parse()
        };
        for n in [0, 1, 40_000, 77_777, 100_002, 100_003] {
            assert_eq!(eval(&format!("{n} --mod 100003")), Ok(all[n]), "{method} {n}");
        }
        assert_eq!(eval("23456 --mod 101 --p-free"), Ok(p_free), "{method}");
    }
    assert_eq!(sandbox.factmod("eval exponent 10 --base 12"), "4\n");
}

#[test]
fn a_method_out_of_range_names_one_that_fits() {
    let sandbox = Sandbox::new();
    for method in &METHODS[1..7] {
        sandbox.refuses(
            &format!("eval factorial 1e14 --mod 2^61-1 --method {method}"),
            1,
            &[method, "--method lagrange"],
        );
    }
    sandbox.refuses(
        "eval factorial 5 --mod 100 --method wilson",
        1,
        &["not prime", "--method auto"],
    );
    sandbox.refuses("eval factorial 1e18 --mod 2^61-1", 1, &["10^15"]);
    sandbox.refuses("eval binomial 1e18 4e17 --mod 2^61-1", 1, &["10^15"]);
}

#[test]
fn strong_pseudoprimes_are_not_primes() {
    for number in [0, 1, 2047, 3_215_031_751, 3_825_123_056_546_413_051u64] {
        Sandbox::new().refuses(&format!("eval legendre 10 --prime {number}"), 1, &["not prime"]);
    }
}
