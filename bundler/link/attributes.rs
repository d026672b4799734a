//! Attributes that only cost bytes in a bundle, or mean something else there.

use crate::source::items::{is_inner_attribute, skip_inner_attributes};
use crate::source::lex::generated;
use crate::source::print::to_text;
use crate::source::token::{Kind, Token, Tokens, any};

/// They change nothing that runs. A tool's attribute would also make the macros below it count as
/// macro-expanded, which cannot be called by path.
const INERT: [&str; 10] = [
    "doc",
    "warn",
    "deny",
    "forbid",
    "expect",
    "must_use",
    "deprecated",
    "rustfmt",
    "clippy",
    "diagnostic",
];
/// What a module may start with; all else belongs to a crate's root.
const OF_MODULES: [&str; 3] = ["allow", "cfg", "macro_use"];
const OF_THE_WHOLE_CRATE: [&str; 3] = ["feature", "recursion_limit", "type_length_limit"];

/// Whether a library can do without the doc comment or attribute of `len` tokens at `index`.
pub fn is_needless(tokens: &[Token], index: usize, len: usize, in_root: bool) -> bool {
    if len == 1 {
        return true;
    }
    let contents = tokens[index + len - 1].contents();
    let name = contents.at(0);
    let is_warning = |lint: &[Token]| {
        let name = lint.at(0).name();
        matches!(name, "" | "clippy" | "dead_code" | "deprecated")
            || name.starts_with("unused")
            || name.starts_with("non_")
    };
    let only_allows_warnings =
        name.is("allow") && contents.at(1).contents().split(|token| token.is(",")).all(is_warning);
    // Taking a variable out of a macro's repetition could leave it empty.
    !any(contents, &|list, i| list[i].is("$"))
        && (name.is_any(&INERT)
            || only_allows_warnings
            || in_root && is_inner_attribute(tokens, index) && !name.is_any(&OF_MODULES))
}

/// Copies to the top of `program` the attributes of `library` that work only there.
pub fn hoist(library: &[Token], program: &mut Vec<Token>) {
    for group in &library[..skip_inner_attributes(library)] {
        let name = group.inner.at(0);
        let is_set = |other: &Token| {
            other.inner.at(0).is(&name.text)
                && (!name.is("feature") || to_text(&other.inner) == to_text(&group.inner))
        };
        if name.is_any(&OF_THE_WHOLE_CRATE)
            && !program[..skip_inner_attributes(program)].iter().any(is_set)
        {
            program[0].lead = format!("\n{}", program[0].lead).into();
            program.splice(0..0, generated(&format!("#![{}]", to_text(&group.inner))));
        }
    }
}

/// The user's lint levels now cover the libraries as well. Makes them possible to lift, and returns
/// the lints to lift, each after a comma.
pub fn relax_lints(program: &mut [Token]) -> String {
    let (end, mut lints) = (skip_inner_attributes(program), String::new());
    for group in program[..end]
        .iter_mut()
        .filter(|group| group.inner.at(0).is_any(&["forbid", "deny", "warn"]))
    {
        if group.inner[0].is("forbid") {
            group.inner[0] = Token::new(Kind::Ident, "deny");
        }
        for lint in group.inner.at(1).contents().split(|token| token.is(",")) {
            if !lint.is_empty() && !lint[0].is("reason") {
                lints += &format!(", {}", to_text(lint).trim());
            }
        }
    }
    lints
}
