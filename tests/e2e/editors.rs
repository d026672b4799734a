use crate::sandbox::*;
use serde_json::Value;

const AWKWARD: &str = r##"macro_rules! twice { ($x:expr) => { $x * 2 }; }
fn main() {
    let text = r#"two
  lines with ${1:x} `y` \n"#;
    println!("{} {:?} {:?}", twice!(2), '\\', text);
}
"##;

/// What VS Code's own parser makes of each snippet's body.
fn expanded(sandbox: &Sandbox, json: &str) -> Option<serde_json::Map<String, Value>> {
    let folder = format!("{REPOSITORY}/tests/vscode");
    let is_installed = std::path::Path::new(&folder).join("node_modules/monaco-editor").exists();
    let is_there = is_available(is_installed, "monaco-editor (npm install --prefix tests/vscode)")
        && has("node");
    is_there.then(|| {
        serde_json::from_str(&succeed(
            sandbox.command("node", "").arg(folder + "/expand.mjs"),
            json,
        ))
        .unwrap()
    })
}

fn indented(code: &str) -> String {
    code.replace('\t', "  ").replace('\n', "\n    ") + "\n"
}

#[test]
fn every_snippet_is_described_and_expands_to_its_source() {
    let sandbox = Sandbox::new();
    let json = sandbox.factmod("vscode");
    let file: Value = serde_json::from_str(&json).unwrap();
    for name in listed("Snippets") {
        let snippet = &file[format!("factmod: {name}")];
        assert_eq!(
            (&snippet["scope"], &snippet["prefix"]),
            (&"rust".into(), &format!("factmod-{name}").into())
        );
        assert!(
            ["Limits:", "Cost:"]
                .iter()
                .all(|label| snippet["description"].as_str().unwrap().contains(label))
        );
    }
    let Some(bodies) = expanded(&sandbox, &json) else { return };
    let body = |name: &str| format!("{}\n", bodies[&format!("factmod: {name}")].as_str().unwrap());
    for name in listed("Solutions") {
        assert_eq!(file[format!("factmod: {name}")]["isFileTemplate"], true);
        assert!(body(&name) == sandbox.factmod(&format!("solution {name}")), "{name}");
        sandbox.compile(&indented(&body(&name)), "--emit=metadata");
    }
    let mut together = body("spoj-fctrl") + &body("table-1000000007") + &body("table-998244353");
    for name in listed("Snippets") {
        assert!(
            body(&name).contains(&sandbox.factmod(&format!("snippet {name}")))
                || ["wilson", "legendre", "table"].contains(&name.as_str()),
            "{name}"
        );
        together += &indented(&body(&name));
    }
    sandbox.compile(&together, "--emit=metadata");
}

#[test]
fn the_users_code_survives_expansion_and_indenting() {
    let sandbox = Sandbox::new();
    let json = succeed(&mut sandbox.command(FACTMOD, "vscode --from - --prefix mine"), AWKWARD);
    let Some(bodies) = expanded(&sandbox, &json) else { return };
    let expected = answers(&sandbox.compile(AWKWARD, ""), "");
    assert_eq!(
        answers(&sandbox.compile(&indented(bodies["factmod: mine"].as_str().unwrap()), ""), ""),
        expected
    );
}

#[test]
fn snippets_for_a_judge_each_fit_it() {
    let file: Value = serde_json::from_str(&Sandbox::new().factmod("vscode --judge spoj")).unwrap();
    for (name, snippet) in file.as_object().unwrap() {
        let lines = snippet["body"].as_array().unwrap().iter();
        assert!(
            lines.map(|line| line.as_str().unwrap().len() + 1).sum::<usize>() <= 50_000,
            "{name}"
        );
    }
}

#[test]
fn ultisnips_escapes_its_own_syntax() {
    let sandbox = Sandbox::with_files("//- a.py\n# a \"b\"\nx = '$1 `y` \\n'\n");
    let expected = "snippet p \"a 'b'\" b\n# a \"b\"\nx = '\\$1 \\`y\\` \\\\n'\nendsnippet\n";
    assert_eq!(sandbox.factmod("vscode --format ultisnips --from a.py --prefix p"), expected);
}

#[test]
fn installing_touches_only_our_own_file() {
    let sandbox = Sandbox::with_files(
        "//- .vscode/rust.code-snippets\nmine\n//- .vscode/factmod-a.code-snippets\n{\"mine\": {}}\n//- a.rs\nfn a() {}\n",
    );
    for _ in 0..2 {
        sandbox.factmod("vscode --install workspace");
    }
    assert!(sandbox.read(".vscode/factmod.code-snippets") == sandbox.factmod("vscode"));
    sandbox.refuses("vscode --install workspace --from a.rs --prefix a", 1, &["did not write"]);
    sandbox.refuses("vscode --install workspace --from a.rs --prefix ../a", 2, &["letters"]);
    assert_eq!(
        sandbox.read(".vscode/rust.code-snippets")
            + &sandbox.read(".vscode/factmod-a.code-snippets"),
        "mine\n{\"mine\": {}}\n"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn user_snippets_go_to_each_editor_that_is_there() {
    let sandbox = Sandbox::with_files("//- config/Cursor/settings\n\n//- a.rs\nfn a() {}\n");
    let installed = |options: &str| {
        let mut command = sandbox
            .command(FACTMOD, &format!("vscode --install user --from a.rs --prefix a {options}"));
        succeed(command.env("XDG_CONFIG_HOME", sandbox.path("config")), "");
        ["Code", "VSCodium", "Cursor"].map(|editor| {
            sandbox.path(&format!("config/{editor}/User/snippets/factmod-a.code-snippets")).exists()
        })
    };
    assert_eq!(installed(""), [false, false, true]);
    assert_eq!(installed("--editor codium"), [false, true, true]);
}
