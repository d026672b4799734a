//! Decides the `cfg` conditions that cargo decides. Those on the target stay for the judge.

use crate::project::Crate;
use crate::source::items::{Item, attribute_len, attributes_start, item_at, skip_outer_attributes};
use crate::source::lex::generated;
use crate::source::print::to_text;
use crate::source::token::{self, Kind, Token, Tokens};

const NEVER_SET: [&str; 6] = ["test", "doc", "doctest", "docsrs", "miri", "clippy"];
/// What a judge or a contestant may have. Fetched crates such as libc carry megabytes for the rest.
const LIKELY_TARGETS: [(&str, &[&str]); 3] = [
    ("target_os", &["linux", "windows", "macos"]),
    ("target_arch", &["x86", "x86_64", "aarch64"]),
    ("target_env", &["", "gnu", "musl", "msvc"]),
];

pub fn resolve(tokens: &mut Vec<Token>, krate: &Crate) {
    resolve_list(tokens, krate, false);
}

/// Whether a `cfg` on `item` is sure to be false.
pub fn is_ruled_out(item: &Item, krate: &Crate) -> bool {
    let mut conditions = item.attributes().iter().filter(|group| group.inner.at(0).is("cfg"));
    conditions.any(|group| decide(group.inner.at(1).contents(), krate) == Verdict::Known(false))
}

/// If the file of `module` depends on a condition, one declaration for each outcome.
pub fn split_by_path(module: &Item) -> Option<Vec<Token>> {
    let parts = |group: &Token| -> Vec<String> {
        let parts = group.inner.at(1).contents().split(|token| token.is(","));
        parts.filter(|part| !part.is_empty()).map(to_text).collect()
    };
    let sets_path = |group: &Token| {
        group.inner.at(0).is("cfg_attr")
            && group.inner.at(1).inner.iter().any(|token| token.is("path"))
    };
    let at = module.attributes().iter().position(sets_path)?;
    let [condition, attributes @ ..] = &parts(&module.tokens[at])[..] else { return None };
    let attributes: String = attributes.iter().map(|attribute| format!("#[{attribute}]")).collect();
    let variant = |code: String| {
        [&module.tokens[..at - 1], &generated(&code), &module.tokens[at + 1..]].concat()
    };
    Some(
        [
            variant(format!("#[cfg({condition})]{attributes}")),
            variant(format!("\n#[cfg(not({condition}))]")),
        ]
        .concat(),
    )
}

#[derive(PartialEq)]
enum Verdict {
    Known(bool),
    /// What is left of the condition.
    Open(String),
}

/// Inside a macro, attributes may be part of its syntax, so they are only simplified.
fn resolve_list(tokens: &mut Vec<Token>, krate: &Crate, in_macro: bool) {
    let mut index = 0;
    while index < tokens.len() {
        let len = attribute_len(tokens, index);
        if len > 1 && tokens[index + len - 1].inner.at(0).is_any(&["cfg", "cfg_attr"]) {
            index = attribute(tokens, index, len, krate, in_macro);
            continue;
        }
        if len == 2
            && !in_macro
            && matches!(tokens[index + 1].contents(), [name] if name.is("test"))
        {
            tokens[index + 1].inner = generated("cfg(test)");
            continue;
        }
        if tokens[index].is("cfg") && tokens.is_call(index) {
            let verdict = decide(tokens[index + 2].contents(), krate);
            match verdict {
                Verdict::Known(value) if !in_macro && !tokens.before(index, 1).is("::") => {
                    token::replace(tokens, index..index + 3, generated(&value.to_string()));
                }
                _ => rewrite(&mut tokens[index + 2], verdict),
            }
        } else if in_macro && is_declared_feature(tokens, index, krate) {
            // On its way into a `cfg` that the macro writes.
            let verdict = decide(&tokens[index..index + 3], krate);
            token::replace(tokens, index..index + 3, generated(&spelled(verdict)));
        } else if tokens[index].kind == Kind::Group
            && !tokens.before(index, 2).is_any(&["cfg", "stringify"])
        {
            let in_macro = in_macro || tokens.is_macro_group(index);
            resolve_list(&mut tokens[index].inner, krate, in_macro);
        }
        index += 1;
    }
}

fn is_declared_feature(tokens: &[Token], index: usize, krate: &Crate) -> bool {
    let is_format_argument = tokens.at(0).kind == Kind::Literal;
    tokens[index].is("feature")
        && tokens.at(index + 1).is("=")
        && !is_format_argument
        && !tokens.before(index, 1).is_any(&["let", "mut"])
        && tokens.at(index + 2).string().is_some_and(|name| krate.features.contains_key(&name))
}

