//! Follows paths through scopes, imports and globs.
//!
//! Namespaces are told apart only where a path goes on, so one name may have several ends.

use super::foreign;
use super::index::{End, Index, NodeId, Role, ScopeId};
use crate::project::Dependency;
use crate::source::token::{Token, Tokens};
use rustc_hash::FxHashMap;

/// Each round follows one more link of a chain of imports that runs against the order of the text.
const MAX_ROUNDS: usize = 1000;

#[derive(Default)]
pub struct Found<'a> {
    /// Every item and import on the way.
    pub nodes: Vec<NodeId>,
    pub ends: Vec<End>,
    /// What the first name means, where that will not be so in the bundle.
    pub head: Option<Head<'a>>,
    /// The segments that are not items of a module: methods, variants and the like.
    pub members: Vec<&'a Token>,
    /// A segment that a module does not have.
    pub missing: Option<(&'a Token, ScopeId)>,
}

#[derive(Clone, Copy)]
pub enum Head<'a> {
    Crate(usize),
    /// An item in this crate's root.
    Inside(usize),
    Provided(&'a str),
    Exported(NodeId),
}

struct Query<'q, 'a> {
    name: &'q str,
    from: ScopeId,
    accepts: &'q dyn Fn(NodeId) -> bool,
    /// The import that is being resolved, which cannot see itself.
    skip: Option<NodeId>,
    seen: FxHashMap<ScopeId, bool>,
    found: Found<'a>,
}

impl<'a> Index<'a> {
    pub fn resolve_imports(&mut self, first: NodeId) {
        let is_import =
            |&id: &NodeId| matches!(self.nodes[id].role, Role::Import | Role::ExternCrate);
        let imports: Vec<NodeId> = (first..self.nodes.len()).filter(is_import).collect();
        for _ in 0..MAX_ROUNDS {
            let mut has_changed = false;
            for &id in &imports {
                let ends = self.follow_import(id).ends;
                has_changed |= ends != self.nodes[id].ends;
                self.nodes[id].ends = ends;
            }
            if !has_changed {
                return;
            }
        }
    }

