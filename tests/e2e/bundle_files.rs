//! Choosing the program, reading it as it was saved, and writing the result.

use crate::sandbox::*;

const PROGRAM: &str = "// Ünï 階乗\nuse factmod::legendre;\n\nfn main() {\n    println!(\"{}\n\", legendre(100, 5)); /* why */\n}\n";

#[test]
fn the_users_code_comes_first_as_written() {
    let sandbox = Sandbox::new();
    sandbox.write("my söl.rs", PROGRAM);
    for options in ["", "--minify"] {
        let code = sandbox.factmod(&format!("bundle 'my söl.rs' {options}"));
        assert!(code.starts_with(PROGRAM) && !code.contains("fn factorial"), "{code}");
        assert_eq!(answers(&sandbox.compile(&code, ""), ""), "24\n\n");
    }
}

#[test]
fn encodings_give_the_same_program() {
    let sandbox = Sandbox::new();
    let bundle = |bytes: &[u8]| {
        sandbox.write("a.rs", bytes);
        sandbox.factmod("bundle a.rs")
    };
    let (expected, windows) =
        (bundle(PROGRAM.as_bytes()), format!("\u{feff}{}", PROGRAM.replace('\n', "\r\n")));
    assert_eq!(bundle(windows.as_bytes()), expected);
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(bundle(&windows.encode_utf16().flat_map(order).collect::<Vec<u8>>()), expected);
    }
    sandbox.write("a.rs", b"fn main() {}\n// caf\xe9\n");
    sandbox.refuses("bundle a.rs", 1, &["a.rs:2:7", "UTF-8"]);
}

#[test]
fn programs_are_chosen_as_cargo_would() {
    let sandbox = Sandbox::with_files(
        "//- Cargo.toml\n[workspace]\nmembers = ['p']\n//- p/Cargo.toml\n[package]\nname = 'p'\n\
         //- p/src/bin/one.rs\nfn main() { 1; }\n//- p/src/bin/two.rs\nfn main() { 2; }\n//- p/examples/three.rs\nfn main() { 3; }\n",
    );
    for (options, number) in [("--bin one", 1), ("p/src/bin/two.rs", 2), ("p --example three", 3)] {
        assert_eq!(
            sandbox.factmod(&format!("bundle {options}")),
            format!("fn main() {{ {number}; }}\n")
        );
    }
    sandbox.refuses("bundle", 1, &["one, two", "--bin"]);
    sandbox.refuses("bundle --bin twoo", 1, &["did you mean `two`"]);
}

#[test]
fn output_never_harms_a_file() {
    let sandbox = Sandbox::with_files(
        "//- a.rs\nmod b;\nfn main() {}\n//- b.rs\n\n//- bad.rs\nfn\n//- old.rs\nold\n",
    );
    sandbox.refuses("bundle a.rs -o ./b.rs", 1, &["sources"]);
    sandbox.refuses("bundle bad.rs -o old.rs", 1, &["bad.rs"]);
    sandbox.refuses("bundle a.rs -o nowhere/c.rs", 1, &["nowhere/c.rs"]);
    assert_eq!(sandbox.read("b.rs") + &sandbox.read("old.rs"), "\nold\n");
    assert_eq!(sandbox.factmod("bundle a.rs -o old.rs"), "");
    assert_eq!(sandbox.read("old.rs"), sandbox.factmod("bundle a.rs"));
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 4);
}

#[test]
fn watching_follows_changes_through_a_syntax_error() {
    let sandbox = Sandbox::with_files(
        "//- a.rs\nmod b;\nfn main() {}\n//- b.rs\nfn first() {}\n//- out.rs\n\n",
    );
    let log = std::fs::File::create(sandbox.path("log")).unwrap();
    let _watcher = Background(
        sandbox.command(FACTMOD, "bundle a.rs --watch -o out.rs").stderr(log).spawn().unwrap(),
    );
    eventually("the first bundle", || sandbox.read("out.rs").contains("first"));
    sandbox.write("b.rs", "fn broken(");
    eventually("the error", || sandbox.read("log").contains("b.rs:1:"));
    assert!(sandbox.read("out.rs").contains("first"));
    sandbox.write("b.rs", "fn second() {}");
    eventually("the second bundle", || sandbox.read("out.rs").contains("second"));
}
