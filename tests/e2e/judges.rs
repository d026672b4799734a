use crate::sandbox::*;

#[test]
fn a_bundle_is_minified_to_fit_and_else_refused() {
    let sandbox = Sandbox::new();
    let minified = sandbox.factmod("solution lc-binomial --minify");
    assert!(
        sandbox.factmod(&format!("solution lc-binomial --judge spoj --limit {}", minified.len()))
            == minified
    );
    sandbox.refuses(
        &format!("solution lc-binomial --limit {}", minified.len() - 1),
        1,
        &["biggest", "factmod::ntt"],
    );
}

#[test]
fn what_an_old_judge_lacks_is_found_in_the_users_source() {
    let cases = [
        ("let x = 1; println!(\"{x}\");", "1.58"),
        ("let w = 1; println!(\"{:>w$}\", 1);", "1.58"),
        ("let Some(_) = Some(1) else { return };", "1.65"),
        ("let (a, b); (a, b) = (1, 2); let _ = a + b;", "1.59"),
        ("const _: () = assert!(true);", "1.57"),
        ("trait A { type B<T>; }", "1.65"),
        ("let _ = c\"a\";", "1.77"),
        ("let _ = 7u32.div_ceil(2);", "1.73"),
    ];
    let sandbox = Sandbox::new();
    for (statement, version) in cases {
        sandbox.write(
            "a.rs",
            format!("use factmod::legendre;\nfn main() {{ legendre(1, 2);\n{statement}\n}}"),
        );
        if version != "1.73" || has("clippy-driver") {
            sandbox.refuses("bundle a.rs --judge spoj --check", 1, &["a.rs:3:", version, "1.56"]);
        }
        sandbox.factmod("bundle a.rs --judge kattis --check");
    }
    sandbox.write(
        "a.rs",
        "fn main() { let x = if true { 1 } else { 2 }; println!(\"{{x}} {y} {}\", x, y = 2); }",
    );
    sandbox.factmod("bundle a.rs --judge spoj --check");
}

#[test]
fn checking_uses_the_judges_edition() {
    let sandbox =
        Sandbox::with_files("//- a.rs\nfn main() {\n    let gen = 1;\n    let _: u8 = gen;\n}\n");
    sandbox.factmod("bundle a.rs --judge kattis --check");
    sandbox.refuses("bundle a.rs --judge library-checker --check", 1, &["a.rs:2:9", "gen"]);
}

#[test]
fn code_that_an_older_edition_would_change_is_refused() {
    let sandbox = Sandbox::with_files(
        "//- Cargo.toml\n[package]\nname = 'a'\nedition = '2021'\n\
         //- src/main.rs\nfn main() {\n    [1u8].into_iter().for_each(|x| println!(\"{}\", std::mem::size_of_val(&x)));\n}\n",
    );
    sandbox.refuses("bundle --judge cses", 1, &["src/main.rs:2:", "2018"]);
}
