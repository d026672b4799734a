use crate::oracle::{factorials, joined};
use crate::sandbox::*;
use std::process::Command;

/// The modulus, more options, and the largest n to try.
const SHAPES: [(u64, &str, u64); 12] = [
    (1, "--block 1", 3),
    (2, "--block 5", 3),
    (3, "--block 2", 5),
    (101, "--block 101", 105),
    (10_007, "--block 1", 10_010),
    (10_007, "--block 300", 10_010),
    (1 << 32, "--block 1e9", 40),
    (1009 * 1009 * 4, "--block 700", 2030),
    (4_294_967_311, "--block 64 --max-n 2000", 2000),
    ((1 << 61) - 1, "--block 100 --max-n 2049", 2049),
    (u64::MAX - 58, "--block 9 --max-n 3000", 3000),
    (u64::MAX, "--block 90 --max-n 3000", 3000),
];

fn queries(ns: &[u64]) -> String {
    format!("{}\n{}", ns.len(), joined(ns.to_vec(), "\n"))
}

fn every_shape_is_right(language: &str, build: impl Fn(&Sandbox, &str) -> Command) {
    let sandbox = Sandbox::new();
    for (i, (modulus, options, last)) in SHAPES.into_iter().enumerate() {
        for form in ["", "--packed"] {
            let minify = if i % 3 == 2 { "--minify" } else { "" };
            let arguments =
                format!("table --mod {modulus} {options} {form} {minify} --lang {language} --main");
            let mut program = build(&sandbox, &sandbox.factmod(&arguments));
            let ns: Vec<u64> = (0..=last).chain([u64::MAX]).collect();
            let expected = joined(factorials(last, modulus).into_iter().chain([0]), "\n");
            assert!(succeed(&mut program, &queries(&ns)) == expected, "{arguments}");
            if options.contains("--max-n") {
                let past = run(&mut program, &queries(&[last + 1]));
                assert!(
                    !past.status.success()
                        && String::from_utf8_lossy(&past.stderr).contains("--max-n"),
                    "{arguments}"
                );
            }
        }
    }
}

#[test]
fn rust_tables_are_right_for_every_n() {
    every_shape_is_right("rust", |sandbox, code| Command::new(sandbox.compile(code, "")));
}

#[test]
fn cpp_tables_are_right_for_every_n() {
    if has("g++") {
        every_shape_is_right("cpp", |sandbox, code| {
            assert!(code.lines().all(|line| line.len() < 16_380), "MSVC would refuse this");
            sandbox.write("main.cpp", code);
            succeed(
                &mut sandbox.command(
                    "g++",
                    "-std=c++11 -trigraphs -Wall -Wextra -pedantic -Werror main.cpp -o main",
                ),
                "",
            );
            Command::new(sandbox.path("main"))
        });
    }
}

#[test]
fn python_tables_are_right_for_every_n() {
    if has("python3") {
        every_shape_is_right("python", |sandbox, code| {
            sandbox.write("main.py", code);
            sandbox.command("python3", "-Werror main.py")
        });
    }
}

#[test]
fn the_classic_table_has_the_known_entries() {
    let (sandbox, known) = (Sandbox::new(), data("table-1000000007-1e7.txt"));
    assert_eq!(sandbox.factmod("--mod 1000000007 --block 1e7 --values"), known);
    let code: String = sandbox.factmod("--mod 1000000007 --block 1e7").split_whitespace().collect();
    assert!(code.contains(&format!("[{}]", known.replace('\n', ","))));
    assert_eq!(sandbox.factmod("--mod 5*10^10+21 --block 1e7 --values").lines().count(), 5001);
}

#[test]
fn a_table_fills_the_room_that_a_judge_gives() {
    let (sandbox, known) = (Sandbox::new(), data("table-1000000007-1e7.txt"));
    let ns: Vec<u64> = (0..=100).map(|k| k * 10_000_000).collect();
    for (options, room) in [
        ("--judge spoj --check", 45_000),
        ("--limit 4kB", 3600),
        ("--limit 20000 --reserve 0", 20_000),
    ] {
        let code = sandbox.factmod(&format!("table --mod 1e9+7 --main {options}"));
        assert!((room - 20..=room).contains(&code.len()), "{options}: {} bytes", code.len());
        assert_eq!(answers(&sandbox.compile(&code, "-O"), &queries(&ns)), known, "{options}");
        sandbox.accepts_in_every_edition(&code, "bin");
        old_rustc()
            .iter()
            .for_each(|rustc| drop(sandbox.compile_with(rustc, &code, "--emit=metadata")));
    }
}

#[test]
fn the_header_has_the_command_that_makes_the_table() {
    let sandbox = Sandbox::new();
    for options in [
        "--block 1e3 --name f",
        "--judge spoj --portable",
        "--lang python --packed --max-n 99 --main --minify",
    ] {
        let code = sandbox.factmod(&format!("table --mod 1e6+3 {options}"));
        let command = code.lines().find_map(|line| line.split_once("Made by: factmod ")).unwrap().1;
        assert!(sandbox.factmod(command) == code, "{command}");
    }
}

#[test]
fn a_users_template_gets_exact_values() {
    let (sandbox, modulus) = (Sandbox::new(), u64::MAX - 58);
    sandbox.write(
        "my table.html",
        "\u{feff}{{ command }}\r\n{{ modulus }} {% for entry in entries %}{{ entry }} {% endfor %}",
    );
    let options = format!("--mod {modulus} --block 1 --max-n 60 --template 'my table.html'");
    let entries = joined(factorials(60, modulus), " ").replace('\n', " ");
    assert_eq!(sandbox.factmod(&options), format!("factmod table {options}\n{modulus} {entries}"));
    sandbox.refuses(&format!("{options} -o 'my table.html'"), 1, &["sources"]);

    sandbox.write("bad.tera", "fine\n{{ modulo }}");
    sandbox.refuses("--mod 7 --template bad.tera", 1, &["bad.tera:2:4", "modulo"]);
    sandbox.write("bad.tera", "\n\n{% for %}");
    sandbox.refuses("--mod 7 --template bad.tera", 1, &["bad.tera:3:"]);
}

#[test]
fn impossible_tables_are_refused_with_a_way_out() {
    let sandbox = Sandbox::new();
    sandbox.refuses("--mod 1e9+7 --block 10", 1, &["100,000,001 entries", "--block 101 "]);
    sandbox.refuses("--mod 2^64-1 --block 1", 1, &["entries", "--max-n"]);
    sandbox.refuses("--mod 2^61-1 --block 1e17", 1, &["too much work", "--max-n"]);
    sandbox.refuses("--mod 0 --block 1", 2, &["--mod", "1 or more"]);
    sandbox.refuses("--mod 7 --block 0", 2, &["--block", "1 or more"]);
    sandbox.refuses(
        "--mod 1e9+7 --block 1e5 --judge spoj",
        1,
        &["spoj takes 50,000", "--packed", "--block"],
    );
    sandbox.refuses("--mod 1e9+7 --limit 100", 1, &["room"]);
    sandbox.refuses("--mod 7 --name 'f(){}'", 2, &["--name"]);
    sandbox.refuses("--mod 7 --name class --lang cpp", 2, &["taken"]);
}
