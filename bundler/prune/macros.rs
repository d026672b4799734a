//! Finds the macro that a name calls, and indexes the items that a call makes.

use super::index::{End, Index, NodeId, Place, Role, ScopeId};
use super::resolve::{Found, Head};
use crate::source::expand::expand;
use crate::source::items::{self, Item};
use crate::source::token::{Token, Tokens};

const MAX_DEPTH: usize = 256;

impl<'a> Index<'a> {
    pub fn add_macro(&mut self, item: Item<'a>, place: Place) {
        let (id, name) = (self.add(Role::Macro, item, place, None), item.name().name());
        let lets_macros_out = |&scope: &ScopeId| {
            self.scopes[scope].node.is_some_and(|module| {
                let module = self.nodes[module].item;
                let body = module.contents();
                let mut inner_attributes = body[..items::skip_inner_attributes(body)].iter();
                module.attribute("macro_use").is_some()
                    || inner_attributes.any(|token| token.inner.at(0).is("macro_use"))
            })
        };
        let reach = self
            .ancestors(place.scope)
            .find(|scope| !lets_macros_out(scope))
            .unwrap_or(place.scope);
        self.scopes[reach].macros.entry(name).or_default().push(id);
        if item.attribute("macro_export").is_some() {
            let root = Place { scope: self.crate_of(id), owner: None, is_pinned: false, ..place };
            let export = self.add(Role::Export, item, root, Some(name));
            self.nodes[export].ends = vec![End::Node(id)];
        }
    }

    pub fn add_call(&mut self, item: Item<'a>, place: Place) {
        let (path, arguments) = call_parts(&item);
        if path.last().is_some_and(|name| name.is("thread_local")) {
            let id = self.add(Role::Value, item, place, None);
            for pair in arguments.windows(2).filter(|pair| pair[0].is("static")) {
                self.name(place.scope, pair[1].name(), id);
            }
        } else {
            let id = self.add(Role::Call, item, place, None);
            self.pending.push(id);
        }
    }

    /// Expands each pending call whose macro is known by now, and returns whether there was one.
    pub fn expand_pending(&mut self) -> bool {
        let (mut waiting, mut has_expanded) = (Vec::new(), false);
        while !self.pending.is_empty() {
            for call in std::mem::take(&mut self.pending) {
                let (place, (path, arguments)) =
                    (self.nodes[call].place, call_parts(&self.nodes[call].item));
                let macros = self.macros_in(&self.find_macro(&path, place.scope, place.position));
                if macros.is_empty() {
                    waiting.push(call);
                }
                for definition in macros {
                    has_expanded = true;
                    let inside = Place {
                        owner: Some(call),
                        is_pinned: true,
                        depth: place.depth + 1,
                        ..place
                    };
                    let is_stand_in = self.project.crates[self.crate_of(definition)].is_proc_macro;
                    match expand(self.rules(definition), arguments, &mut self.budget) {
                        Some(tokens)
                            if inside.depth < MAX_DEPTH
                                && !is_stand_in
                                && is_all_items(&tokens) =>
                        {
                            self.add_items(self.expansions.alloc(tokens), inside);
                        }
                        _ => self.give_up_on(call),
                    }
                }
            }
        }
        self.pending = waiting;
        has_expanded
    }

    pub fn give_up_on(&mut self, call: NodeId) {
        let node = &mut self.nodes[call];
        node.role = Role::Opaque;
        self.scopes[node.place.scope].is_open |= !node.item.rest().at(0).is("compile_error");
    }

    pub fn rules(&self, definition: NodeId) -> &'a [Token] {
        self.nodes[definition].item.rest().at(3).contents()
    }

    pub fn macros_in(&self, found: &Found) -> Vec<NodeId> {
        let nodes = found
            .ends
            .iter()
            .filter_map(|end| if let End::Node(id) = *end { Some(id) } else { None });
        nodes.filter(|&id| self.nodes[id].role == Role::Macro).collect()
    }

    pub fn find_macro(&self, path: &[&'a Token], scope: ScopeId, position: usize) -> Found<'a> {
        let [name] = path else { return self.follow(scope, path, None) };
        let mut found = Found::default();
        if self.add_textual_macros(name.name(), scope, position, &mut found) {
            return found;
        }
        let imported = self.look_around(scope, name.name(), &|id| self.may_be_macro(id), None);
        found.nodes.extend(imported.nodes);
        found.ends.extend(imported.ends);
        if found.ends.iter().all(|&end| end == End::Unknown) {
            for &declaration in &self.macro_crates[self.scopes[scope].krate] {
                if let [End::Module(other)] = self.nodes[declaration].ends[..] {
                    let exported =
                        self.look_in([other], name.name(), &|id| self.may_be_macro(id), None);
                    for definition in
                        self.macros_in(&exported).into_iter().filter(|&id| self.is_exported(id))
                    {
                        found.nodes.push(definition);
                        found.ends.push(End::Node(definition));
                        found.head = Some(Head::Exported(definition));
                    }
                }
            }
        }
        found
    }

    fn may_be_macro(&self, id: NodeId) -> bool {
        self.nodes[id].ends.iter().any(|&end| match end {
            End::Node(id) => self.nodes[id].role == Role::Macro,
            End::Module(_) => false,
            End::Foreign { .. } | End::Unknown => true,
        })
    }

    /// Adds the latest definitions above `position`, and returns whether they hide all others.
    pub fn add_textual_macros(
        &self,
        name: &str,
        scope: ScopeId,
        position: usize,
        found: &mut Found<'a>,
    ) -> bool {
        for scope in self.ancestors(scope) {
            let mut earlier: Vec<NodeId> =
                self.scopes[scope].macros.get(name).cloned().unwrap_or_default();
            earlier.retain(|&id| self.nodes[id].place.position <= position);
            earlier.sort_by_key(|&id| self.nodes[id].place.position);
            for id in earlier.into_iter().rev() {
                if self.is_exported(id) && self.macros_in(found).is_empty() {
                    found.head = Some(Head::Exported(id));
                }
                found.nodes.push(id);
                found.ends.push(End::Node(id));
                // A block's macros have no order here, and nor has a call from a macro's rules.
                if !self.is_conditional(id)
                    && !self.scopes[scope].is_block
                    && position != usize::MAX
                {
                    return true;
                }
            }
        }
        false
    }

    /// Whether it is a library's `#[macro_export]`, which the bundle renames.
    pub fn is_exported(&self, id: NodeId) -> bool {
        let node = &self.nodes[id];
        node.item.attribute("macro_export").is_some()
            && node.place.depth == 0
            && self.crate_of(id) != self.project.user()
    }
}

/// The path and the arguments of a macro call.
pub fn call_parts<'a>(call: &Item<'a>) -> (Vec<&'a Token>, &'a [Token]) {
    let (rest, end) = (call.rest(), items::path_end(call.rest(), 0));
    (items::segments(&rest[..end]), &rest.at(end + 1).inner)
}

fn is_all_items(tokens: &[Token]) -> bool {
    items::split(tokens).all(|(range, item)| item.is_some() || tokens[range.start].is(";"))
}
