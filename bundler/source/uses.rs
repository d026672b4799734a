//! `use` trees: reading their leaves, and cutting some off.

use super::items::segments;
use super::token::{Kind, Token, Tokens, without_end};

/// One name or glob that a `use` brings in.
#[derive(Clone)]
pub struct Leaf<'a> {
    /// Starts with the `::` token if the path does. A final `self` is left out.
    pub path: Vec<&'a Token>,
    /// `None` for a glob.
    pub name: Option<&'a str>,
    /// The leaf's own token: its last segment, `self` or `*`.
    pub token: &'a Token,
    pub is_renamed: bool,
}

/// The leaves of `tree`: what stands between `use` and `;`.
pub fn leaves(tree: &[Token]) -> Vec<Leaf<'_>> {
    let mut found = Vec::new();
    collect(tree, Vec::new(), &mut found);
    found
}

fn collect<'a>(tree: &'a [Token], mut path: Vec<&'a Token>, found: &mut Vec<Leaf<'a>>) {
    let (tree, rename) = split_rename(tree);
    let Some(token) = tree.last() else { return };
    path.extend(segments(tree));
    if token.is("{") {
        for branch in token.contents().split(|token| token.is(",")) {
            collect(branch, path.clone(), found);
        }
        return;
    }
    if token.is("self") && path.len() > 1 {
        path.pop();
    }
    let name = rename.or(path.last().copied()).filter(|_| !token.is("*")).map(Token::name);
    found.push(Leaf { path, name, token, is_renamed: rename.is_some() });
}

fn split_rename(tree: &[Token]) -> (&[Token], Option<&Token>) {
    match tree {
        [path @ .., keyword, name] if keyword.is("as") => (path, Some(name)),
        _ => (tree, None),
    }
}

/// `tree` without the leaves that `is_dead` picks; empty if none is left.
pub fn without(tree: &[Token], is_dead: &impl Fn(&Token) -> bool) -> Vec<Token> {
    let Some(last) = split_rename(tree).0.last() else { return Vec::new() };
    if !last.is("{") {
        return if is_dead(last) { Vec::new() } else { tree.to_vec() };
    }
    let branches =
        last.contents().split(|token| token.is(",")).map(|branch| without(branch, is_dead));
    let mut branches: Vec<Vec<Token>> = branches.filter(|branch| !branch.is_empty()).collect();
    for (i, branch) in branches.iter_mut().enumerate() {
        branch[0].lead = if i == 0 { "" } else { " " }.into();
    }
    let mut kept = tree[..tree.len() - 1].to_vec();
    match &branches[..] {
        [] => return Vec::new(),
        [only] if !only.at(0).is("self") => kept.extend_from_slice(without_end(only)),
        _ => kept.push(Token::group("{", branches.join(&Token::new(Kind::Punct, ",")))),
    }
    kept[0].lead = tree[0].lead.clone();
    kept
}
