use crate::oracle::{binomial, evaluate, factorials, joined, mul};
use crate::sandbox::*;

const FACTMODP_FILES: [&str; 8] =
    ["edges", "wide", "p_tiny", "p1e3", "p1e5", "p1e7", "p1e9", "p1e11"];
const NTT_PRIME: u64 = 998_244_353;

fn answers_factmodp(mut command: impl FnMut() -> std::process::Command) {
    for name in FACTMODP_FILES {
        let found = succeed(&mut command(), &data(&format!("factmodp/{name}.in")));
        assert!(found == data(&format!("factmodp/{name}.out")), "{name}");
    }
}

fn solves(name: &str, cases: &[(String, String)]) {
    let sandbox = Sandbox::new();
    let program = sandbox
        .compile(&sandbox.factmod(&format!("solution {name}")), "-Copt-level=1 -Cdebug-assertions");
    for (input, expected) in cases {
        let messy = format!(
            "\u{feff}\r\n {}",
            input.trim_end().replace(' ', "  ").replace('\n', " \r\n\r\n")
        );
        assert_eq!(answers(&program, input), *expected, "{name}");
        assert_eq!(answers(&program, &messy), *expected, "{name}");
    }
}

#[test]
fn factmodp_is_right_with_vectors_and_on_a_cpu_without_them() {
    let sandbox = Sandbox::new();
    let program = sandbox.compile(&sandbox.factmod("solution spoj-factmodp"), "-O");
    answers_factmodp(|| sandbox.command(&program, ""));
    if cfg!(all(target_arch = "x86_64", target_os = "linux")) && has("qemu-x86_64") {
        answers_factmodp(|| sandbox.command("qemu-x86_64", "-cpu Westmere out/main"));
    }
}

#[test]
fn portable_factmodp_is_right_and_has_no_unsafe_code() {
    let sandbox = Sandbox::new();
    let code = sandbox.factmod("solution spoj-factmodp --portable --minify");
    assert!(!code.contains("unsafe") && !code.contains("_mm256"));
    let program = sandbox.compile(&code, "-O");
    answers_factmodp(|| sandbox.command(&program, ""));
}

#[test]
fn factmodp_is_right_from_the_old_compiler() {
    let (sandbox, Some(rustc)) = (Sandbox::new(), old_rustc()) else { return };
    let program = sandbox.compile_with(rustc, &sandbox.factmod("solution spoj-factmodp"), "-O");
    answers_factmodp(|| sandbox.command(&program, ""));
}

#[test]
fn factmodp_is_short_readable_and_repeatable() {
    let sandbox = Sandbox::new();
    let code = sandbox.factmod("solution spoj-factmodp");
    assert!(code.len() <= 35_000, "{} bytes", code.len());
    assert_eq!(code.find("fn "), code.find("fn main()"));
    assert!(code.lines().all(|line| line.len() <= 100));
    assert_eq!(code, sandbox.factmod("solution spoj-factmodp"));
}

#[test]
fn every_solution_fits_its_judge_and_every_compiler() {
    let (sandbox, old, names) = (Sandbox::new(), old_rustc(), listed("Solutions"));
    assert_eq!(names.len(), 11);
    for name in names {
        let code = sandbox.factmod(&format!("solution {name} --judge spoj --limit 1MiB --check"));
        assert!(code.len() < 50_000 || name.starts_with("lc-"), "{name}");
        sandbox.accepts_in_every_edition(&code, "bin");
        old.iter().for_each(|rustc| drop(sandbox.compile_with(rustc, &code, "--emit=metadata")));
    }
}

#[test]
fn small_solutions_carry_no_transform() {
    let has_transform =
        |name| Sandbox::new().factmod(&format!("solution {name}")).contains("butterfly");
    assert_eq!(
        ["spoj-fctrl", "spoj-boring", "spoj-factmodp"].map(has_transform),
        [false, false, true]
    );
}

#[test]
fn factorial_solutions_are_right() {
    let all = factorials(10_006, 10_007);
    let ns = [0, 1, 7, 5003, 5004, 9000, 10_006];
    let input = format!("7\n{}", ns.map(|n| format!("{n} 10007\n")).concat());
    let cases =
        [(input, joined(ns.map(|n| all[n]), "\n")), ("2\n12 7\n2 2".into(), "0\n0\n".into())];
    solves("spoj-boring", &cases);
    solves("luogu-p5282", &cases[..1]);
    solves("spoj-fctrl", &[("4\n0\n24\n25\n1000000000\n".into(), "0\n4\n6\n249999998\n".into())]);

    let (all, ns) = (factorials(3_000_000, NTT_PRIME), [2_999_999, 0, 12, 1_234_567, 12]);
    let cases = [(format!("5\n{}", joined(ns, "\n")), joined(ns.map(|n| all[n as usize]), "\n"))];
    solves("lc-factorial", &cases);
    solves("lc-many-factorials", &cases);
}

#[test]
fn binomial_solutions_are_right() {
    let case = |modulus: u64, queries: &[(u64, u64)]| {
        let lines: String = queries.iter().map(|(n, k)| format!("{n} {k}\n")).collect();
        let expected = queries.iter().map(|&(n, k)| binomial(n, k, modulus));
        (format!("{} {modulus}\n{lines}", queries.len()), joined(expected, "\n"))
    };
    let queries = [(0, 0), (10, 3), (1000, 500), (10u64.pow(18), 77)];
    solves("lc-binomial", &[1, 720_720, 524_288, 999_983].map(|modulus| case(modulus, &queries)));
    solves(
        "lc-binomial-prime",
        &[case(2, &[(0, 1), (1, 1)]), case(NTT_PRIME, &[(9_999_999, 40), (3, 9), (0, 0)])],
    );
}

#[test]
fn polynomial_solutions_are_right() {
    let mut rng = fastrand::Rng::with_seed(1);
    let [polynomial, points] =
        [300, 200].map(|len| (0..len).map(|_| rng.u64(..NTT_PRIME)).collect::<Vec<_>>());
    let row =
        |xs: Vec<u64>| joined(xs.into_iter().map(|x| evaluate(&polynomial, x, NTT_PRIME)), " ");
    let input =
        format!("300 200\n{}{}", joined(polynomial.clone(), " "), joined(points.clone(), " "));
    solves("lc-multipoint-evaluation", &[(input, row(points))]);
    let shift =
        |c: u64| (format!("300 400 {c}\n{}", row((0..300).collect())), row((c..c + 400).collect()));
    solves("lc-shift-of-sampling-points", &[0, 250, 123_456, NTT_PRIME - 50].map(shift));

    let mut stirling = vec![1];
    for root in 0..300 {
        let next = |i: usize| {
            stirling.get(i.wrapping_sub(1)).unwrap_or(&0)
                + mul(*stirling.get(i).unwrap_or(&0), NTT_PRIME - root, NTT_PRIME)
        };
        stirling = (0..=stirling.len()).map(|i| next(i) % NTT_PRIME).collect();
    }
    solves(
        "lc-stirling-first",
        &[("0".into(), "1\n".into()), ("300".into(), joined(stirling, " "))],
    );
}
