//! What is to be bundled: a graph of crates, from cargo, a lone file or the built-in snippets.

pub mod cargo;
mod licence;
mod probe;

use crate::embedded;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// A year, such as 2021.
pub type Edition = u16;

pub struct Project {
    /// Each after those it depends on. The last is the user's program.
    pub crates: Vec<Crate>,
    /// The edition that the bundle will be compiled in.
    pub edition: Edition,
    /// What rustc says must change in each file for that edition.
    pub migrations: BTreeMap<PathBuf, Vec<Migration>>,
    /// Arguments that let rustc find the crates which stay as imports.
    pub extern_arguments: Vec<String>,
    pub manifests: Vec<PathBuf>,
    /// Whether the bundle rests on what a trial build said, and so should be compiled too.
    pub is_probed: bool,
}

#[derive(Default)]
pub struct Crate {
    /// The name that its module gets, if that is free.
    pub name: String,
    pub root: PathBuf,
    /// The root's text, when it is not on disk.
    pub root_text: Option<String>,
    pub is_embedded: bool,
    /// Whether it is on this machine for editing, rather than fetched by cargo.
    pub is_local: bool,
    /// `None` if it is known to work in all of them.
    pub edition: Option<Edition>,
    /// Only the names of its macros are read.
    pub is_proc_macro: bool,
    /// By the name that this crate knows them by.
    pub dependencies: BTreeMap<String, Dependency>,
    /// Every declared feature, and whether it is on.
    pub features: BTreeMap<String, bool>,
    /// What a build script switched on: `name` or `name="value"`.
    pub conditions: BTreeSet<String>,
    /// What `env!` sees.
    pub environment: BTreeMap<String, String>,
    /// File names are shown relative to this.
    pub folder: PathBuf,
    /// What its licence requires copies to carry.
    pub notice: Option<String>,
}

#[derive(Clone, PartialEq)]
pub enum Dependency {
    Bundled(usize),
    /// The judge has it, under this name.
    Provided(String),
}

/// One of rustc's warnings about a newer edition.
#[derive(PartialEq)]
pub struct Migration {
    pub offset: usize,
    pub message: String,
    /// Byte ranges of the file as it is on disk. Empty if rustc knows no fix.
    pub edits: Vec<(Range<usize>, String)>,
}

impl Project {
    /// A program with no manifest, which may use `factmod` and the crates that are `provided`.
    pub fn lone(root: &Path, text: Option<String>, options: &Options) -> Self {
        let library = Crate {
            name: "factmod".into(),
            root: embedded::ROOT.into(),
            is_embedded: true,
            features: [("portable".into(), options.portable)].into(),
            ..Crate::default()
        };
        let names = options.provided.iter().map(|name| name.replace('-', "_"));
        let mut dependencies: BTreeMap<String, Dependency> =
            names.map(|name| (name.clone(), Dependency::Provided(name))).collect();
        dependencies.entry("factmod".into()).or_insert(Dependency::Bundled(0));
        let program = Crate {
            name: "main".into(),
            root: root.into(),
            is_local: text.is_none(),
            root_text: text,
            dependencies,
            ..Crate::default()
        };
        Project {
            crates: vec![library, program],
            edition: options.edition.unwrap_or(2021),
            migrations: BTreeMap::new(),
            extern_arguments: Vec::new(),
            manifests: Vec::new(),
            is_probed: false,
        }
    }

    /// The index of the user's crate.
    pub fn user(&self) -> usize {
        self.crates.len() - 1
    }
}

/// The user's choices that shape the graph.
#[derive(Default)]
pub struct Options {
    pub portable: bool,
    /// The judge's edition, if it has one.
    pub edition: Option<Edition>,
    /// Packages that stay as imports.
    pub provided: Vec<String>,
    /// Whether the bundle will be compiled, which needs those packages built.
    pub will_check: bool,
}
