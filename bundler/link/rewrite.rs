//! Copies one crate's tree, with the plan's removals and replacements.

use super::{attributes, notices};
use crate::project::Project;
use crate::prune::Plan;
use crate::source::items::{attribute_len, skip_inner_attributes};
use crate::source::lex::generated;
use crate::source::token::{self, Kind, Token, Tokens, any};
use crate::source::{Sources, uses};

/// What the prelude gained in edition 2021: each trait, its method, and its module.
const PRELUDE_2021: [[&str; 3]; 3] = [
    ["TryFrom", "try_from", "convert"],
    ["TryInto", "try_into", "convert"],
    ["FromIterator", "from_iter", "iter"],
];

pub struct Rewriter<'a> {
    pub project: &'a Project,
    pub plan: &'a Plan,
    pub sources: &'a Sources,
    pub krate: usize,
}

#[derive(Clone, Copy, Default)]
struct Position {
    is_root: bool,
    /// How many modules down it is. Not known inside a macro.
    depth: Option<usize>,
    /// A macro may match its arguments' attributes, so those stay.
    in_arguments: bool,
}

impl Rewriter<'_> {
    pub fn root(&self, tokens: &[Token]) -> Vec<Token> {
        let mut copy =
            self.list(tokens, Position { is_root: true, depth: Some(0), in_arguments: false });
        self.extend_prelude(&mut copy);
        copy
    }

    fn is_library(&self) -> bool {
        self.krate != self.project.user()
    }

    fn list(&self, tokens: &[Token], position: Position) -> Vec<Token> {
        let (mut copy, mut i): (Vec<Token>, usize) = (Vec::with_capacity(tokens.len()), 0);
        // The space before something that was dropped, which the next token takes over.
        let mut inherited: Option<String> = None;
        while let Some(token) = tokens.get(i) {
            let attribute = attribute_len(tokens, i);
            let is_strippable = attribute > 0 && self.is_library() && !position.in_arguments;
            if let Some(len) = self.plan.dead_items.get(&token.key()) {
                i += len;
                continue;
            }
            let (new, len) = if is_strippable
                && attributes::is_needless(tokens, i, attribute, position.is_root)
            {
                (Vec::new(), attribute)
            } else {
                self.token(tokens, i, position)
            };
            let lead = match (inherited.take(), token.lead.trim_start()) {
                (Some(lead), "") if token.kind == Kind::End && lead.trim().is_empty() => {
                    token.lead.to_string()
                }
                (Some(lead), comments) => lead + comments,
                (None, _) => token.lead.to_string(),
            };
            let first = copy.len();
            copy.extend(new);
            match copy.get_mut(first) {
                Some(token) if self.is_library() => token.lead = tidy(lead, first == 0).into(),
                Some(token) => token.lead = lead.into(),
                None => inherited = Some(lead),
            }
            i += len;
        }
        cut_dead_leaves(&mut copy);
        copy
    }

    /// What the token at `i` becomes, and how many tokens that stands for.
    fn token(&self, tokens: &[Token], i: usize, position: Position) -> (Vec<Token>, usize) {
        let (token, plan) = (&tokens[i], self.plan);
        let spelled = |code: &str| {
            generated(code).into_iter().map(|new| Token { origin: token.origin, ..new }).collect()
        };
        if token.is("pub")
            && let [keyword] = tokens.at(i + 1).contents()
            && keyword.is("crate")
            && tokens[i + 1].is("(")
        {
            // Wider visibility could change which method or glob import a name means elsewhere.
            match (self.path_for(keyword).as_deref(), position.depth) {
                (None | Some("crate"), _) => {}
                (Some(_), Some(0)) => return (Vec::new(), 2),
                (Some(_), Some(1)) => return (spelled("pub(super)"), 2),
                (Some(path), _) => return (spelled(&format!("pub(in {path})")), 2),
            }
        }
        if plan.dead_leaves.contains(&token.key()) {
            return (vec![Token::new(Kind::Punct, "")], 1);
        }
        if let Some(code) = self.path_for(token) {
            return (spelled(&code), 1);
        }
        if self.is_library()
            && token.is("[")
            && token.inner.at(0).is("macro_export")
            && position.depth.is_some()
        {
            return (spelled("[macro_export]"), 1);
        }
        let is_module = token.is("{") && tokens.before(i, 2).is("mod");
        let is_call = i >= 2 && tokens.is_call(i - 2);
        let inside = Position {
            is_root: false,
            depth: position
                .depth
                .filter(|_| !tokens.is_macro_group(i))
                .map(|depth| depth + usize::from(is_module)),
            in_arguments: position.in_arguments || is_call,
        };
        let is_quoted = is_call && tokens[i - 2].is("stringify");
        let mut inner = if is_quoted || token.inner.is_empty() {
            token.inner.clone()
        } else {
            self.list(&token.inner, inside)
        };
        if is_module && inside.depth.is_some() {
            self.extend_prelude(&mut inner);
        }
        (vec![Token { inner, text: token.text.clone(), lead: Default::default(), ..*token }], 1)
    }

    fn path_for(&self, token: &Token) -> Option<String> {
        if let Some(code) = self.plan.replacements.get(&token.key()) {
            return Some(code.clone());
        }
        let krate = match (token.kind, token.text.as_str()) {
            (Kind::Ident, "crate") => self.krate,
            (Kind::Ident, "$crate") => {
                self.sources.file(token.origin).map_or(self.krate, |file| file.krate)
            }
            _ => return None,
        };
        (krate != self.project.user()).then(|| format!("crate::{}", self.plan.modules[krate]))
    }

    /// Imports what a module got from its edition's prelude, and the bundle's lacks.
    fn extend_prelude(&self, module: &mut Vec<Token>) {
        if self.project.edition >= 2021 || self.project.crates[self.krate].edition < Some(2021) {
            return;
        }
        for [name, method, home] in PRELUDE_2021 {
            let declares = |item: &[Token]| {
                item.iter().any(|token| token.is_any(&["use", "trait"]))
                    && any(item, &|list, i| list[i].is(name))
                    && item.iter().all(|token| !token.is_any(&["fn", "impl", "mod"]))
            };
            let is_declared =
                crate::source::items::split(module).any(|(range, _)| declares(&module[range]));
            if !is_declared && any(module, &|list, i| list[i].is_any(&[name, method])) {
                let start = skip_inner_attributes(module);
                module.splice(start..start, generated(&format!("\nuse ::std::{home}::{name};")));
            }
        }
    }
}

