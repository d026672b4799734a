//! Each project in tests/bundles must print the same bundled as under `cargo run`.
//!
//! In those, a name with "unused" in it must be gone from the bundle, and a comment with "KEEP" stay.

use crate::sandbox::*;

fn project(name: &str) -> (Sandbox, String) {
    let tree = std::fs::read_to_string(format!("{REPOSITORY}/tests/bundles/{name}.txt")).unwrap();
    (Sandbox::with_files(&tree), tree)
}

fn behaves_the_same(name: &str, edition: &str, input: &str) -> String {
    let (sandbox, tree) = project(name);
    let expected = succeed(&mut sandbox.command("cargo", "run --quiet"), input);
    assert!(!expected.is_empty());
    let [_, minified] = ["", "--minify"].map(|options| {
        let code = sandbox.factmod(&format!("bundle {options}"));
        let program = sandbox.compile(&code, &format!("--edition {edition} -Awarnings"));
        assert_eq!(answers(&program, input), expected, "{name} {options}");
        let leftover = code
            .lines()
            .find(|line| line.to_lowercase().contains("_unused") || line.contains("Unused"));
        assert_eq!(leftover, None, "{name} {options}");
        assert!(
            !code.contains("factmod tëst") && !code.contains(".cargo"),
            "{name} has a local path"
        );
        for kept in tree.lines().filter_map(|line| line.split_once("KEEP")) {
            assert!(code.contains(kept.1), "{name} {options} lost {:?}", kept.1);
        }
        code
    });
    minified
}

#[test]
fn modules_and_included_files() {
    behaves_the_same("modules", "2021", "");
}

#[test]
fn crates_editions_and_notices() {
    behaves_the_same("crates", "2024", "");
}

#[test]
fn paths() {
    behaves_the_same("paths", "2021", "");
}

#[test]
fn macros() {
    behaves_the_same("macros", "2021", "");
}

#[test]
fn conditions() {
    assert!(behaves_the_same("conditions", "2021", "").contains("cfg(windows)"));
}

#[test]
fn text_and_tokens() {
    behaves_the_same("text", "2021", "");
}

#[test]
fn dead_code_and_code_reached_without_a_name() {
    behaves_the_same("dead-code", "2021", "");
}

#[test]
fn ac_library_is_small() {
    let code = behaves_the_same("ac-library", "2021", "2 3\n1 2\n3 4 998244352\n");
    assert!(code.len() <= 15_000, "{} bytes", code.len());
}

#[test]
fn proconio_keeps_its_macros_and_buffering() {
    let code = behaves_the_same("proconio", "2021", "2\n1 2\n3 4\nabc\n");
    assert!(code.contains("Copyright"));
}

#[test]
fn crates_that_the_judge_has_stay_imports() {
    let (sandbox, _) = project("ac-library");
    for options in ["--exclude ac-library-rs", "--judge atcoder --check"] {
        assert_eq!(
            sandbox.factmod(&format!("bundle {options}")),
            sandbox.read("src/main.rs"),
            "{options}"
        );
    }
}
