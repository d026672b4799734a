//! Finds where items begin and end in a list of tokens, also inside macros, where syn does not go.

use super::token::{Kind, Token, Tokens};
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Item<'a> {
    /// All of it, attributes included.
    pub tokens: &'a [Token],
    /// Where its visibility, or whatever follows the attributes, starts.
    pub after_attributes: usize,
    /// Where `fn`, `struct` or the like is; for a macro call, where its path starts.
    pub keyword_at: usize,
    /// `!` for a macro call.
    pub keyword: &'a str,
}

impl<'a> Item<'a> {
    /// From the keyword on.
    pub fn rest(&self) -> &'a [Token] {
        &self.tokens[self.keyword_at..]
    }

    pub fn name(&self) -> &'a Token {
        let rest = self.rest();
        rest.at(if self.keyword == "macro_rules" || rest.at(1).is("mut") { 2 } else { 1 })
    }

    /// The braces that end it, if they do.
    pub fn body(&self) -> Option<&'a Token> {
        self.tokens.last().filter(|last| last.is("{"))
    }

    /// What is inside those braces.
    pub fn contents(&self) -> &'a [Token] {
        self.body().map_or(&[], Token::contents)
    }

    pub fn attributes(&self) -> &'a [Token] {
        &self.tokens[..self.after_attributes]
    }

    pub fn attribute(&self, name: &str) -> Option<&'a [Token]> {
        let groups = self.attributes().iter().map(Token::contents);
        groups.into_iter().find(|contents| contents.at(0).is(name))
    }
}

/// The length of the doc comment or the attribute at `index`, or 0.
pub fn attribute_len(tokens: &[Token], index: usize) -> usize {
    let token = tokens.at(index);
    match token.kind {
        Kind::Doc => 1,
        _ if !token.is("#") => 0,
        _ if tokens.at(index + 1).is("[") => 2,
        _ if tokens.at(index + 1).is("!") && tokens.at(index + 2).is("[") => 3,
        _ => 0,
    }
}

/// Whether the attribute at `index` belongs to what encloses it.
pub fn is_inner_attribute(tokens: &[Token], index: usize) -> bool {
    let token = tokens.at(index);
    attribute_len(tokens, index) == 3 || token.kind == Kind::Doc && token.text[2..].starts_with('!')
}

pub fn skip_outer_attributes(tokens: &[Token], mut index: usize) -> usize {
    while attribute_len(tokens, index) > 0 && !is_inner_attribute(tokens, index) {
        index += attribute_len(tokens, index);
    }
    index
}

pub fn skip_inner_attributes(tokens: &[Token]) -> usize {
    let mut index = 0;
    while is_inner_attribute(tokens, index) {
        index += attribute_len(tokens, index);
    }
    index
}

/// Where the run of outer attributes that reaches `index` begins.
pub fn attributes_start(tokens: &[Token], mut index: usize) -> usize {
    loop {
        let len = if tokens.before(index, 1).kind == Kind::Doc { 1 } else { 2 };
        let is_attribute = index >= len && attribute_len(tokens, index - len) == len;
        if !is_attribute || is_inner_attribute(tokens, index - len) {
            return index;
        }
        index -= len;
    }
}

/// How a token changes the depth of angle brackets.
pub fn angle_step(token: &Token) -> isize {
    match token.text.as_str() {
        "<" | "<-" => 1,
        "<<" => 2,
        ">" | ">=" => -1,
        ">>" | ">>=" => -2,
        _ => 0,
    }
}

/// The first token from `start` that passes `test` outside all angle brackets.
pub fn find_outside_angles(
    tokens: &[Token],
    start: usize,
    test: impl Fn(usize) -> bool,
) -> Option<usize> {
    let mut depth = 0;
    (start..tokens.len()).find(|&index| {
        let is_found = depth <= 0 && test(index);
        depth += angle_step(&tokens[index]);
        is_found
    })
}

/// Where the path that starts at `start` ends.
pub fn path_end(tokens: &[Token], start: usize) -> usize {
    let mut index = start + usize::from(tokens.at(start).is("::"));
    if !tokens.at(index).is_name() {
        return start;
    }
    while tokens.at(index + 1).is("::") && tokens.at(index + 2).is_name() {
        index += 2;
    }
    index + 1
}

/// The item that `tokens` starts with.
pub fn item_at(tokens: &[Token]) -> Option<Item<'_>> {
    let after_attributes = skip_outer_attributes(tokens, 0);
    let mut at = after_attributes;
    if tokens.at(at).is("pub") {
        at += if tokens.at(at + 1).is("(") { 2 } else { 1 };
    }
    loop {
        let next = tokens.at(at + 1 + usize::from(tokens.at(at + 1).kind == Kind::Literal));
        at += match tokens.at(at).text.as_str() {
            "unsafe" | "async" | "default" | "auto" | "safe" if next.kind == Kind::Ident => 1,
            "const" if next.is_any(&["fn", "unsafe", "async", "extern"]) => 1,
            "extern" if next.is("fn") => 1 + usize::from(tokens[at + 1].kind == Kind::Literal),
            _ => break,
        };
    }
    let mut keyword = tokens.at(at).text.as_str();
    let is_named = tokens.at(at + 1).kind == Kind::Ident;
    let after_call = |group: usize| group + usize::from(tokens.at(group + 1).is(";"));
    let last = match keyword {
        "macro_rules" if tokens.is_definition(at) && at + 3 < tokens.len() => after_call(at + 3),
        "use" | "type" | "const" | "static" if is_named || keyword == "use" => {
            (at..tokens.len()).find(|&index| tokens[index].is(";"))?
        }
        "fn" | "struct" | "enum" | "union" | "trait" | "mod" | "impl" | "extern"
            if is_named || keyword == "impl" || keyword == "extern" =>
        {
            find_outside_angles(tokens, at, |index| tokens[index].is_any(&[";", "{"]))?
        }
        _ => {
            let end = path_end(tokens, at);
            keyword = "!";
            (end > at && tokens.is_call(end - 1)).then(|| after_call(end + 1))?
        }
    };
    Some(Item { tokens: &tokens[..=last], after_attributes, keyword_at: at, keyword })
}

/// The items of a module, an impl or a trait. Tokens that are no item come one by one as `None`.
pub fn split(tokens: &[Token]) -> impl Iterator<Item = (Range<usize>, Option<Item<'_>>)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let item = item_at(tokens.get(start..).filter(|rest| !rest.is_empty())?);
        let len = item.map_or(attribute_len(tokens, start).max(1), |item| item.tokens.len());
        start += len;
        Some((start - len..start, item))
    })
}

/// The same without the tokens that are no item.
pub fn all(tokens: &[Token]) -> impl Iterator<Item = Item<'_>> {
    split(tokens).filter_map(|(_, item)| item)
}

/// The names of a path, after its leading `::` if it has one.
pub fn segments(path: &[Token]) -> Vec<&Token> {
    let is_segment =
        |(i, token): &(usize, &Token)| token.kind == Kind::Ident || *i == 0 && token.is("::");
    path.iter().enumerate().filter(is_segment).map(|(_, token)| token).collect()
}
