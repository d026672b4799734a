use crate::sandbox::*;

const STANDALONE: [(&str, &str); 4] = [
    ("wilson.rs", "snippet wilson"),
    ("legendre.rs", "snippet legendre"),
    ("lagrange.rs", "snippet lagrange"),
    ("table_1000000007.rs", "--mod 1000000007 --block 1e7"),
];

#[test]
fn all_snippets_pasted_one_after_another_work_together() {
    let sandbox = Sandbox::new();
    let pastes: String =
        listed("Snippets").iter().map(|name| sandbox.factmod(&format!("snippet {name}"))).collect();
    let main = "fn main() {
        let all = [factorial_wilson(10, 101), factorial_mod_prime(10, 101), factorial_halving(10, 101)];
        println!(\"{:?} {} {}\", all, legendre(100, 5), Binomials::new(1000).get(10, 5));
    }\n";
    let code = format!("{main}{pastes}{}", sandbox.factmod("table --mod 101 --packed"));
    assert_eq!(answers(&sandbox.compile(&code, ""), ""), "[72, 72, 72] 24 252\n");
    sandbox.accepts_in_every_edition(&code, "bin");
    old_rustc()
        .iter()
        .for_each(|rustc| drop(sandbox.compile_with(rustc, &code, "--emit=metadata")));
}

#[test]
fn the_whole_library_suits_rust_1_56() {
    let code = Sandbox::new().factmod(&format!(
        "snippet {} --judge spoj --limit 1MB --check",
        listed("Snippets").join(" ")
    ));
    assert_eq!(code.matches("struct Ntt").count(), 1);
}

#[test]
fn a_snippet_gives_way_to_the_users_own_names() {
    let sandbox = Sandbox::new();
    let main = "fn pow_mod() -> u8 { 7 } fn main() { println!(\"{} {}\", pow_mod(), mul_mod(3, 4, 5)); }\n";
    assert_eq!(
        answers(&sandbox.compile(&(sandbox.factmod("snippet mul_mod") + main), ""), ""),
        "7 2\n"
    );
}

#[test]
fn standalone_files_are_current_and_compile_alone() {
    let sandbox = Sandbox::new();
    for (file, command) in STANDALONE {
        let path = format!("snippets/standalone/{file}");
        let code = std::fs::read_to_string(format!("{REPOSITORY}/{path}")).unwrap_or_default();
        assert!(
            code == sandbox.factmod(command),
            "run: cargo run -p bundler -- {command} -o {path}"
        );
        sandbox.accepts_in_every_edition(&code, "lib");
    }
}

#[test]
fn the_manual_gives_each_snippets_size() {
    let page = std::fs::read_to_string(format!("{REPOSITORY}/docs/snippets.md")).unwrap();
    for name in listed("Snippets") {
        let size = format!(
            "| {} KB |",
            Sandbox::new().factmod(&format!("snippet {name}")).len().div_ceil(1000)
        );
        assert!(
            page.lines()
                .any(|row| row.starts_with(&format!("| `{name}` |")) && row.contains(&size)),
            "{name} {size}"
        );
    }
}
