use crate::sandbox::*;
use proc_macro2::{Spacing, TokenStream, TokenTree};

const PIECES: &str = r##"a r b br c e u8 _ return r#fn 'a 'static 1 0x1 1. 1.5 1e3 1u8 'x' b'x' "s" r"s" r#"s"# b"s" c"s"
    + - * / % ^ ! & | && || << >> += -= *= /= <<= >>= = == != > < >= <= @ . .. ... ..= , ; : :: -> => <- # $ ? ~"##;
const OPERATORS: &str =
    "<<= >>= ... ..= :: -> => == != <= >= && || += -= *= /= %= ^= &= |= << >> .. <-";

fn soup(rng: &mut fastrand::Rng, len: usize) -> String {
    let pieces: Vec<&str> = PIECES.split_whitespace().collect();
    let piece = |_| match rng.usize(..60) {
        0 => format!("({})", soup(rng, 3)),
        1 => format!("{{{}}}", soup(rng, 2)),
        2 => "/* c */".into(),
        _ => pieces[rng.usize(..pieces.len())].into(),
    };
    (0..len).map(piece).collect::<Vec<String>>().join(" ")
}

/// The tokens as rustc sees them, with punctuation glued into operators.
fn tokens(stream: TokenStream) -> Vec<String> {
    let (mut all, mut is_joint) = (Vec::<String>::new(), false);
    for tree in stream {
        let glued = all.last().filter(|_| is_joint).map(|last| format!("{last}{tree}"));
        is_joint = matches!(&tree, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        match (tree, glued) {
            (TokenTree::Group(group), _) => {
                all.push(format!("{:?}{:?}", group.delimiter(), tokens(group.stream())))
            }
            (_, Some(glued)) if OPERATORS.split(' ').any(|operator| operator == glued) => {
                *all.last_mut().unwrap() = glued
            }
            (tree, _) => all.push(tree.to_string()),
        }
    }
    all
}

#[test]
fn minified_text_parses_back_to_the_same_tokens() {
    let sandbox = Sandbox::with_files(
        "//- Cargo.toml\n[package]\nname = 'a'\nedition = '2021'\n//- src/main.rs\nfn main() { a::f() }\n",
    );
    let mut rng = fastrand::Rng::with_seed(7);
    let calls: Vec<String> =
        (0..500).map(|_| format!("ignore!({});", soup(&mut rng, 200))).collect();
    sandbox.write(
        "src/lib.rs",
        format!(
            "macro_rules! ignore {{ ($($t:tt)*) => {{}} }} pub fn f() {{ {} }}",
            calls.join("\n")
        ),
    );
    let [readable, minified] =
        ["", "--minify"].map(|options| sandbox.factmod(&format!("bundle {options}")));
    assert!(
        calls.iter().all(|call| readable.contains(call))
            && minified.len() < readable.len() * 9 / 10
    );
    assert!(tokens(readable.parse().unwrap()) == tokens(minified.parse().unwrap()));
}
