//! Syntax newer than Rust 1.56 that shows in the tokens alone, and so also inside macros.

use super::Novelty;
use crate::source::lex::lex;
use crate::source::token::{Kind, Token, Tokens, walk};

/// Each with the number of arguments before its format string.
const FORMATTING_MACROS: [(&[&str], usize); 3] = [
    (
        &[
            "print",
            "println",
            "eprint",
            "eprintln",
            "format",
            "format_args",
            "panic",
            "unreachable",
            "todo",
            "unimplemented",
        ],
        0,
    ),
    (&["write", "writeln", "assert", "debug_assert"], 1),
    (&["assert_eq", "assert_ne", "debug_assert_eq", "debug_assert_ne"], 2),
];

pub fn novelties(text: &str) -> Vec<Novelty> {
    let mut found = Vec::new();
    if let Ok((tokens, _)) = lex(text, 0) {
        walk(&tokens, &mut |list, i| {
            let offset = list[i].origin.offset as usize;
            found.extend(novelty(list, i).map(|(what, since)| Novelty { offset, what, since }));
        });
    }
    found
}

fn novelty(list: &[Token], i: usize) -> Option<(&'static str, u16)> {
    let (token, next, third) = (&list[i], list.at(i + 1), list.at(i + 2));
    let attribute = next.inner.at(0);
    Some(match token.text.as_str() {
        "let" if list.before(i, 1).is_any(&["if", "while", "&&"]) => {
            is_chained(list, i).then_some(("a `let` chain", 88))?
        }
        "let" => has_else(&list[i..]).then_some(("`let ... else`", 65))?,
        "const" if next.is("{") => ("a `const` block", 79),
        "&" if next.is("raw") && third.is_any(&["const", "mut"]) => ("`&raw`", 82),
        "use" if next.is("<") => ("`use<...>`", 82),
        "unsafe" if next.is("extern") && (third.is("{") || list.at(i + 3).is("{")) => {
            ("`unsafe extern`", 82)
        }
        "async" if next.is_any(&["|", "||"]) || next.is("move") && third.is_any(&["|", "||"]) => {
            ("an async closure", 85)
        }
        "#" if attribute.is("unsafe") => ("an `unsafe` attribute", 82),
        "#" if attribute.is("expect") => ("`#[expect]`", 81),
        "#" if attribute.is("default") => ("`#[default]`", 62),
        "expr_2021" if list.before(i, 1).is(":") => ("`expr_2021`", 83),
        _ if token.kind == Kind::Lifetime && next.is(":") && third.is("{") => {
            ("a labelled block", 65)
        }
        _ if token.kind == Kind::Literal && token.text.starts_with('c') => ("a C string", 77),
        "asm" | "global_asm" if list.is_call(i) => ("inline assembly", 59),
        "offset_of" if list.is_call(i) => ("`offset_of!`", 77),
        name if list.is_call(i) && captures(name, third.contents()) => {
            ("a variable named inside a format string", 58)
        }
        _ => return None,
    })
}

fn is_chained(list: &[Token], at: usize) -> bool {
    let value = list[at..].iter().skip_while(|token| !token.is("=")).skip(2);
    list.before(at, 1).is("&&")
        || value.take_while(|token| !token.is_any(&["{", "=>"])).any(|token| token.is("&&"))
}

/// The `else` of an `if` comes after braces, and that of a `let` never does.
fn has_else(tokens: &[Token]) -> bool {
    let end = tokens.iter().position(|token| token.is(";")).unwrap_or(0);
    tokens.before(end, 2).is("else") && !tokens.before(end, 3).is("{")
}

/// Whether the format string names something that is not among the arguments.
fn captures(name: &str, arguments: &[Token]) -> bool {
    let position = FORMATTING_MACROS.iter().find(|(names, _)| names.contains(&name));
    let argument =
        position.and_then(|&(_, position)| arguments.split(|token| token.is(",")).nth(position));
    let Some(format) = argument.and_then(|argument| argument.at(0).string()) else { return false };
    let is_captured = |word: &str| {
        let is_given = arguments.windows(2).any(|pair| pair[0].is(word) && pair[1].is("="));
        word.starts_with(|c: char| c.is_alphabetic() || c == '_') && !is_given
    };
    format.replace("{{", "").split('{').skip(1).filter_map(|rest| rest.split_once('}')).any(
        |(field, _)| {
            let (value, style) = field.split_once(':').unwrap_or((field, ""));
            let before_dollars = style.rsplit('$').skip(1);
            let mut widths = before_dollars
                .filter_map(|part| part.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next());
            is_captured(value.trim())
                || widths.any(|width| is_captured(width.trim_start_matches('0')))
        },
    )
}
