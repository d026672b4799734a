//! The macros met so far, for the few calls that have to be expanded while loading.

use crate::project::{Dependency, Project};
use crate::source::items::{attributes_start, item_at};
use crate::source::token::{Token, Tokens};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// By crate and name, the latest definition.
#[derive(Default)]
pub struct Macros(FxHashMap<(usize, String), Definition>);

struct Definition {
    rules: Rc<[Token]>,
    is_exported: bool,
}

impl Macros {
    /// Learns the macro whose rules are at `index`.
    pub fn define(&mut self, krate: usize, tokens: &[Token], index: usize) {
        let item = item_at(&tokens[attributes_start(tokens, index - 3)..]);
        let is_exported = item.is_some_and(|item| item.attribute("macro_export").is_some());
        let definition = Definition { rules: tokens[index].inner[..].into(), is_exported };
        self.0.insert((krate, tokens[index - 1].name().into()), definition);
    }

    /// The rules that `path` calls from `krate`: its own, or else the nearest that are exported.
    pub fn find(&self, project: &Project, krate: usize, path: &[Token]) -> Option<Rc<[Token]>> {
        let head = path.at(usize::from(path.at(0).is("::"))).name();
        let home = match project.crates[krate].dependencies.get(head) {
            Some(&Dependency::Bundled(other)) if path.len() > 1 => other,
            _ => krate,
        };
        let (name, mut nearest_first, mut next) = (path.last()?.name(), vec![home], 0);
        while let Some(&candidate) = nearest_first.get(next) {
            let definition = self.0.get(&(candidate, name.into()));
            if let Some(found) = definition.filter(|found| found.is_exported || candidate == krate)
            {
                return Some(found.rules.clone());
            }
            for dependency in project.crates[candidate].dependencies.values() {
                if let Dependency::Bundled(other) = dependency
                    && !nearest_first.contains(other)
                {
                    nearest_first.push(*other);
                }
            }
            next += 1;
        }
        None
    }
}
