//! Marks what is live, starting from the user's crate, until nothing more is reached.

use super::Plan;
use super::index::{End, Index, NodeId, Role, ScopeId, TRAITS};
use super::naming::Names;
use super::resolve::{Found, Head};
use super::rows::Trimmed;
use super::scan::Context;
use crate::error::Result;
use crate::source::items::skip_inner_attributes;
use crate::source::token::{Key, walk};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact<'a> {
    Live(NodeId),
    /// Live code may call a member of this name.
    Mentioned(&'a str),
    Used(usize),
    /// A module is wanted with all that it has.
    Whole(ScopeId),
}

/// Makes `node` live once each of its lists of facts has a true one.
struct Rule {
    node: NodeId,
    is_met: Vec<bool>,
}

pub struct Marker<'a> {
    pub index: Index<'a>,
    pub names: Names,
    pub plan: Plan,
    facts: FxHashSet<Fact<'a>>,
    queue: Vec<Fact<'a>>,
    rules: Vec<Rule>,
    /// The rules that wait for a fact, each with the list that it is in.
    waiting: FxHashMap<Fact<'a>, Vec<(usize, usize)>>,
    /// Members whose name must be kept in a bundled trait and all its impls.
    of_traits: FxHashSet<NodeId>,
    trait_lookups: FxHashSet<(ScopeId, &'a str)>,
    /// Macros whose rules have been read, with the scope of the call.
    pub expanded: FxHashSet<(NodeId, ScopeId)>,
    /// Live macro calls whose rows have not been chosen yet.
    untrimmed: Vec<Trimmed>,
}

pub fn mark(index: Index) -> Result<Plan> {
    let (names, count) = (Names::new(&index), index.project.crates.len());
    let plan = Plan {
        modules: names.modules.clone(),
        additions: vec![Default::default(); count],
        ..Plan::default()
    };
    let mut marker = Marker {
        index,
        names,
        plan,
        facts: FxHashSet::default(),
        queue: Vec::new(),
        rules: Vec::new(),
        waiting: FxHashMap::default(),
        of_traits: FxHashSet::default(),
        trait_lookups: FxHashSet::default(),
        expanded: FxHashSet::default(),
        untrimmed: Vec::new(),
    };
    marker.add_rules(0);
    marker.learn(Fact::Whole(count - 1));
    let mut calls: Vec<Trimmed> = Vec::new();
    while !marker.queue.is_empty() {
        while let Some(fact) = marker.queue.pop() {
            marker.apply(fact)?;
        }
        calls.append(&mut marker.untrimmed);
        calls.iter_mut().try_for_each(|call| marker.trim(call))?;
    }
    calls.iter().for_each(|call| marker.drop_rows(call));
    Ok(marker.finish())
}

impl<'a> Marker<'a> {
    /// States when the nodes from `first` on, which no path leads to, are live.
    pub fn add_rules(&mut self, first: NodeId) {
        for id in first..self.index.nodes.len() {
            let node = &self.index.nodes[id];
            let (all_of, traits) = match node.role {
                Role::Trait => (vec![vec![id]], Some(vec![id])),
                Role::Impl => {
                    let needs = self.index.needs(id);
                    (needs.all_of, needs.traits)
                }
                _ => {
                    let is_macro_source = node.role == Role::ExternCrate
                        && node.item.attribute("macro_use").is_some();
                    if is_macro_source && !matches!(node.ends[..], [End::Module(_)])
                        || self.index.acts_unnamed(id)
                    {
                        self.add_rule(id, vec![vec![Fact::Used(self.index.crate_of(id))]]);
                    }
                    continue;
                }
            };
            let mut lists: Vec<Vec<Fact>> =
                all_of.iter().map(|any| any.iter().map(|&id| Fact::Live(id)).collect()).collect();
            if lists.is_empty() {
                lists.push(vec![Fact::Used(self.index.crate_of(id))]);
            }
            for member in self.index.nodes[id].children.clone() {
                let item = self.index.nodes[member].item;
                let is_declared = |traits: &Vec<NodeId>| {
                    traits.iter().any(|&owner| {
                        owner == id || self.index.has_member(owner, item.name().name())
                    })
                };
                let mut lists = lists.clone();
                if matches!(item.keyword, "fn" | "const") && traits.as_ref().is_none_or(is_declared)
                {
                    self.of_traits.extend(traits.is_some().then_some(member));
                    lists.push(vec![Fact::Mentioned(item.name().name())]);
                } else if traits.is_some() {
                    self.index.nodes[member].place.is_pinned = true;
                }
                self.add_rule(member, lists);
            }
            if traits.is_some() {
                self.add_rule(id, lists);
            }
        }
    }

