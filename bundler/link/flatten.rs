//! Merges the snippet crate's modules into one, which spares a paste all their imports.
//!
//! This suits that crate alone: its modules are private, import only by `use super::...`, and share
//! no name. A module with a `cfg` stays one.

use crate::source::items::{self, Item};
use crate::source::lex::generated;
use crate::source::print::to_text;
use crate::source::token::{self, Kind, Token, Tokens};
use crate::source::uses;
use std::collections::BTreeSet;

/// `library` is one `mod` item.
pub fn flatten(library: &[Token]) -> Vec<Token> {
    let root = items_of(library.last());
    let modules = root.iter().filter(|item| item.keyword == "mod");
    let (kept, merged): (Vec<&Item>, Vec<&Item>) =
        modules.partition(|item| item.attribute("cfg").is_some());
    let merged: Vec<(&Token, Vec<Item>)> =
        merged.iter().map(|module| (module.name(), items_of(module.body()))).collect();
    let public = public_names(&root, merged.iter().flat_map(|module| &module.1));

    let (mut body, mut imports) = (Vec::new(), BTreeSet::new());
    for (name, items) in &merged {
        let first = body.len();
        for item in items {
            let from = item.rest().at(3);
            if item.keyword != "use" {
                body.extend(for_one_module(item, &public));
            } else if !item.rest().at(1).is("super")
                || kept.iter().any(|module| module.name().is(&from.text))
            {
                imports.insert(format!(
                    "\n{}",
                    to_text(item.tokens).trim().replace("super::", "self::")
                ));
            }
        }
        if let Some(first) = body.get_mut(first) {
            first.lead = format!("\n\n// [{}]\n{}", name.name(), first.lead.trim_start()).into();
        }
    }
    for module in kept {
        let own = items_of(module.body()).into_iter().filter(|item| !item.rest().at(1).is("super"));
        let inner = generated("\nuse super::*;")
            .into_iter()
            .chain(own.flat_map(|item| item.tokens.to_vec()));
        let first = body.len();
        body.extend(with_body(module.tokens, inner.collect()));
        body[first].lead = "\n\n".into();
    }
    with_body(library, [generated(&imports.into_iter().collect::<String>()), body].concat())
}

fn items_of(braces: Option<&Token>) -> Vec<Item<'_>> {
    items::all(braces.map_or(&[], Token::contents)).collect()
}

/// The item with `body` in its final braces.
fn with_body(item: &[Token], mut body: Vec<Token>) -> Vec<Token> {
    let (head, braces) = item.split_at(item.len() - 1);
    body.push(Token { lead: "\n".into(), ..Token::new(Kind::End, "") });
    [
        head,
        &[Token {
            lead: braces[0].lead.clone(),
            origin: braces[0].origin,
            ..Token::group("{", body)
        }],
    ]
    .concat()
}

/// What the root exports, and the types in the signatures of that.
fn public_names<'a>(
    root: &[Item<'a>],
    merged: impl Iterator<Item = &'a Item<'a>>,
) -> BTreeSet<&'a str> {
    let exports = root.iter().filter(|item| item.keyword == "use").map(|item| item.rest());
    let exported: BTreeSet<&str> = exports
        .flat_map(|rest| uses::leaves(&rest[1..rest.len() - 1]))
        .filter_map(|leaf| leaf.name)
        .collect();
    let mut public = exported.clone();
    for item in merged.filter(|item| exported.contains(item.name().name())) {
        let functions = if item.keyword == "impl" { items_of(item.body()) } else { vec![*item] };
        for function in functions
            .iter()
            .filter(|found| found.keyword == "fn" && found.tokens[found.after_attributes].is("pub"))
        {
            token::walk(&function.rest()[2..function.rest().len() - 1], &mut |list, i| {
                public.extend(
                    Some(list[i].name()).filter(|name| name.starts_with(char::is_uppercase)),
                );
            });
        }
    }
    public
}

/// Drops each `pub` that only let another module in, so that two pastes export no name twice, and
/// each plain `#[inline]`, which only let another crate in.
fn for_one_module(item: &Item, public: &BTreeSet<&str>) -> Vec<Token> {
    fn strip(tokens: &mut Vec<Token>, keeps_plain: bool) {
        for i in (0..tokens.len()).rev() {
            let is_restricted = tokens.at(i + 1).inner.at(0).is_any(&["crate", "super", "in"]);
            if tokens[i].is("pub") && (is_restricted || !keeps_plain) {
                token::replace(tokens, i..i + 1 + usize::from(is_restricted), Vec::new());
            } else if tokens[i].is("#")
                && matches!(tokens.at(i + 1).contents(), [only] if only.is("inline"))
            {
                token::replace(tokens, i..i + 2, Vec::new());
            } else {
                strip(&mut tokens[i].inner, keeps_plain);
            }
        }
    }
    let mut tokens = item.tokens.to_vec();
    strip(&mut tokens, public.contains(item.name().name()));
    tokens
}
