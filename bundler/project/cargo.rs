//! Asks cargo which program is meant, and which crates and features it is built from.

use super::{Crate, Dependency, Edition, Options, Project, licence, probe};
use crate::error::{Error, Result};
use cargo_metadata::{DependencyKind, Metadata, MetadataCommand, Package, PackageId, Target};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Which program to bundle, in cargo's terms.
#[derive(clap::Args, Default)]
pub struct Selection {
    /// A .rs file, a Cargo.toml, or a folder in a package or workspace [default: .]
    pub path: Option<PathBuf>,
    /// The binary to bundle
    #[arg(long, value_name = "NAME", conflicts_with = "example")]
    bin: Option<String>,
    /// The example to bundle
    #[arg(long, value_name = "NAME")]
    example: Option<String>,
    /// The workspace member to look in
    #[arg(short, long, value_name = "NAME")]
    package: Option<String>,
    /// Features to turn on, as for cargo
    #[arg(short = 'F', long, value_name = "LIST")]
    features: Vec<String>,
    /// Turn the default features off
    #[arg(long)]
    no_default_features: bool,
}

/// The chosen program, and how to ask cargo about it.
pub struct Program<'a> {
    pub package: &'a Package,
    pub target: &'a Target,
    flags: Vec<String>,
}

impl Program<'_> {
    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        command.arg(subcommand).arg("--manifest-path").arg(&self.package.manifest_path);
        command.args(&self.flags).current_dir(folder_of(self.package));
        command
    }
}

pub fn discover(selection: &Selection, options: &Options) -> Result<Project> {
    let typed = selection.path.as_deref().unwrap_or(Path::new("."));
    let path = dunce::canonicalize(typed)
        .map_err(|cause| Error::new(format!("cannot open {}: {cause}", typed.display())))?;
    let source =
        Some(path.as_path()).filter(|path| !path.is_dir() && !path.ends_with("Cargo.toml"));
    let lone = || Ok(Project::lone(typed, None, options));
    let Some(manifest) =
        path.ancestors().map(|up| up.join("Cargo.toml")).find(|file| file.is_file())
    else {
        return if source.is_some() {
            lone()
        } else {
            Err(Error::new(format!("there is no Cargo.toml in {} or above it", path.display()))
                .help("name a .rs file to bundle it without a cargo project"))
        };
    };
    let members = metadata(&manifest, vec!["--no-deps".into()])?;
    let Some((package, target)) = choose(&members, &manifest, source, selection)? else {
        return lone();
    };

    let mut flags: Vec<String> =
        selection.features.iter().map(|list| format!("--features={list}")).collect();
    flags.extend(selection.no_default_features.then(|| "--no-default-features".into()));
    if !target.required_features.is_empty() {
        flags.push(format!("--features={}", target.required_features.join(",")));
    }
    let metadata = metadata(package.manifest_path.as_std_path(), flags.clone())?;
    let program = Program { package, target, flags };
    let mut graph = Graph {
        metadata: &metadata,
        options,
        features: active_features(&program)?,
        crates: Vec::new(),
        packages: Vec::new(),
        has_provided: false,
    };
    graph.add(package, target, true)?;

    let local = graph.packages.iter().filter(|package| package.source.is_none());
    let mut manifests: Vec<PathBuf> =
        local.map(|package| package.manifest_path.clone().into()).collect();
    manifests.push(metadata.workspace_root.join("Cargo.toml").into());
    manifests.push(metadata.workspace_root.join("Cargo.lock").into());
    let edition = options.edition.unwrap_or(year(target));
    let mut project = Project {
        crates: graph.crates,
        edition,
        migrations: BTreeMap::new(),
        extern_arguments: Vec::new(),
        manifests,
        is_probed: false,
    };
    let will_compile =
        options.will_check || project.crates.iter().any(|krate| krate.edition > Some(edition));
    let needs_compiler = project.crates.iter().zip(&graph.packages).any(|(krate, package)| {
        let has_script = package.targets.iter().any(Target::is_custom_build);
        !krate.is_proc_macro && (has_script || krate.edition.is_some_and(|own| own < edition))
    });
    project.is_probed = needs_compiler;
    if needs_compiler || will_compile && graph.has_provided {
        probe::run(&mut project, &graph.packages, &program, &metadata)?;
    }
    Ok(project)
}

fn metadata(manifest: &Path, flags: Vec<String>) -> Result<Metadata> {
    let folder = manifest.parent().unwrap_or(manifest);
    let result = MetadataCommand::new()
        .manifest_path(manifest)
        .current_dir(folder)
        .other_options(flags)
        .exec();
    result.map_err(|error| {
        let failure = Error::new(format!("cargo cannot read {}", manifest.display()));
        match error {
            cargo_metadata::Error::CargoMetadata { stderr } => failure.note(stderr.trim()),
            other => failure.note(other),
        }
    })
}

