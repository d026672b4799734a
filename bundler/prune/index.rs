//! Every item of every crate, and the scopes that name them.

use crate::load::{self, Loaded};
use crate::project::Project;
use crate::source::Sources;
use crate::source::expand::EXPANSION_BUDGET;
use crate::source::items::{self, Item};
use crate::source::token::{Token, Tokens};
use crate::source::uses::{self, Leaf};
use rustc_hash::{FxHashMap, FxHashSet};
use typed_arena::Arena;

pub type NodeId = usize;
/// The root of crate `k` is scope `k`.
pub type ScopeId = usize;

/// The name under which a scope lists all that may be a trait.
pub const TRAITS: &str = "?";

pub struct Index<'a> {
    pub project: &'a Project,
    pub sources: &'a Sources,
    pub trees: &'a [Vec<Token>],
    pub scopes: Vec<Scope<'a>>,
    pub nodes: Vec<Node<'a>>,
    /// For each crate, its `#[macro_use] extern crate` items.
    pub macro_crates: Vec<Vec<NodeId>>,
    pub trait_members: FxHashSet<&'a str>,
    /// Macro calls that have not been expanded yet.
    pub pending: Vec<NodeId>,
    pub expansions: &'a Arena<Vec<Token>>,
    pub budget: usize,
    position: usize,
}

#[derive(Default)]
pub struct Scope<'a> {
    pub krate: usize,
    pub parent: Option<ScopeId>,
    /// Its `mod` item.
    pub node: Option<NodeId>,
    pub is_block: bool,
    /// Whether a macro that could not be expanded may define more names in it.
    pub is_open: bool,
    pub items: Vec<NodeId>,
    pub names: FxHashMap<&'a str, Vec<NodeId>>,
    pub globs: Vec<NodeId>,
    /// The macros that are in scope by their place in the text.
    pub macros: FxHashMap<&'a str, Vec<NodeId>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Module(ScopeId),
    Type,
    Trait,
    Value,
    Macro,
    /// An exported macro's name in its crate's root.
    Export,
    /// One leaf of a `use`.
    Import,
    ExternCrate,
    Impl,
    Member,
    /// A macro call in the place of an item. It owns what it expands to.
    Call,
    /// Something whose effect is not known, such as a call that could not be expanded.
    Opaque,
}

/// What a name stands for, once imports have been followed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum End {
    Module(ScopeId),
    Node(NodeId),
    /// From std or a crate that stays an import.
    Foreign {
        may_be_trait: bool,
    },
    /// Perhaps nothing, perhaps from a foreign glob or an open scope.
    Unknown,
}

pub struct Node<'a> {
    pub role: Role,
    pub item: Item<'a>,
    pub leaf: Option<Leaf<'a>>,
    pub place: Place,
    pub children: Vec<NodeId>,
    pub ends: Vec<End>,
}

#[derive(Clone, Copy)]
pub struct Place {
    pub scope: ScopeId,
    pub owner: Option<NodeId>,
    /// Its order in the text. What a macro makes has the position of the call.
    pub position: usize,
    /// Whether it cannot be removed without its owner.
    pub is_pinned: bool,
    /// How many macro calls it came out of.
    pub depth: usize,
}

impl<'a> Index<'a> {
    pub fn new(
        project: &'a Project,
        loaded: &'a Loaded,
        expansions: &'a Arena<Vec<Token>>,
    ) -> Self {
        let count = project.crates.len();
        let mut index = Index {
            project,
            sources: &loaded.sources,
            trees: &loaded.trees,
            scopes: (0..count).map(|krate| Scope { krate, ..Scope::default() }).collect(),
            nodes: Vec::new(),
            macro_crates: vec![Vec::new(); count],
            trait_members: FxHashSet::default(),
            pending: Vec::new(),
            expansions,
            budget: EXPANSION_BUDGET,
            position: 0,
        };
        for (scope, tree) in loaded.trees.iter().enumerate() {
            let (first, is_pinned) = (index.nodes.len(), scope == project.user());
            index.add_items(tree, Place { scope, owner: None, position: 0, is_pinned, depth: 0 });
            index.settle(first);
        }
        index
    }

    pub fn add_scope(&mut self, parent: ScopeId, node: Option<NodeId>) -> ScopeId {
        let (krate, is_block) = (self.scopes[parent].krate, node.is_none());
        self.scopes.push(Scope { krate, parent: Some(parent), node, is_block, ..Scope::default() });
        self.scopes.len() - 1
    }