/// Rebuilds each `use` that has a leaf marked by an empty token.
fn cut_dead_leaves(tokens: &mut Vec<Token>) {
    let is_dead = |token: &Token| token.kind == Kind::Punct && token.text.is_empty();
    for start in (1..tokens.len()).rev() {
        if tokens[start - 1].is("use")
            && let Some(len) = tokens[start..].iter().position(|token| token.is(";"))
            && any(&tokens[start..start + len], &|list, i| is_dead(&list[i]))
        {
            let kept = uses::without(&tokens[start..start + len], &is_dead);
            token::replace(tokens, start..start + len, kept);
        }
    }
}

/// Closes the gaps that removed code leaves, and indents with tabs, which cost fewer bytes.
fn tidy(lead: String, is_first: bool) -> String {
    if !lead.contains('\n') {
        return lead;
    }
    // A notice is printed once, above the library.
    let kept = if is_first && notices::is_notice(&lead) {
        &lead[lead.rfind('\n').filter(|_| !lead.contains("/*")).unwrap_or(0)..]
    } else {
        &lead
    };
    let mut lines: Vec<String> = Vec::new();
    let count = kept.matches('\n').count();
    for (i, line) in kept.split('\n').enumerate() {
        let is_gap = i > 0 && i < count && line.trim().is_empty();
        if !is_gap
            || !(is_first && lines.len() == 1
                || lines.len() > 1 && lines.last().is_some_and(String::is_empty))
        {
            let spaces = if i == 0 { 0 } else { line.len() - line.trim_start_matches(' ').len() };
            lines.push(if is_gap {
                String::new()
            } else {
                "\t".repeat(spaces / 4) + &line[spaces / 4 * 4..]
            });
        }
    }
    lines.join("\n")
}
