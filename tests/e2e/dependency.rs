//! `.ci/install` tries the installed command; this tries the crate as a dependency.

use crate::sandbox::*;

#[test]
fn a_project_that_depends_on_the_crate_bundles_it() {
    let manifest = format!(
        "[package]\nname = 'a'\nedition = '2024'\n[dependencies]\nfm = {{ package = 'factmod', path = '{REPOSITORY}/snippets' }}\n"
    );
    let sandbox = Sandbox::with_files(
        "//- src/main.rs\nfn main() { println!(\"{}\", fm::factorial_mod_prime(1000, 9907)); }\n",
    );
    sandbox.write("Cargo.toml", manifest);
    for options in ["", "--portable"] {
        let code = sandbox.factmod(&format!("bundle {options}"));
        assert_eq!(code.contains("_mm256"), options.is_empty());
        assert_eq!(answers(&sandbox.compile(&code, "--edition 2024"), ""), "4494\n");
    }
}
