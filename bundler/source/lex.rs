//! Text to tokens, through proc-macro2's lexer, within limits that keep recursion safe.

use super::token::{Kind, Origin, Token};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::ops::Range;

const MAX_NESTING: usize = 256;
/// syn recurses on chains such as `- - - x` and `a + b + c`, which have no delimiters.
const MAX_CHAIN: usize = 10_000;

/// Longest first.
pub const OPERATORS: [&str; 25] = [
    "<<=", ">>=", "...", "..=", "::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "+=", "-=",
    "*=", "/=", "%=", "^=", "&=", "|=", "<<", ">>", "..", "<-",
];

pub struct SyntaxError {
    pub message: String,
    pub offset: usize,
}

/// Returns the tokens of `text`, with an `End`, and the same as syn wants them.
pub fn lex(text: &str, file: u32) -> Result<(Vec<Token>, TokenStream), SyntaxError> {
    let stream: TokenStream = text.parse().map_err(|error: proc_macro2::LexError| {
        let offset = error.span().byte_range().start;
        let message = match text.get(offset..).and_then(|rest| rest.chars().next()) {
            Some(c @ ('(' | '[' | '{')) => format!("this `{c}` is never closed"),
            Some(c @ (')' | ']' | '}')) => format!("this `{c}` does not match what is open"),
            Some(c) if !c.is_ascii() => format!("{c:?} (U+{:04X}) is not Rust", c as u32),
            _ => "unfinished or malformed string, character, number or comment".into(),
        };
        SyntaxError { message, offset }
    })?;
    let mut lexer = Lexer { text, file, position: 0 };
    Ok((lexer.list(stream.clone(), text.len(), 0, 0)?, stream))
}

/// Checks that `stream`, made from `text`, is a file of items.
pub fn parse(stream: TokenStream, text: &str) -> Result<syn::File, SyntaxError> {
    syn::parse2(stream).map_err(|error| {
        let range = error.span().byte_range();
        let offset = if range.is_empty() { text.trim_end().len() } else { range.start };
        SyntaxError { message: error.to_string(), offset }
    })
}

/// The tokens of code that the bundler wrote itself, with no `End`.
pub fn generated(code: &str) -> Vec<Token> {
    let mut tokens = lex(code, Origin::GENERATED.file).ok().expect("generated code lexes").0;
    tokens.pop();
    tokens
}

struct Lexer<'a> {
    text: &'a str,
    file: u32,
    position: usize,
}

impl Lexer<'_> {
    fn list(
        &mut self,
        stream: TokenStream,
        end: usize,
        depth: usize,
        outer_chain: usize,
    ) -> Result<Vec<Token>, SyntaxError> {
        let mut tokens: Vec<Token> = Vec::new();
        let mut chain = Chain::default();
        for tree in stream {
            let range = tree.span().byte_range();
            // The rest of an operator, a lifetime or a doc comment.
            if range.start < self.position {
                continue;
            }
            let rest = &self.text[range.start..];
            let mut token = match &tree {
                _ if rest.starts_with("//") || rest.starts_with("/*") => {
                    self.take(Kind::Doc, range)
                }
                TokenTree::Group(group) if group.delimiter() != Delimiter::None => {
                    self.take(Kind::Group, range.start..range.start + 1)
                }
                TokenTree::Literal(_) => self.take(Kind::Literal, range),
                TokenTree::Punct(_) => self.punctuation(range.start),
                _ => self.take(Kind::Ident, range),
            };
            let length = outer_chain + chain.add(tokens.last(), &token);
            if depth > MAX_NESTING || length > MAX_CHAIN {
                let message = format!(
                    "this is past the limit of {MAX_NESTING} nested brackets \
                     or {MAX_CHAIN} chained operators"
                );
                return Err(SyntaxError { message, offset: token.origin.offset as usize });
            }
            if let (TokenTree::Group(group), Kind::Group) = (&tree, token.kind) {
                let close = group.span().byte_range().end - 1;
                token.inner = self.list(group.stream(), close, depth + 1, length)?;
                self.position = close + 1;
            }
            match tokens.last_mut() {
                Some(last) if last.is("$") && token.is("crate") => {
                    (last.kind, last.text) = (Kind::Ident, "$crate".into());
                }
                _ => tokens.push(token),
            }
        }
        tokens.push(self.take(Kind::End, end..end));
        Ok(tokens)
    }

    fn punctuation(&mut self, start: usize) -> Token {
        let rest = &self.text[start..];
        if let Some(name) = rest.strip_prefix('\'') {
            let raw = if name.starts_with("r#") { 2 } else { 0 };
            let is_outside = |c: char| c.is_whitespace() || c.is_ascii_punctuation() && c != '_';
            let length = name[raw..].find(is_outside).unwrap_or(name.len() - raw);
            return self.take(Kind::Lifetime, start..start + 1 + raw + length);
        }
        let length = OPERATORS.iter().find(|&&operator| rest.starts_with(operator));
        self.take(Kind::Punct, start..start + length.map_or(1, |operator| operator.len()))
    }

    fn take(&mut self, kind: Kind, range: Range<usize>) -> Token {
        let lead = self.text[self.position..range.start].into();
        let origin = Origin { file: self.file, offset: range.start as u32 };
        self.position = range.end;
        Token { kind, text: self.text[range].into(), lead, origin, inner: Vec::new() }
    }
}

/// An upper bound on how deep a parser is within one list of tokens.
#[derive(Default)]
struct Chain {
    length: usize,
    /// The part that a comma may not end: generic arguments and closure parameters.
    open: usize,
}

impl Chain {
    fn add(&mut self, previous: Option<&Token>, token: &Token) -> usize {
        let starts_anew =
            (token.kind == Kind::Ident || token.is("#")) && !token.is_any(&["else", "as"]);
        if token.is_any(&[";", "=>"]) || starts_anew && previous.is_some_and(|last| last.is("{")) {
            *self = Chain::default();
        } else if token.is(",") {
            self.length = self.open;
        } else if token.kind != Kind::Literal && token.kind != Kind::Doc && !token.is_name() {
            self.length += 1;
            match token.text.as_str() {
                "<" | "|" => self.open = self.length,
                ">" | ">>" => self.open = self.open.saturating_sub(token.text.len()),
                _ => {}
            }
        }
        self.length
    }
}