    fn add_rule(&mut self, node: NodeId, mut lists: Vec<Vec<Fact<'a>>>) {
        lists.retain(|list| !list.iter().any(|fact| self.facts.contains(fact)));
        for (i, list) in lists.iter().enumerate() {
            for &fact in list {
                self.waiting.entry(fact).or_default().push((self.rules.len(), i));
            }
        }
        self.rules.push(Rule { node, is_met: vec![false; lists.len()] });
        if lists.is_empty() {
            self.keep(node);
        }
    }

    fn learn(&mut self, fact: Fact<'a>) {
        if self.facts.insert(fact) {
            self.queue.push(fact);
        }
    }

    pub fn is_live(&self, node: NodeId) -> bool {
        self.facts.contains(&Fact::Live(node))
    }

    pub fn keep(&mut self, node: NodeId) {
        self.learn(Fact::Live(node));
    }

    pub fn keep_whole(&mut self, ends: &[End]) {
        for end in ends {
            if let End::Module(scope) = *end {
                self.learn(Fact::Whole(scope));
            }
        }
    }

    pub fn keep_found(&mut self, found: &Found<'a>, scope: ScopeId) {
        found.nodes.iter().for_each(|&node| self.keep(node));
        found.members.iter().for_each(|member| self.mention(member.name(), scope));
        if let Some(Head::Crate(krate)) = found.head {
            self.learn(Fact::Used(krate));
        }
    }

    pub fn mention_anywhere(&mut self, name: &'a str) {
        self.learn(Fact::Mentioned(name));
    }

    /// Also keeps the traits in `scope` that have such a member.
    pub fn mention(&mut self, name: &'a str, scope: ScopeId) {
        self.mention_anywhere(name);
        if self.index.trait_members.contains(name) && self.trait_lookups.insert((scope, name)) {
            self.keep_traits(
                scope,
                |index, end| matches!(end, End::Node(id) if index.has_member(id, name)),
            );
        }
    }

    /// Keeps the imports that may be traits whose members are not known.
    pub fn wake(&mut self, scope: ScopeId) {
        if self.trait_lookups.insert((scope, TRAITS)) {
            self.keep_traits(scope, |_, end| matches!(end, End::Foreign { .. } | End::Unknown));
        }
    }

    fn keep_traits(&mut self, scope: ScopeId, test: impl Fn(&Index, End) -> bool) {
        let index = &self.index;
        let accepts = |id: NodeId| index.nodes[id].ends.iter().any(|&end| test(index, end));
        let found = index.look_around(scope, TRAITS, &accepts, None);
        self.keep_found(&found, scope);
    }

    fn apply(&mut self, fact: Fact<'a>) -> Result<()> {
        for (rule, list) in self.waiting.remove(&fact).unwrap_or_default() {
            self.rules[rule].is_met[list] = true;
            if !self.rules[rule].is_met.contains(&false) {
                self.keep(self.rules[rule].node);
            }
        }
        match fact {
            Fact::Live(id) => return self.visit(id),
            Fact::Whole(scope) => {
                self.learn(Fact::Used(self.index.scopes[scope].krate));
                for id in self.index.scopes[scope].items.clone() {
                    let ends = self.index.nodes[id].ends.clone();
                    if self.index.nodes[id].role != Role::Impl || scope == self.index.project.user()
                    {
                        self.keep(id);
                    }
                    if self.index.scopes[scope].krate != self.index.project.user() {
                        self.keep_whole(&ends);
                    }
                }
            }
            Fact::Mentioned(_) | Fact::Used(_) => {}
        }
        Ok(())
    }

