//! Names for the bundle's root, where every crate becomes a module and every exported macro lands.

use super::index::{Index, NodeId, Role};
use crate::project::Dependency;
use crate::source::token::{Kind, Token, Tokens};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Names {
    pub modules: Vec<String>,
    /// By crate and old name.
    macros: FxHashMap<(usize, String), String>,
}

impl Names {
    pub fn new(index: &Index) -> Self {
        let (crates, user) = (&index.project.crates, index.project.user());
        let mut taken: FxHashSet<String> =
            ["std", "core", "alloc"].map(String::from).into_iter().collect();
        for dependency in crates.iter().flat_map(|krate| krate.dependencies.values()) {
            if let Dependency::Provided(name) = dependency {
                taken.insert(name.clone());
            }
        }
        // A plain `extern crate name;` makes way for the module.
        let stays = |id: NodeId| {
            index.nodes[id].role != Role::ExternCrate || index.nodes[id].item.rest().at(3).is("as")
        };
        let is_users_type = |name: &str| {
            index.look_in([user], name, &stays, None).ends.iter().any(|&end| index.is_type(end))
        };
        let mut modules = vec![String::new(); crates.len()];
        // The user's own names for crates come first, so that their paths can stay as they are.
        let direct =
            crates[user].dependencies.iter().filter_map(|(name, dependency)| match dependency {
                Dependency::Bundled(krate) => Some((*krate, name)),
                Dependency::Provided(_) => None,
            });
        for (krate, wanted) in
            direct.chain(crates[..user].iter().map(|krate| &krate.name).enumerate())
        {
            if modules[krate].is_empty() {
                modules[krate] = claim(wanted, &mut taken, is_users_type);
            }
        }

        let (mut macros, mut taken) = (FxHashMap::default(), FxHashSet::default());
        for id in (0..index.nodes.len())
            .filter(|&id| index.nodes[id].role == Role::Macro && index.is_exported(id))
        {
            let (krate, name) = (index.crate_of(id), index.nodes[id].item.name().name());
            let is_users = |name: &str| index.scopes[user].names.contains_key(name);
            macros.entry((krate, name.into())).or_insert_with(|| {
                claim(&format!("{}_{name}", modules[krate]), &mut taken, is_users)
            });
        }
        Names { modules, macros }
    }

    /// The path of a crate's root.
    pub fn root(&self, krate: usize) -> String {
        match self.modules[krate].as_str() {
            "" => "crate".into(),
            name => format!("crate::{name}"),
        }
    }

    pub fn of_macro(&self, index: &Index, id: NodeId) -> String {
        let name = index.nodes[id].item.name();
        let renamed = self.macros.get(&(index.crate_of(id), name.name().into()));
        renamed.map_or(name.text.to_string(), String::clone)
    }
}

fn claim(wanted: &str, taken: &mut FxHashSet<String>, is_users: impl Fn(&str) -> bool) -> String {
    let mut name = wanted.to_string();
    while is_users(&name)
        || !Token::new(Kind::Ident, &name).is_name()
        || !taken.insert(name.clone())
    {
        name.push('_');
    }
    name
}
