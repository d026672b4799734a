//! The token tree that every pass works on.

use smol_str::SmolStr;
use std::ops::Range;

/// A byte in a source file.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Origin {
    pub file: u32,
    pub offset: u32,
}

impl Origin {
    pub const GENERATED: Origin = Origin { file: u32::MAX, offset: 0 };
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    /// Also keywords and `$crate`.
    Ident,
    Lifetime,
    Literal,
    /// A whole operator, such as `::` or `>>=`.
    Punct,
    Doc,
    /// Its text is the opening delimiter, and it ends in an `End`.
    Group,
    /// What a macro matched as one piece. Its text is the specifier, such as `ty`.
    Fragment,
    /// Empty. It holds the comments before a closing delimiter or the end of a file.
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: SmolStr,
    /// The white space and plain comments before it.
    pub lead: SmolStr,
    pub origin: Origin,
    pub inner: Vec<Token>,
}

static END: Token = Token {
    kind: Kind::End,
    text: SmolStr::new_static(""),
    lead: SmolStr::new_static(""),
    origin: Origin::GENERATED,
    inner: Vec::new(),
};

const KEYWORDS: [&str; 33] = [
    "as", "async", "await", "break", "const", "continue", "dyn", "else", "enum", "extern", "fn",
    "for", "if", "impl", "in", "let", "loop", "match", "mod", "move", "mut", "pub", "ref",
    "return", "static", "struct", "trait", "type", "unsafe", "use", "where", "while", "yield",
];

/// Tells one token of a tree from all others, for as long as the tree is not changed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(usize);

impl Token {
    pub fn key(&self) -> Key {
        Key(std::ptr::from_ref(self).addr())
    }

    pub fn new(kind: Kind, text: &str) -> Self {
        Token { kind, text: text.into(), ..END.clone() }
    }

    pub fn group(opener: &str, inner: Vec<Token>) -> Self {
        Token { inner, ..Token::new(Kind::Group, opener) }
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == text && self.kind != Kind::Fragment
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    /// Whether it can be a segment of a path.
    pub fn is_name(&self) -> bool {
        self.kind == Kind::Ident && !KEYWORDS.contains(&self.text.as_str())
    }

    /// Its text, without the `r#` of a raw identifier.
    pub fn name(&self) -> &str {
        self.text.strip_prefix("r#").unwrap_or(&self.text)
    }

    /// The value of a string literal.
    pub fn string(&self) -> Option<String> {
        let is_string = self.kind == Kind::Literal && self.text.starts_with(['"', 'r']);
        Some(syn::parse_str::<syn::LitStr>(is_string.then_some(&self.text)?).ok()?.value())
    }

    /// The contents of a group, without its `End`.
    pub fn contents(&self) -> &[Token] {
        without_end(&self.inner)
    }

    pub fn closer(&self) -> &'static str {
        match self.text.as_str() {
            "(" => ")",
            "[" => "]",
            _ => "}",
        }
    }
}

pub fn without_end(tokens: &[Token]) -> &[Token] {
    match tokens {
        [rest @ .., last] if last.kind == Kind::End => rest,
        _ => tokens,
    }
}

pub trait Tokens {
    /// The token at `index`, or an `End` outside the list.
    fn at(&self, index: usize) -> &Token;
    /// The token `distance` before `index`, or an `End`.
    fn before(&self, index: usize, distance: usize) -> &Token {
        self.at(index.wrapping_sub(distance))
    }
    /// Whether `name!(...)` starts at `index`.
    fn is_call(&self, index: usize) -> bool {
        self.at(index + 1).is("!")
            && self.at(index + 2).kind == Kind::Group
            && self.at(index).is_name()
    }
    /// Whether `macro_rules! name {...}` starts at `index`.
    fn is_definition(&self, index: usize) -> bool {
        self.at(index).is("macro_rules") && self.at(index + 1).is("!")
    }
    /// Whether the group at `index` holds a macro's arguments or rules.
    fn is_macro_group(&self, index: usize) -> bool {
        index >= 2 && self.is_call(index - 2) || index >= 3 && self.is_definition(index - 3)
    }
}

impl Tokens for [Token] {
    fn at(&self, index: usize) -> &Token {
        self.get(index).unwrap_or(&END)
    }
}

/// Calls `visit` with every list in the tree and each index in it, in source order.
pub fn walk<'a>(tokens: &'a [Token], visit: &mut impl FnMut(&'a [Token], usize)) {
    for (index, token) in tokens.iter().enumerate() {
        visit(tokens, index);
        walk(&token.inner, visit);
    }
}

pub fn any(tokens: &[Token], test: &impl Fn(&[Token], usize) -> bool) -> bool {
    (0..tokens.len()).any(|index| test(tokens, index) || any(&tokens[index].inner, test))
}

/// Puts `new` in the place of a nonempty `range`, after the same white space and comments.
pub fn replace(tokens: &mut Vec<Token>, range: Range<usize>, mut new: Vec<Token>) {
    let lead = std::mem::take(&mut tokens[range.start].lead);
    if let Some(first) = new.first_mut() {
        first.lead = lead;
    } else if let Some(next) = tokens.get_mut(range.end) {
        next.lead = match next.lead.trim_start() {
            "" if next.kind == Kind::End && lead.trim().is_empty() => next.lead.clone(),
            comments => format!("{lead}{comments}").into(),
        };
    }
    tokens.splice(range, new);
}
