//! What only a build can tell: build scripts' output, and what a newer edition would change.

use super::cargo::Program;
use super::{Dependency, Migration, Project};
use crate::error::{Error, Result};
use cargo_metadata::diagnostic::{Applicability, Diagnostic, DiagnosticLevel};
use cargo_metadata::{Message, Metadata, Package};

/// These only ever warn in the newer edition, or the bundler deals with them itself.
const HARMLESS_LINTS: [&str; 4] = [
    "E0133",
    "unsafe_op_in_unsafe_fn",
    "static_mut_refs",
    "absolute_paths_not_starting_with_crate",
];

/// Runs `cargo check`, in a folder of its own so that the user's builds stay fresh.
pub fn run(
    project: &mut Project,
    packages: &[&Package],
    program: &Program,
    metadata: &Metadata,
) -> Result<()> {
    let editions = [2018, 2021, 2024].into_iter().filter(|&year| year <= project.edition);
    let mut flags: Vec<String> =
        editions.map(|year| format!("--force-warn=rust-{year}-compatibility")).collect();
    flags.push("--cap-lints=allow".into());
    let target_folder = metadata.target_directory.join("factmod").join(project.edition.to_string());
    let mut command = program.cargo("check");
    command
        .arg(if program.target.is_example() { "--example" } else { "--bin" })
        .arg(&program.target.name);
    // Without -vv, cargo hides the warnings of fetched crates.
    command
        .args(["-vv", "--message-format=json", "--keep-going", "--target-dir"])
        .arg(&target_folder);
    command.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f")).env("CARGO_INCREMENTAL", "0");
    let output =
        command.output().map_err(|cause| Error::new(format!("cannot run cargo: {cause}")))?;

    let mut first_error = None;
    for message in Message::parse_stream(&output.stdout[..]).flatten() {
        match message {
            Message::BuildScriptExecuted(script) => {
                let crates = project.crates.iter_mut().zip(packages);
                for (krate, _) in crates.filter(|(_, package)| package.id == script.package_id) {
                    krate.conditions.extend(script.cfgs.iter().map(|cfg| cfg.replace(" = ", "=")));
                    krate.environment.extend(script.env.iter().cloned());
                    krate.environment.insert("OUT_DIR".into(), script.out_dir.to_string());
                }
            }
            Message::CompilerArtifact(artifact) => {
                let provided = Dependency::Provided(artifact.target.name.replace('-', "_"));
                let mut dependencies =
                    project.crates.iter().flat_map(|krate| krate.dependencies.values());
                if let (Dependency::Provided(name), Some(file)) =
                    (&provided, artifact.filenames.first())
                    && dependencies.any(|dependency| *dependency == provided)
                {
                    project.extern_arguments.push(format!("--extern={name}={file}"));
                    project
                        .extern_arguments
                        .extend(file.parent().map(|folder| format!("-Ldependency={folder}")));
                }
            }
            Message::CompilerMessage(found) if found.message.level == DiagnosticLevel::Error => {
                first_error = first_error.or(found.message.rendered);
            }
            Message::CompilerMessage(found) => {
                let mut crates =
                    project.crates.iter().filter(|krate| krate.root == found.target.src_path);
                if crates.any(|krate| krate.edition.is_some_and(|own| own < project.edition))
                    && let Some((file, migration)) = migration(&found.message)
                    && let Ok(file) = dunce::canonicalize(metadata.workspace_root.join(file))
                {
                    let known = project.migrations.entry(file).or_default();
                    if !known.contains(&migration) {
                        known.push(migration);
                    }
                }
            }
            _ => {}
        }
    }
    if output.status.success() {
        return Ok(());
    }
    let details = first_error.unwrap_or_else(|| String::from_utf8_lossy(&output.stderr).into());
    Err(Error::new("the program does not compile with cargo").note(details.trim()))
}

fn migration(warning: &Diagnostic) -> Option<(&str, Migration)> {
    // Under -vv, fetched crates also give their other warnings.
    let names_edition =
        |note: &Diagnostic| note.message.contains("Rust 20") || note.message.contains("edition");
    if !warning.children.iter().any(names_edition)
        || HARMLESS_LINTS.contains(&warning.code.as_ref()?.code.as_str())
    {
        return None;
    }
    let place = warning.spans.iter().find(|span| span.is_primary)?;
    let is_certain = |child: &&Diagnostic| {
        child
            .spans
            .iter()
            .any(|span| span.suggestion_applicability == Some(Applicability::MachineApplicable))
    };
    let spans = warning.children.iter().find(is_certain).map_or(&[][..], |fix| &fix.spans);
    let edits = spans.iter().filter_map(|span| {
        Some((
            span.byte_start as usize..span.byte_end as usize,
            span.suggested_replacement.clone()?,
        ))
    });
    let (offset, message) = (place.byte_start as usize, warning.message.clone());
    Some((
        &spans.first().unwrap_or(place).file_name,
        Migration { offset, message, edits: edits.collect() },
    ))
}
