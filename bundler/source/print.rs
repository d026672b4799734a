//! Tokens to text: as they were written, or with no more space than they need.

use super::lex::OPERATORS;
use super::token::{Kind, Origin, Token, Tokens, any, walk};
use rustc_hash::FxHashSet;

/// Minified lines stop growing here, as some judges and editors choke on very long ones.
const MINIFIED_LINE: usize = 1000;

#[derive(Default)]
pub struct Printer {
    pub text: String,
    /// Where each token landed in `text`, ascending.
    pub origins: Vec<(usize, Origin)>,
    last: Option<(Kind, usize)>,
    line_start: usize,
    /// Macros that turn their arguments into strings, spaces included.
    quoting: FxHashSet<String>,
}

pub fn to_text(tokens: &[Token]) -> String {
    let mut printer = Printer::default();
    printer.readable(tokens);
    printer.text
}

impl Printer {
    /// Learns which of `program`'s macros can see the spaces in their arguments.
    pub fn protect_stringified(&mut self, program: &[&[Token]]) {
        let (mut definitions, mut aliases) = (Vec::new(), Vec::new());
        for tokens in program {
            walk(tokens, &mut |list, i| {
                if list.is_definition(i) {
                    definitions.push((list.at(i + 2).name(), &list.at(i + 3).inner));
                } else if list[i].is("as") {
                    aliases.push((list.before(i, 1).name(), list.at(i + 1).name()));
                }
            });
        }
        self.quoting.insert("stringify".into());
        loop {
            let quotes =
                |list: &[Token], i: usize| list.is_call(i) && self.quoting.contains(list[i].name());
            let callers =
                definitions.iter().filter(|(_, body)| any(body, &quotes)).map(|found| found.0);
            let renamed =
                aliases.iter().filter(|(old, _)| self.quoting.contains(*old)).map(|alias| alias.1);
            let new: Vec<String> = callers
                .chain(renamed)
                .filter(|name| !self.quoting.contains(*name))
                .map(Into::into)
                .collect();
            if new.is_empty() {
                return;
            }
            self.quoting.extend(new);
        }
    }

    /// Appends text that is not tokens, such as a comment. It should end its line.
    pub fn raw(&mut self, text: &str) {
        if !text.is_empty() {
            self.text.push_str(text);
            self.last = None;
            self.line_start = self.text.len();
        }
    }

    pub fn end_line(&mut self) {
        self.text.truncate(self.text.trim_end_matches([' ', '\t']).len());
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.raw("\n");
        }
    }

    pub fn readable(&mut self, tokens: &[Token]) {
        for token in tokens {
            if !token.lead.starts_with('\n') {
                self.close_line_comment();
            }
            self.raw(&token.lead);
            self.token(token, Self::readable);
        }
    }

    pub fn minified(&mut self, tokens: &[Token]) {
        for (i, token) in tokens.iter().enumerate() {
            let is_quoted = tokens.before(i, 1).is("!")
                && self.quoting.contains(tokens.before(i, 2).name())
                || tokens.is_macro_group(i) && self.quoting.contains(tokens.before(i, 1).name());
            // `1.` would be a float.
            if token.is(".")
                && tokens.before(i, 1).kind == Kind::Literal
                && tokens.at(i + 1).kind != Kind::Ident
            {
                self.raw(" ");
            }
            self.token(token, if is_quoted { Self::spaced } else { Self::minified });
            if self.text.len() - self.line_start > MINIFIED_LINE && token.is_any(&[";", "{", ","]) {
                self.raw("\n");
            }
        }
    }

    /// One space wherever the source had any.
    fn spaced(&mut self, tokens: &[Token]) {
        for token in tokens {
            self.close_line_comment();
            self.raw(if token.lead.is_empty() { "" } else { " " });
            self.token(token, Self::spaced);
        }
    }

    fn token(&mut self, token: &Token, inner: fn(&mut Self, &[Token])) {
        match token.kind {
            Kind::End => {}
            Kind::Fragment if token.text != "expr" || token.inner.len() == 1 => {
                inner(self, &token.inner)
            }
            Kind::Fragment | Kind::Group => {
                let is_group = token.kind == Kind::Group;
                self.push(Kind::Group, if is_group { &token.text } else { "(" }, token.origin);
                inner(self, &token.inner);
                let origin = token.inner.last().map_or(token.origin, |end| end.origin);
                self.push(Kind::Group, if is_group { token.closer() } else { ")" }, origin);
            }
            kind => self.push(kind, &token.text, token.origin),
        }
    }

    fn close_line_comment(&mut self) {
        if self
            .last
            .is_some_and(|(kind, start)| kind == Kind::Doc && self.text[start..].starts_with("//"))
        {
            self.raw("\n");
        }
    }

    fn push(&mut self, kind: Kind, text: &str, origin: Origin) {
        self.close_line_comment();
        if self.last.is_some_and(|(last, start)| fuses(last, &self.text[start..], kind, text)) {
            self.text.push(' ');
        }
        self.last = Some((kind, self.text.len()));
        self.origins.push((self.text.len(), origin));
        self.text.push_str(text);
    }
}

/// Whether two tokens would read differently with nothing between them.
fn fuses(left_kind: Kind, left: &str, right_kind: Kind, right: &str) -> bool {
    let is_word = |kind| matches!(kind, Kind::Ident | Kind::Lifetime | Kind::Literal);
    match (left_kind, right_kind) {
        _ if left == "#" => right == "#" || right.starts_with('"'),
        (_, Kind::Punct) if is_word(left_kind) => {
            right == "#" || left.ends_with('.') && right.starts_with('.')
        }
        (Kind::Punct, Kind::Punct | Kind::Doc) => {
            let joined = format!("{left}{}", &right[..1]);
            ["//", "/*"].iter().chain(&OPERATORS).any(|longer| longer.starts_with(&joined))
        }
        _ => is_word(left_kind) && is_word(right_kind),
    }
}