type Preference<'a> = &'a dyn Fn(&Package, &Target) -> bool;

/// `None` if `source` is a file that no package builds.
fn choose<'a>(
    members: &'a Metadata,
    manifest: &Path,
    source: Option<&Path>,
    selection: &Selection,
) -> Result<Option<(&'a Package, &'a Target)>> {
    let in_package =
        |package: &&Package| selection.package.as_ref().is_none_or(|name| package.name == *name);
    let targets = members.packages.iter().filter(in_package);
    let targets =
        targets.flat_map(|package| package.targets.iter().map(move |target| (package, target)));
    let mut found: Vec<(&Package, &Target)> =
        targets.filter(|(_, target)| target.is_bin() || target.is_example()).collect();
    if let Some(source) = source {
        let is_source = |target: &Target| {
            dunce::canonicalize(&target.src_path).is_ok_and(|path| path == source)
        };
        return Ok(found.into_iter().find(|(_, target)| is_source(target)));
    }
    if let (Some(name), true) = (&selection.package, found.is_empty()) {
        let names = members.packages.iter().map(|package| package.name.as_str());
        return Err(Error::new(format!("no package `{name}` has a program")).suggest(name, names));
    }
    let kind = if selection.example.is_some() { "example" } else { "binary" };
    found.retain(|(_, target)| target.is_example() == selection.example.is_some());
    if let Some(name) = selection.bin.as_ref().or(selection.example.as_ref()) {
        if !found.iter().any(|(_, target)| target.name == *name) {
            let names = found.iter().map(|(_, target)| target.name.as_str());
            return Err(Error::new(format!("there is no {kind} `{name}`")).suggest(name, names));
        }
        found.retain(|(_, target)| target.name == *name);
    }
    let preferences: [Preference; 2] =
        [&|package, _| package.manifest_path == manifest, &|package, target| {
            package.default_run.as_ref() == Some(&target.name)
        }];
    for prefers in preferences {
        if found.iter().any(|(package, target)| prefers(package, target)) {
            found.retain(|(package, target)| prefers(package, target));
        }
    }
    match found[..] {
        [only] => Ok(Some(only)),
        [] => {
            Err(Error::new("there is no binary here")
                .help("use --example NAME, or name a .rs file"))
        }
        _ => {
            let names: Vec<&str> =
                found.iter().take(12).map(|(_, target)| target.name.as_str()).collect();
            Err(Error::new(format!(
                "{} programs could be meant, such as {}",
                found.len(),
                names.join(", ")
            ))
            .help("choose with --bin NAME or --package NAME, or name the source file"))
        }
    }
}

/// The features of each package in this very build, by "name vVERSION". `cargo metadata` would add
/// those that only tests, build scripts or other workspace members turn on.
fn active_features(program: &Program) -> Result<BTreeMap<String, BTreeSet<String>>> {
    let edges = if program.target.is_example() {
        "normal,dev,no-proc-macro"
    } else {
        "normal,no-proc-macro"
    };
    let mut command = program.cargo("tree");
    command.args(["--prefix=none", "--color=never", "--format={f}|{p}", "--edges", edges]);
    let output =
        command.output().map_err(|cause| Error::new(format!("cannot run cargo: {cause}")))?;
    if !output.status.success() {
        return Err(
            Error::new("`cargo tree` failed").note(String::from_utf8_lossy(&output.stderr).trim())
        );
    }
    let mut features: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (list, package) in
        String::from_utf8_lossy(&output.stdout).lines().filter_map(|line| line.split_once('|'))
    {
        let key = package.split(' ').take(2).collect::<Vec<_>>().join(" ");
        features.entry(key).or_default().extend(list.split(',').map(String::from));
    }
    Ok(features)
}

struct Graph<'a> {
    metadata: &'a Metadata,
    options: &'a Options,
    features: BTreeMap<String, BTreeSet<String>>,
    crates: Vec<Crate>,
    /// The package of each crate.
    packages: Vec<&'a Package>,
    has_provided: bool,
}

