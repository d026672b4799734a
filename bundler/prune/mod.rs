//! Finds the library code that a program can reach, and what its paths become in one crate.
//!
//! It knows names but not types, so it errs towards keeping: a method stays if its type does and
//! any live code mentions a method of that name.

mod foreign;
mod impls;
mod index;
mod macros;
mod mark;
mod naming;
mod redirect;
mod resolve;
mod rows;
mod scan;

use crate::error::Result;
use crate::load::Loaded;
use crate::project::Project;
use crate::source::token::{Key, Origin};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// How to turn the loaded trees into one file.
#[derive(Default)]
pub struct Plan {
    /// The first token of each unused item, and its length.
    pub dead_items: FxHashMap<Key, usize>,
    /// The last token of each unused import.
    pub dead_leaves: FxHashSet<Key>,
    /// The code that takes the place of a token.
    pub replacements: FxHashMap<Key, String>,
    /// Every token in the rules of macros that stay but are never called.
    pub inert: FxHashSet<Origin>,
    /// For each crate, the name of its module.
    pub modules: Vec<String>,
    pub is_used: Vec<bool>,
    /// For each crate, the items that its root gains.
    pub additions: Vec<BTreeSet<String>>,
}

pub fn plan(project: &Project, loaded: &Loaded) -> Result<Plan> {
    let expansions = typed_arena::Arena::new();
    mark::mark(index::Index::new(project, loaded, &expansions))
}