/// Handles the `cfg` or `cfg_attr` of `len` tokens at `index`, and returns where to go on.
fn attribute(
    tokens: &mut Vec<Token>,
    index: usize,
    len: usize,
    krate: &Crate,
    in_macro: bool,
) -> usize {
    let brackets = &tokens[index + len - 1];
    let arguments = brackets.inner.at(1).contents();
    let is_cfg = brackets.inner[0].is("cfg");
    let mut parts = arguments.split(|token| token.is(","));
    if arguments.iter().any(|token| token.is("$"))
        && (is_cfg || parts.clone().next().is_some_and(|first| first.at(0).is("$")))
        || arguments.is_empty()
    {
        return index + len;
    }
    let condition = parts.next().unwrap_or_default();
    match (decide(if is_cfg { arguments } else { condition }, krate), is_cfg) {
        (Verdict::Known(holds), false) if !in_macro => {
            let mut attributes = Vec::new();
            for part in parts.filter(|part| holds && !part.is_empty()) {
                attributes.extend_from_slice(&tokens[index..index + len - 1]);
                attributes.push(Token::group("[", part.to_vec()));
                attributes.last_mut().into_iter().for_each(|group| group.inner[0].lead = "".into());
            }
            token::replace(tokens, index..index + len, attributes);
            index
        }
        (verdict, false) => {
            let range = 0..condition.len().max(1);
            token::replace(
                &mut tokens[index + len - 1].inner[1].inner,
                range,
                generated(&spelled(verdict)),
            );
            index + len
        }
        (Verdict::Known(true), true) if !in_macro => {
            token::replace(tokens, index..index + len, Vec::new());
            index
        }
        (Verdict::Known(false), true) if !in_macro && len == 3 => {
            tokens.drain(..tokens.len() - 1);
            0
        }
        (verdict, true) => {
            let start = attributes_start(tokens, index);
            match extent(&tokens[start..]).filter(|_| !in_macro && verdict == Verdict::Known(false))
            {
                Some(extent) => {
                    token::replace(tokens, start..start + extent, Vec::new());
                    start
                }
                None => {
                    rewrite(&mut tokens[index + len - 1].inner[1], verdict);
                    index + len
                }
            }
        }
    }
}

/// The length of the item or statement that `tokens` starts with. Anything else is left to rustc.
fn extent(tokens: &[Token]) -> Option<usize> {
    let start = skip_outer_attributes(tokens, 0);
    let len = match item_at(tokens) {
        Some(item) => item.tokens.len(),
        None if tokens.at(start).is("let") => tokens.iter().position(|token| token.is(";"))? + 1,
        None if tokens.at(start).is("{") => start + 1,
        None => statement_len(tokens, start)?,
    };
    let ends_cleanly = tokens[len - 1].is(";")
        || tokens[len - 1].is("{") && !tokens.at(len).is_any(&[",", ".", "?"]);
    ends_cleanly.then_some(len)
}

/// The length of the expression statement whose expression begins at `start`.
fn statement_len(tokens: &[Token], start: usize) -> Option<usize> {
    let is_block = tokens.at(start).is_any(&["if", "for", "while", "loop", "match", "unsafe"]);
    let may_end = |&i: &usize| {
        tokens[i].is(if is_block { "{" } else { ";" })
            && !tokens.at(i + 1).is_any(&["else", "=", "in"])
    };
    let last = (start..tokens.len()).find(may_end)?;
    syn::parse_str::<syn::Stmt>(&to_text(&tokens[start..=last])).ok().map(|_| last + 1)
}

fn rewrite(parentheses: &mut Token, verdict: Verdict) {
    let has_variables = token::any(&parentheses.inner, &|list, i| list[i].is("$"));
    let condition = spelled(verdict);
    let is_same = condition.split_whitespace().collect::<String>()
        == to_text(&parentheses.inner).split_whitespace().collect::<String>();
    if !has_variables && !is_same {
        parentheses.inner = generated(&condition);
    }
}

fn spelled(verdict: Verdict) -> String {
    match verdict {
        Verdict::Known(true) => "all()".into(),
        Verdict::Known(false) => "any()".into(),
        Verdict::Open(condition) => condition,
    }
}

fn is_unlikely_target(name: &Token, value: &Token) -> bool {
    let likely = LIKELY_TARGETS.iter().find(|(key, _)| name.is(key));
    likely.zip(value.string()).is_some_and(|((_, likely), value)| !likely.contains(&value.as_str()))
}

fn decide(condition: &[Token], krate: &Crate) -> Verdict {
    let open = || Verdict::Open(to_text(condition).trim().into());
    match condition {
        [rest @ .., comma] if comma.is(",") => decide(rest, krate),
        [name] if name.is_any(&["true", "false"]) => Verdict::Known(name.is("true")),
        [name] if krate.conditions.contains(name.name()) => Verdict::Known(true),
        [name] if name.is_any(&NEVER_SET) => Verdict::Known(false),
        [name, _, value] if krate.conditions.contains(&format!("{}={}", name.text, value.text)) => {
            Verdict::Known(true)
        }
        [name, _, value] if name.is("feature") => match value.string() {
            Some(feature) => Verdict::Known(krate.features.get(&feature) == Some(&true)),
            None => open(),
        },
        [name, _, value] if !krate.is_local && is_unlikely_target(name, value) => {
            Verdict::Known(false)
        }
        [_, list] if list.inner.iter().any(|token| token.is("$")) => open(),
        [name, list] if name.is("not") => match decide(list.contents(), krate) {
            Verdict::Known(value) => Verdict::Known(!value),
            Verdict::Open(inner) => Verdict::Open(format!("not({inner})")),
        },
        [name, list] if name.is_any(&["all", "any"]) => {
            let (neutral, mut rest) = (name.is("all"), Vec::new());
            for part in list.contents().split(|token| token.is(",")).filter(|part| !part.is_empty())
            {
                match decide(part, krate) {
                    Verdict::Known(value) if value == neutral => {}
                    Verdict::Known(value) => return Verdict::Known(value),
                    Verdict::Open(inner) => rest.push(inner),
                }
            }
            match rest.len() {
                0 => Verdict::Known(neutral),
                1 => Verdict::Open(rest.remove(0)),
                _ => Verdict::Open(format!("{}({})", name.text, rest.join(", "))),
            }
        }
        _ => open(),
    }
}