    fn visit(&mut self, id: NodeId) -> Result<()> {
        let node = &self.index.nodes[id];
        let (role, item, place) = (node.role, node.item, node.place);
        if role == Role::Call {
            // A call that came out of another stands or falls with that one.
            let calls = std::iter::successors(Some(id), |&id| self.index.nodes[id].place.owner);
            let outermost = calls
                .take_while(|&id| self.index.nodes[id].role == Role::Call)
                .last()
                .unwrap_or(id);
            if let Some(trimmed) = self.index.trimmable(outermost) {
                self.untrimmed.extend((outermost == id).then_some(trimmed));
                place.owner.into_iter().for_each(|owner| self.keep(owner));
                self.learn(Fact::Used(self.index.crate_of(id)));
                return Ok(());
            }
        }
        let is_pinned = |&child: &NodeId| self.index.nodes[child].place.is_pinned;
        let tied: Vec<NodeId> =
            node.children.iter().copied().filter(is_pinned).chain(place.owner).collect();
        tied.into_iter().for_each(|other| self.keep(other));
        self.learn(Fact::Used(self.index.crate_of(id)));
        if self.of_traits.contains(&id) {
            self.mention_anywhere(item.name().name());
        }
        let context = Context::new(&self.index, id);
        let attributes = item.attributes();
        match role {
            Role::Import | Role::ExternCrate => self.visit_import(id),
            Role::Export => {
                if let [End::Node(definition)] = self.index.nodes[id].ends[..] {
                    self.keep(definition);
                    if self.index.is_exported(definition) {
                        self.export(definition, place.scope, "pub use");
                    }
                }
                Ok(())
            }
            Role::Macro => {
                if self.index.is_exported(id) {
                    self.plan
                        .replacements
                        .insert(item.name().key(), self.names.of_macro(&self.index, id));
                }
                Ok(())
            }
            Role::Module(_) => self.scan(attributes, context),
            Role::Impl | Role::Trait => {
                let body = item.contents();
                self.scan(&body[..skip_inner_attributes(body)], context)?;
                self.scan(&item.tokens[..item.tokens.len() - 1], context)
            }
            _ => {
                self.wake(place.scope);
                self.scan(item.tokens, context)
            }
        }
    }

    fn finish(mut self) -> Plan {
        let is_live = |id| self.facts.contains(&Fact::Live(id));
        let nodes =
            || self.index.nodes.iter().enumerate().filter(|(_, node)| node.role != Role::Export);
        let live: FxHashSet<Key> = nodes()
            .filter(|&(id, _)| is_live(id))
            .map(|(_, node)| node.item.tokens[0].key())
            .collect();
        for (_, node) in nodes().filter(|&(id, _)| !is_live(id)) {
            let key = node.item.tokens[0].key();
            if live.contains(&key) {
                self.plan.dead_leaves.extend(node.leaf.as_ref().map(|leaf| leaf.token.key()));
            } else {
                self.plan.dead_items.insert(key, node.item.tokens.len());
            }
        }
        let called: FxHashSet<NodeId> = self.expanded.iter().map(|call| call.0).collect();
        for (id, _) in nodes().filter(|&(id, node)| {
            node.role == Role::Macro
                && node.place.depth == 0
                && is_live(id)
                && !called.contains(&id)
        }) {
            walk(self.index.rules(id), &mut |list, i| self.plan.inert.extend([list[i].origin]));
        }
        self.plan.is_used = (0..self.index.trees.len())
            .map(|krate| self.facts.contains(&Fact::Used(krate)))
            .collect();
        self.plan
    }
}