impl<'a> Graph<'a> {
    /// Adds a crate after all that it needs, and returns its index.
    fn add(&mut self, package: &'a Package, target: &'a Target, is_program: bool) -> Result<usize> {
        let is_same = |(krate, known): (&Crate, &&Package)| {
            known.id == package.id && krate.root == target.src_path
        };
        if let Some(index) = self.crates.iter().zip(&self.packages).position(is_same) {
            return Ok(index);
        }
        let mut dependencies = BTreeMap::new();
        let own_library =
            library_of(package).filter(|_| is_program).map(|own| (own.name.clone(), package));
        let others = if target.is_proc_macro() {
            Vec::new()
        } else {
            self.dependencies(&package.id, target)
        };
        for (name, dependency) in own_library.into_iter().chain(others) {
            let Some(library) = library_of(dependency) else { continue };
            let names =
                [dependency.name.as_str(), &library.name, &name].map(|name| name.replace('-', "_"));
            let is_provided = self
                .options
                .provided
                .iter()
                .any(|provided| names.contains(&provided.replace('-', "_")));
            if is_provided {
                self.has_provided = true;
                dependencies.insert(name, Dependency::Provided(names[1].clone()));
            } else if library.is_proc_macro() || self.features.contains_key(&key(dependency)) {
                dependencies
                    .insert(name, Dependency::Bundled(self.add(dependency, library, false)?));
            }
        }
        let is_ours = package.name == "factmod";
        let is_on = |feature: &String| {
            self.features.get(&key(package)).is_some_and(|on| on.contains(feature))
                || is_ours && self.options.portable && feature == "portable"
        };
        let is_users = self.metadata.workspace_members.contains(&package.id)
            && (is_program || self.is_root(package));
        self.crates.push(Crate {
            name: target.name.replace('-', "_"),
            root: target.src_path.clone().into(),
            is_local: package.source.is_none(),
            edition: (!is_ours).then(|| year(target)),
            is_proc_macro: target.is_proc_macro(),
            dependencies,
            features: package
                .features
                .keys()
                .map(|feature| (feature.clone(), is_on(feature)))
                .collect(),
            environment: environment(package, target),
            folder: if self.metadata.workspace_members.contains(&package.id) {
                self.metadata.workspace_root.clone().into()
            } else {
                folder_of(package).parent().unwrap_or(Path::new("")).into()
            },
            notice: if is_users { None } else { licence::notice(package) },
            ..Crate::default()
        });
        self.packages.push(package);
        Ok(self.crates.len() - 1)
    }

    fn is_root(&self, package: &Package) -> bool {
        self.metadata.root_package().is_some_and(|root| root.id == package.id)
    }

    fn dependencies(&self, id: &PackageId, target: &Target) -> Vec<(String, &'a Package)> {
        let metadata = self.metadata;
        let nodes = metadata.resolve.iter().flat_map(|resolve| &resolve.nodes);
        let is_used = |kind| {
            kind == DependencyKind::Normal
                || kind == DependencyKind::Development && target.is_example()
        };
        let edges = nodes.filter(|node| node.id == *id).flat_map(|node| &node.deps);
        let edges = edges.filter(|edge| edge.dep_kinds.iter().any(|info| is_used(info.kind)));
        edges.map(|edge| (edge.name.clone(), &metadata[&edge.pkg])).collect()
    }
}

fn key(package: &Package) -> String {
    format!("{} v{}", package.name, package.version)
}

fn year(target: &Target) -> Edition {
    target.edition.as_str().parse().unwrap_or(2024)
}

pub fn folder_of(package: &Package) -> &Path {
    package.manifest_path.parent().map_or(Path::new("."), |folder| folder.as_std_path())
}

fn library_of(package: &Package) -> Option<&Target> {
    let is_library = |target: &&Target| {
        target.is_lib() || target.is_rlib() || target.is_dylib() || target.is_proc_macro()
    };
    package.targets.iter().find(is_library)
}

fn environment(package: &Package, target: &Target) -> BTreeMap<String, String> {
    let version = &package.version;
    let text = |field: &Option<String>| field.clone().unwrap_or_default();
    [
        ("CARGO_MANIFEST_DIR", folder_of(package).display().to_string()),
        ("CARGO_CRATE_NAME", target.name.replace('-', "_")),
        ("CARGO_BIN_NAME", target.name.clone()),
        ("CARGO_PKG_NAME", package.name.to_string()),
        ("CARGO_PKG_VERSION", version.to_string()),
        ("CARGO_PKG_VERSION_MAJOR", version.major.to_string()),
        ("CARGO_PKG_VERSION_MINOR", version.minor.to_string()),
        ("CARGO_PKG_VERSION_PATCH", version.patch.to_string()),
        ("CARGO_PKG_VERSION_PRE", version.pre.to_string()),
        ("CARGO_PKG_AUTHORS", package.authors.join(":")),
        ("CARGO_PKG_DESCRIPTION", text(&package.description)),
        ("CARGO_PKG_HOMEPAGE", text(&package.homepage)),
        ("CARGO_PKG_REPOSITORY", text(&package.repository)),
        ("CARGO_PKG_LICENSE", text(&package.license)),
    ]
    .map(|(name, value)| (name.into(), value))
    .into()
}