    pub fn follow_import(&self, id: NodeId) -> Found<'a> {
        let node = &self.nodes[id];
        let Some(leaf) = &node.leaf else {
            let (name, krate) = (node.item.rest().at(2), self.crate_of(id));
            let own = || Found {
                ends: vec![End::Module(krate)],
                head: Some(Head::Crate(krate)),
                ..Found::default()
            };
            return if name.is("self") {
                own()
            } else {
                self.dependency(krate, name.name()).unwrap_or_default()
            };
        };
        let mut found = self.follow(node.place.scope, &leaf.path, Some(id));
        if let [name] = leaf.path[..] {
            self.add_textual_macros(name.name(), node.place.scope, node.place.position, &mut found);
        }
        found
    }

    pub fn follow(&self, scope: ScopeId, path: &[&'a Token], import: Option<NodeId>) -> Found<'a> {
        let is_global = path.first().is_some_and(|first| first.is("::"));
        let [first, rest @ ..] = &path[usize::from(is_global)..] else { return Found::default() };
        let mut found = self.start(scope, first, is_global, !rest.is_empty(), import);
        for (i, &segment) in rest.iter().enumerate() {
            let ends = std::mem::take(&mut found.ends);
            if ends.iter().all(|end| matches!(end, End::Module(_))) && !ends.is_empty() {
                found.missing = None;
            } else {
                found.members.push(segment);
            }
            for &end in &ends {
                match end {
                    End::Module(module) if segment.is("super") => {
                        found.ends.push(End::Module(self.outer_module(module)));
                    }
                    End::Module(module) => {
                        let accepts = |id| i + 1 == rest.len() || self.may_be_type(id);
                        let next = self.look_in([module], segment.name(), &accepts, import);
                        found.nodes.extend(next.nodes);
                        found.ends.extend(next.ends);
                    }
                    End::Foreign { .. } => {
                        found.ends.push(End::Foreign { may_be_trait: foreign::may_be_trait(path) });
                    }
                    // A variant or an associated item.
                    End::Node(_) => found.ends.push(End::Foreign { may_be_trait: false }),
                    End::Unknown if ends.len() == 1 => found.ends.push(end),
                    End::Unknown => {}
                }
            }
            if let (&[End::Module(module)], []) = (&ends[..], &found.ends[..]) {
                found.missing = Some((segment, module));
            }
            dedup(&mut found.ends);
        }
        found
    }

    /// What the first segment of a path means.
    fn start(
        &self,
        scope: ScopeId,
        first: &'a Token,
        is_global: bool,
        goes_on: bool,
        import: Option<NodeId>,
    ) -> Found<'a> {
        let (krate, name) = (self.scopes[scope].krate, first.name());
        let module = |module| Found { ends: vec![End::Module(module)], ..Found::default() };
        match name {
            "crate" => return module(krate),
            "$crate" => {
                return module(self.sources.file(first.origin).map_or(krate, |file| file.krate));
            }
            "self" => return module(self.module_of(scope)),
            "super" => return module(self.outer_module(self.module_of(scope))),
            _ => {}
        }
        let accepts = |id| !goes_on || self.may_be_type(id);
        let in_root = || Found {
            head: Some(Head::Inside(krate)),
            ..self.look_in([krate], name, &accepts, import)
        };
        let edition = self.project.crates[krate].edition;
        let starts_at_root = is_global || import.is_some();
        if starts_at_root && edition == Some(2015) {
            let found = in_root();
            if found.ends.iter().any(|&end| end != End::Unknown) {
                return found;
            }
        }
        let mut found = if is_global {
            Found::default()
        } else {
            self.look_around(scope, name, &accepts, import)
        };
        if (goes_on || import.is_some()) && !found.ends.iter().any(|&end| self.is_type(end)) {
            if let Some(outside) = self.extern_prelude(krate, name) {
                found.ends.retain(|&end| end != End::Unknown);
                found.ends.extend(outside.ends);
                found.head = outside.head;
            } else if starts_at_root && edition.is_none() && found.ends.is_empty() {
                return in_root();
            }
        }
        found
    }

    fn extern_prelude(&self, krate: usize, name: &str) -> Option<Found<'a>> {
        let mut in_root = self.scopes[krate].names.get(name).into_iter().flatten();
        match in_root.find(|&&id| self.nodes[id].role == Role::ExternCrate) {
            Some(&id) => Some(self.follow_import(id)),
            None => self.dependency(krate, name),
        }
    }

    fn dependency(&self, krate: usize, name: &str) -> Option<Found<'a>> {
        let foreign = End::Foreign { may_be_trait: false };
        let (end, head) = match (self.project.crates[krate].dependencies.get(name), name) {
            (Some(&Dependency::Bundled(other)), _) => (End::Module(other), Head::Crate(other)),
            (Some(Dependency::Provided(real)), _) => (foreign, Head::Provided(real)),
            (None, "core") => (foreign, Head::Provided("core")),
            // `alloc` needs a declaration in the root, and std has all of it.
            (None, "std" | "alloc") => (foreign, Head::Provided("std")),
            (None, _) => return None,
        };
        Some(Found { ends: vec![end], head: Some(head), ..Found::default() })
    }

    fn outer_module(&self, module: ScopeId) -> ScopeId {
        self.module_of(self.scopes[module].parent.unwrap_or(module))
    }

    fn may_be_type(&self, id: NodeId) -> bool {
        let ends = &self.nodes[id].ends;
        ends.is_empty() || ends.iter().any(|&end| end == End::Unknown || self.is_type(end))
    }

    /// Looks in `scope` and the blocks around it, up to their module.
    pub fn look_around(
        &self,
        scope: ScopeId,
        name: &str,
        accepts: &dyn Fn(NodeId) -> bool,
        skip: Option<NodeId>,
    ) -> Found<'a> {
        let blocks = self.ancestors(scope).take_while(|&scope| self.scopes[scope].is_block);
        self.look_in(blocks.chain([self.module_of(scope)]), name, accepts, skip)
    }

    pub fn look_in(
        &self,
        scopes: impl IntoIterator<Item = ScopeId>,
        name: &str,
        accepts: &dyn Fn(NodeId) -> bool,
        skip: Option<NodeId>,
    ) -> Found<'a> {
        let mut query = Query {
            name,
            from: 0,
            accepts,
            skip,
            seen: FxHashMap::default(),
            found: Found::default(),
        };
        for scope in scopes {
            query.from = scope;
            self.collect(scope, &mut query);
        }
        dedup(&mut query.found.ends);
        query.found
    }

    /// Returns whether `scope` has the name, itself or through a glob.
    fn collect(&self, id: ScopeId, query: &mut Query) -> bool {
        let scope = &self.scopes[id];
        if let Some(&has_it) = query.seen.get(&id) {
            return has_it;
        }
        let mut has_it = scope.is_open;
        query.found.ends.extend(has_it.then_some(End::Unknown));
        for &node in scope.names.get(query.name).into_iter().flatten() {
            if query.skip != Some(node)
                && (query.accepts)(node)
                && self.is_visible(node, query.from)
            {
                query.found.nodes.push(node);
                query.found.ends.extend(&self.nodes[node].ends);
                has_it = true;
            }
        }
        if scope.globs.is_empty() {
            return has_it;
        }
        query.seen.insert(id, has_it);
        for &glob in &scope.globs {
            if query.skip == Some(glob) || !self.is_visible(glob, query.from) {
                continue;
            }
            let ends = &self.nodes[glob].ends;
            for &end in ends {
                let is_there = match end {
                    End::Module(module) => self.collect(module, query),
                    End::Node(owner) => self.has_variant(owner, query.name),
                    End::Foreign { .. } => true,
                    End::Unknown => ends.len() == 1,
                };
                if is_there {
                    query.found.nodes.push(glob);
                    query
                        .found
                        .ends
                        .extend((!matches!(end, End::Module(_))).then_some(End::Unknown));
                    has_it = true;
                }
            }
        }
        query.seen.insert(id, has_it);
        has_it
    }

    fn has_variant(&self, owner: NodeId, name: &str) -> bool {
        self.nodes[owner]
            .item
            .body()
            .is_some_and(|body| body.inner.iter().any(|token| token.name() == name))
    }

    fn is_visible(&self, id: NodeId, from: ScopeId) -> bool {
        let Some(node) = self.nodes.get(id).filter(|node| node.place.scope != from) else {
            return true;
        };
        let (visibility, scope) =
            (&node.item.tokens[node.item.after_attributes..], node.place.scope);
        let is_whole = node.role == Role::Export
            || matches!(node.item.keyword, "!" | "extern") && node.role == Role::Value;
        let within = match visibility.at(1).inner.at(0).name() {
            _ if is_whole => return true,
            _ if !visibility.at(0).is("pub") => scope,
            _ if !visibility.at(1).is("(") => return true,
            "self" => scope,
            "super" => self.outer_module(self.module_of(scope)),
            _ => self.scopes[scope].krate,
        };
        self.ancestors(from).any(|scope| scope == within)
    }
}

fn dedup(ends: &mut Vec<End>) {
    if ends.len() > 1 {
        ends.sort_unstable();
        ends.dedup();
    }
}
