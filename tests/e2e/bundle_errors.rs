use crate::sandbox::*;

fn refuses_file(code: &str, words: &[&str]) {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", code);
    sandbox.refuses("bundle a.rs", 1, words);
}

#[test]
fn mistakes_are_located() {
    refuses_file("fn main() {\n    let x = ;\n}", &["a.rs:2:13"]);
    refuses_file("fn main() {\n  \"é\"; (\n}", &["a.rs:"]);
    refuses_file("\nmod gone;\nfn main() {}", &["a.rs:2:5", "gone.rs"]);
    refuses_file("#[path = \"a.rs\"]\nmod again;\nfn main() {}", &["a.rs:2:5", "cycle"]);
    refuses_file("use factmod::legender;\nfn main() {}", &["a.rs:1:14", "did you mean `legendre`"]);
    refuses_file("use itertools::Itertools;\nfn main() {}", &["a.rs:1:5", "--exclude itertools"]);
    refuses_file("fn main() { env!(\"HOME\"); }", &["a.rs:1:13", "only on this machine"]);
    Sandbox::new().refuses("bundle", 1, &["Cargo.toml"]);
    Sandbox::new().refuses("bundle b.rs", 1, &["b.rs"]);
}

#[test]
fn input_past_the_limits_is_refused() {
    let deep = 100_000;
    for expression in [
        format!("{}1{}", "(".repeat(deep), ")".repeat(deep)),
        "-".repeat(deep) + "1",
        "1+".repeat(deep) + "1",
        "||".repeat(deep) + "1",
    ] {
        refuses_file(&format!("fn main() {{ {expression}; }}"), &["a.rs:1:", "limit"]);
    }
    refuses_file(&format!("type A = {}u8{};", "Vec<".repeat(deep), ">".repeat(deep)), &["limit"]);
    refuses_file(&" ".repeat(17 << 20), &["limit"]);
    refuses_file(
        "macro_rules! again { () => { again!(); #[macro_export] macro_rules! a { () => {} } } } again!();",
        &["limit"],
    );
}

#[test]
fn input_just_inside_the_limits_is_bundled() {
    let sandbox = Sandbox::new();
    let code =
        format!("fn main() {{ {}{}1{}; }}\n", "(".repeat(250), "-".repeat(9000), ")".repeat(250));
    sandbox.write("a.rs", &code);
    assert!(sandbox.factmod("bundle a.rs") == code);
}

#[test]
fn nonsense_from_a_macro_is_left_to_the_compiler() {
    let code = "macro_rules! pass { ($($t:tt)*) => { $($t)* } }\npass! { macro_rules! {} }\n";
    assert_eq!(Sandbox::with_files(&format!("//- a.rs\n{code}")).factmod("bundle a.rs"), code);
}

#[test]
fn a_procedural_macro_is_refused_where_it_is_used() {
    let sandbox = Sandbox::with_files(
        "//- Cargo.toml
[package]
name = 'a'
edition = '2021'
[dependencies]
magic.path = 'magic'
//- magic/Cargo.toml
[package]
name = 'magic'
edition = '2021'
[lib]
proc-macro = true
//- magic/src/lib.rs
#[proc_macro_derive(Magic)]
pub fn derive(_: proc_macro::TokenStream) -> proc_macro::TokenStream { Default::default() }
//- src/main.rs
use magic::Magic;
#[derive(Clone, Magic)]
struct A;
fn main() {}
",
    );
    sandbox.refuses("bundle", 1, &["src/main.rs:2:17", "procedural", "--exclude"]);
}
