//! The pipeline from a project to a bundle, and the built-in code put through it.

use crate::embedded::{Snippet, Solution};
use crate::error::Result;
use crate::link::{self, Bundle};
use crate::project::{Dependency, Options, Project};
use crate::source::lex::generated;
use crate::{load, prune};
use std::path::{Path, PathBuf};

/// Lists in `read` every file that it looked for, even if it fails.
pub fn bundle(project: &Project, read: &mut Vec<PathBuf>) -> Result<Bundle> {
    let loaded = load::load(project, read)?;
    let plan = prune::plan(project, &loaded)?;
    link::link(project, loaded, &plan)
}

pub fn solution(solution: &Solution, options: &Options) -> Result<Bundle> {
    let project = Project::lone(Path::new(&solution.name), Some(solution.source.into()), options);
    bundle(&project, &mut Vec::new())
}

/// Each paste has a module of its own and a glob import, so that it clashes with nothing.
pub fn snippets(snippets: &[Snippet], options: &Options) -> Result<Bundle> {
    let names: Vec<String> =
        snippets.iter().map(|snippet| snippet.name.replace('-', "_")).collect();
    let module = format!("factmod_{}", names.join("_"));
    let exports: Vec<&str> =
        snippets.iter().flat_map(|snippet| &snippet.exports).map(String::as_str).collect();
    let methods: Vec<&str> =
        snippets.iter().flat_map(|snippet| &snippet.methods).map(String::as_str).collect();
    let mut bundle = library(&module, &exports, &methods, options)?;
    let headers: Vec<String> = snippets.iter().map(header).collect();
    bundle.program = generated(&format!(
        "{}#[allow(unused_imports)]\npub(crate) use self::{module}::*;",
        headers.join("\n")
    ));
    Ok(bundle)
}

/// Snippets that need no other, as plain functions with their documentation.
pub fn bare_snippets(snippets: &[Snippet], options: &Options) -> Result<Bundle> {
    let mut text = String::new();
    for snippet in snippets {
        let mut in_example = false;
        for line in snippet.source.lines() {
            in_example = line.contains("/// # Examples") || in_example && line.contains("///");
            if in_example && text.ends_with("///\n") {
                text.truncate(text.len() - "///\n".len());
            } else if line.starts_with("pub ") {
                text += "#[allow(dead_code)]\n";
            }
            if !in_example {
                text += &format!("{}\n", line.replace("//!", "//"));
            }
        }
        text.push('\n');
    }
    bundle(
        &Project::lone(Path::new("snippets"), Some(text.trim_end().into()), options),
        &mut Vec::new(),
    )
}

/// Just the part of the library that these items and methods need, as a module of that name.
pub fn library(
    module: &str,
    items: &[&str],
    methods: &[&str],
    options: &Options,
) -> Result<Bundle> {
    let calls: String = methods.iter().map(|method| format!("any.{method}();")).collect();
    let user = format!("use {module}::{{{}}}; fn main() {{ {calls} }}", items.join(", "));
    let mut project = Project::lone(Path::new(module), Some(user), options);
    project.crates[1].dependencies = [(module.into(), Dependency::Bundled(0))].into();
    Ok(Bundle { program: Vec::new(), is_program: false, ..bundle(&project, &mut Vec::new())? })
}

fn header(snippet: &Snippet) -> String {
    let Snippet { summary, limits, cost, .. } = snippet;
    let signatures: String =
        snippet.signatures.iter().map(|signature| format!("//   {signature}\n")).collect();
    format!("// {summary}\n// Limits: {limits}\n// Cost: {cost}\n{signatures}")
}