    /// `scope` and those around it, up to the crate's root.
    pub fn ancestors(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    pub fn module_of(&self, scope: ScopeId) -> ScopeId {
        self.ancestors(scope).find(|&scope| !self.scopes[scope].is_block).unwrap_or(scope)
    }

    pub fn crate_of(&self, node: NodeId) -> usize {
        self.scopes[self.nodes[node].place.scope].krate
    }

    pub fn add_items(&mut self, tokens: &'a [Token], mut place: Place) {
        for item in items::all(tokens) {
            if place.depth == 0 && !self.ancestors(place.scope).any(|up| self.scopes[up].is_block) {
                self.position += 1;
                place.position = self.position;
            }
            if !self.is_ruled_out(&item, place) {
                self.add_item(item, place);
            }
        }
    }

    /// Such an item can only come out of a macro: the loader has removed the others.
    pub fn is_ruled_out(&self, item: &Item, place: Place) -> bool {
        place.depth > 0
            && load::is_ruled_out(item, &self.project.crates[self.scopes[place.scope].krate])
    }

    pub fn add_item(&mut self, item: Item<'a>, place: Place) {
        let (rest, name) = (item.rest(), item.name().name());
        let body = item.contents();
        match item.keyword {
            "use" => self.add_imports(item, place),
            "extern" if rest.at(1).is("crate") => {
                let id =
                    self.add(Role::ExternCrate, item, place, Some(rest[rest.len() - 2].name()));
                if item.attribute("macro_use").is_some() {
                    self.macro_crates[self.scopes[place.scope].krate].push(id);
                }
            }
            "extern" => {
                let id = self.add(Role::Value, item, place, None);
                for declared in items::all(body) {
                    self.name(place.scope, declared.name().name(), id);
                }
            }
            "mod" => {
                let scope = self.add_scope(place.scope, Some(self.nodes.len()));
                let id = self.add(Role::Module(scope), item, place, Some(name));
                self.nodes[id].ends = vec![End::Module(scope)];
                self.add_items(body, Place { scope, owner: Some(id), ..place });
            }
            "trait" | "impl" => {
                let is_trait = item.keyword == "trait";
                let role = if is_trait { Role::Trait } else { Role::Impl };
                let id = self.add(role, item, place, is_trait.then_some(name));
                for member in items::all(body) {
                    let is_pinned = place.is_pinned || !matches!(member.keyword, "fn" | "const");
                    self.add(
                        Role::Member,
                        member,
                        Place { owner: Some(id), is_pinned, ..place },
                        None,
                    );
                    if is_trait {
                        self.trait_members.insert(member.name().name());
                    }
                }
            }
            "macro_rules" => self.add_macro(item, place),
            "!" => self.add_call(item, place),
            "struct" | "enum" | "union" | "type" => {
                self.add(Role::Type, item, place, Some(name));
            }
            _ => drop(self.add(Role::Value, item, place, Some(name).filter(|&name| name != "_"))),
        }
    }

    fn add_imports(&mut self, item: Item<'a>, place: Place) {
        let rest = item.rest();
        for leaf in uses::leaves(&rest[1..rest.len() - 1]) {
            let id = self.add(Role::Import, item, place, leaf.name);
            if leaf.name.is_none() {
                self.scopes[place.scope].globs.push(id);
            }
            self.nodes[id].ends.clear();
            self.nodes[id].leaf = Some(leaf);
        }
    }

    pub fn add(
        &mut self,
        role: Role,
        item: Item<'a>,
        place: Place,
        name: Option<&'a str>,
    ) -> NodeId {
        let id = self.nodes.len();
        let ends = vec![End::Node(id)];
        self.nodes.push(Node { role, item, leaf: None, place, children: Vec::new(), ends });
        if let Some(owner) = place.owner {
            self.nodes[owner].children.push(id);
        }
        if let Some(name) = name {
            self.name(place.scope, name, id);
        }
        if role != Role::Member {
            self.scopes[place.scope].items.push(id);
        }
        id
    }

    pub fn name(&mut self, scope: ScopeId, name: &'a str, id: NodeId) {
        self.scopes[scope].names.entry(name).or_default().push(id);
    }

    /// Resolves the imports and expands the macro calls among the nodes from `first` on.
    pub fn settle(&mut self, first: NodeId) {
        self.resolve_imports(first);
        while self.expand_pending() {
            self.resolve_imports(first);
        }
        if !self.pending.is_empty() {
            for call in std::mem::take(&mut self.pending) {
                self.give_up_on(call);
            }
            self.resolve_imports(first);
        }
        for id in first..self.nodes.len() {
            let node = &self.nodes[id];
            let may_be_trait = |end: &End| match *end {
                End::Node(end) => self.nodes[end].role == Role::Trait,
                End::Foreign { may_be_trait } => may_be_trait,
                End::Module(_) => false,
                End::Unknown => node.ends.len() == 1,
            };
            let is_glob = node.leaf.as_ref().is_some_and(|leaf| leaf.name.is_none());
            if !is_glob && node.ends.iter().any(may_be_trait) {
                self.name(node.place.scope, TRAITS, id);
            }
        }
    }

    pub fn has_member(&self, owner: NodeId, name: &str) -> bool {
        self.nodes[owner]
            .children
            .iter()
            .any(|&member| self.nodes[member].item.name().name() == name)
    }

    /// Whether `end` is in the namespace of types and modules, where a path can go on.
    pub fn is_type(&self, end: End) -> bool {
        match end {
            End::Node(id) => matches!(self.nodes[id].role, Role::Type | Role::Trait),
            End::Unknown => false,
            End::Module(_) | End::Foreign { .. } => true,
        }
    }

    /// Whether a `cfg` that is left to the judge may remove it.
    pub fn is_conditional(&self, id: NodeId) -> bool {
        let mut owners = std::iter::successors(Some(id), |&id| self.nodes[id].place.owner);
        owners.any(|id| self.nodes[id].item.attribute("cfg").is_some())
    }
}
