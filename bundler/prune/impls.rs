//! Reads from an impl's header what must be in use for the impl to matter.

use super::index::{End, Index, NodeId, Role, ScopeId};
use crate::source::items::{self, Item, angle_step, find_outside_angles};
use crate::source::token::{self, Kind, Token, Tokens};

const MAX_ALIAS_DEPTH: usize = 16;

pub struct Needs {
    /// From each list, one must be live.
    pub all_of: Vec<Vec<NodeId>>,
    /// `None` for an inherent impl, and empty for a trait that is not bundled.
    pub traits: Option<Vec<NodeId>>,
}

impl<'a> Index<'a> {
    pub fn needs(&self, id: NodeId) -> Needs {
        let (header, scope) = (self.nodes[id].item.rest(), self.nodes[id].place.scope);
        let start = after_generics(header, 1);
        let generics = &header[1..start];
        let find = |from, test: &dyn Fn(usize) -> bool| find_outside_angles(header, from, test);
        let end = find(start, &|i| header[i].is_any(&["where", "{", ";"])).unwrap_or(header.len());
        let split =
            find(start, &|i| header[i].is("for") && !is_binder(header, i)).filter(|&i| i < end);
        let implementor =
            self.heads(&header[split.map_or(start, |i| i + 1)..end], generics, scope, 0);
        let Some(split) = split else {
            return Needs { all_of: Vec::from_iter(implementor), traits: None };
        };

        let trait_path = &header[start..split];
        let traits = self.heads(trait_path, &[], scope, 0);
        let mut all_of: Vec<Vec<NodeId>> = traits.iter().cloned().chain(implementor).collect();
        let path_end = items::path_end(trait_path, 0);
        if traits.is_none()
            && trait_path.before(path_end, 1).is("From")
            && path_end < trait_path.len()
        {
            all_of.extend(self.heads(&trait_path[path_end + 1..], generics, scope, 0));
        }
        if all_of.is_empty() {
            // The orphan rule puts a bundled type somewhere among the arguments.
            let mut types = Vec::new();
            token::walk(&header[start..end], &mut |list, i| {
                if list[i].is_name() && !list.before(i, 1).is("::") {
                    types.extend(self.heads(&list[i..], generics, scope, 0).into_iter().flatten());
                }
            });
            all_of.extend((!types.is_empty()).then_some(types));
        }
        Needs { all_of, traits: Some(traits.unwrap_or_default()) }
    }

    /// The bundled types or traits that a type is, behind references and aliases, if that is sure.
    fn heads(
        &self,
        mut tokens: &'a [Token],
        generics: &[Token],
        scope: ScopeId,
        depth: usize,
    ) -> Option<Vec<NodeId>> {
        loop {
            tokens = match tokens.at(0) {
                first if first.kind == Kind::Fragment && !tokens.at(1).is("::") => &first.inner,
                first
                    if first.kind == Kind::Lifetime || first.is_any(&["&", "&&", "mut", "dyn"]) =>
                {
                    &tokens[1..]
                }
                _ => break,
            };
        }
        let end = items::path_end(tokens, 0);
        let is_parameter = |i: usize| {
            generics[i].is(&tokens[0].text) && generics.before(i, 1).is_any(&["<", ",", "const"])
        };
        if end == 0
            || tokens.at(end).is("!")
            || depth > MAX_ALIAS_DEPTH
            || (0..generics.len()).any(is_parameter)
        {
            return None;
        }
        let mut heads = Vec::new();
        for end in self.follow(scope, &items::segments(&tokens[..end]), None).ends {
            match end {
                End::Node(id) if self.nodes[id].item.keyword == "type" => {
                    let (alias, scope) = (self.nodes[id].item.rest(), self.nodes[id].place.scope);
                    let equals = find_outside_angles(alias, 0, |i| alias[i].is("="))?;
                    heads.extend(self.heads(
                        &alias[equals + 1..],
                        &alias[2..equals],
                        scope,
                        depth + 1,
                    )?);
                }
                End::Node(id) if self.is_type(end) => heads.push(id),
                End::Foreign { .. } => return None,
                _ => {}
            }
        }
        (!heads.is_empty()).then_some(heads)
    }

    /// Whether it has an effect even if nothing names it.
    pub fn acts_unnamed(&self, id: NodeId) -> bool {
        let (node, linked) = (
            &self.nodes[id],
            ["no_mangle", "export_name", "used", "global_allocator", "link_section"],
        );
        let attributes = node.item.attributes();
        let is_linked = token::any(attributes, &|list, i| list[i].is_any(&linked));
        match node.role {
            Role::Opaque => true,
            Role::Value | Role::Member => is_linked || has_outward_impl(&node.item),
            _ => false,
        }
    }
}

/// Where the generic parameters that may start at `start` end.
fn after_generics(tokens: &[Token], start: usize) -> usize {
    let mut depth = 0;
    let closes = |i: &usize| {
        depth += angle_step(&tokens[*i]);
        depth <= 0
    };
    if tokens.at(start).is("<") {
        (start..tokens.len()).find(closes).map_or(start, |i| i + 1)
    } else {
        start
    }
}

/// Whether the `for` at `index` starts `for<'a>`.
fn is_binder(tokens: &[Token], index: usize) -> bool {
    tokens.at(index + 1).is("<") && tokens.at(index + 2).kind == Kind::Lifetime
}

/// Whether a function or constant holds an impl that code outside it can use.
fn has_outward_impl(item: &Item) -> bool {
    let (mut own_names, mut headers) = (Vec::new(), Vec::new());
    token::walk(item.rest(), &mut |list, i| {
        if list[i].is_any(&["struct", "enum", "union", "trait"]) {
            own_names.push(list.at(i + 1).name());
        } else if list[i].is("impl") && (i == 0 || list[i - 1].is_any(&[";", "{", "[", "unsafe"])) {
            headers.extend(
                items::item_at(&list[i..])
                    .filter(|found| found.body().is_some())
                    .map(|found| found.tokens),
            );
        }
    });
    headers.iter().any(|header| !header.iter().any(|token| own_names.contains(&token.name())))
}
