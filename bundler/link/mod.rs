//! Carries out a plan: each crate's tree becomes a module, without its unused items.

mod attributes;
mod flatten;
mod notices;
mod render;
mod rewrite;

pub use render::{Rendered, Style};

use crate::error::{Error, Result};
use crate::load::{Hazard, Loaded, braces};
use crate::project::{Edition, Project};
use crate::prune::Plan;
use crate::source::Sources;
use crate::source::lex::generated;
use crate::source::token::{self, Origin, Token, Tokens};
use rewrite::Rewriter;

/// Errors that cargo lets pass in a fetched crate, which may be older than they are.
const DENIED_BY_DEFAULT: &str = ", bindings_with_variant_name, overflowing_literals, \
    dangerous_implicit_autorefs, invalid_reference_casting";

pub struct Bundle {
    /// The user's code.
    pub program: Vec<Token>,
    pub libraries: Vec<Library>,
    pub sources: Sources,
    pub edition: Edition,
    /// The edition of each crate, unless it works in all.
    pub editions: Vec<Option<Edition>>,
    /// Whether it has a `main`.
    pub is_program: bool,
    pub is_probed: bool,
    pub extern_arguments: Vec<String>,
    pub warnings: Vec<Error>,
}

impl Bundle {
    /// Whether some of it is written for a later edition, which only a compiler can vet.
    pub fn has_newer_code(&self) -> bool {
        self.editions.iter().any(|&own| own > Some(self.edition))
    }
}

pub struct Library {
    pub name: String,
    /// Comment lines that its licence wants kept.
    pub notice: String,
    /// One `mod` item.
    pub tokens: Vec<Token>,
    /// The same without its inner modules, if it is the built-in crate.
    flat: Option<Vec<Token>>,
}

pub fn link(project: &Project, loaded: Loaded, plan: &Plan) -> Result<Bundle> {
    let user = project.user();
    let rewrite = |krate: usize| {
        let mut tokens =
            Rewriter { project, plan, sources: &loaded.sources, krate }.root(&loaded.trees[krate]);
        let end = tokens.pop();
        let allow = if krate == user { "#[allow(unused_imports)] " } else { "" };
        tokens.extend(
            plan.additions[krate].iter().flat_map(|item| generated(&format!("\n{allow}{item}"))),
        );
        tokens.extend(end);
        tokens
    };
    let mut program = rewrite(user);
    let denied = attributes::relax_lints(&mut program);
    let mut libraries = Vec::new();
    for index in (0..user).rev().filter(|&index| plan.is_used[index]) {
        let (krate, name) = (&project.crates[index], plan.modules[index].clone());
        attributes::hoist(&loaded.trees[index], &mut program);
        let body = rewrite(index);
        let notice = notices::notice(krate, &body, &loaded.sources);
        // Cargo hides a dependency's warnings too.
        let lints =
            if krate.edition.is_none() { "unused" } else { "warnings, unused, static_mut_refs" };
        let capped = if krate.edition.is_none() || krate.is_local { "" } else { DENIED_BY_DEFAULT };
        let mut tokens = generated(&format!("#[allow({lints}{capped}{denied})]\npub mod {name}"));
        tokens.push(braces(body, Origin::GENERATED));
        let flat = krate.is_embedded.then(|| flatten::flatten(&tokens));
        libraries.push(Library { name, notice, tokens, flat });
    }

    let (mut hazards, mut survivors) = (loaded.hazards, Vec::new());
    hazards.retain(|origin, _| !plan.inert.contains(origin));
    for tokens in libraries.iter().map(|library| &library.tokens).chain([&program]) {
        token::walk(tokens, &mut |list, i| survivors.extend(hazards.remove(&list[i].origin)));
    }
    let warnings = survivors.into_iter().map(|hazard| match hazard {
        Hazard::Warning(warning) => Ok(warning),
        Hazard::Error(error) => Err(error),
    });
    let warnings = warnings.collect::<Result<_>>()?;
    let editions = project
        .crates
        .iter()
        .zip(&plan.is_used)
        .map(|(krate, &is_used)| krate.edition.filter(|_| is_used));
    Ok(Bundle {
        // A macro may be what defines it.
        is_program: token::any(&program, &|list, i| list[i].is("main"))
            || (0..program.len()).any(|i| program.is_call(i)),
        program,
        libraries,
        sources: loaded.sources,
        edition: project.edition,
        editions: editions.collect(),
        is_probed: project.is_probed,
        extern_arguments: project.extern_arguments.clone(),
        warnings,
    })
}
