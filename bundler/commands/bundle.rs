//! `factmod bundle`.

use super::watch;
use crate::deliver::Delivery;
use crate::error::{Error, Result};
use crate::paste;
use crate::project::cargo::{self, Selection};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// Leave this crate as an import, because the judge has it
    #[arg(long, value_name = "CRATE", value_delimiter = ',')]
    exclude: Vec<String>,
    /// Bundle again whenever a source changes
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    delivery: Delivery,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if !arguments.watch {
        return bundle(arguments, &mut Vec::new());
    }
    let destination = &arguments.delivery.destination;
    if destination.output.is_none() && !destination.copy {
        return Err(Error::usage("--watch needs somewhere to put each bundle")
            .help("add -o FILE or --copy"));
    }
    watch::forever(|sources| bundle(arguments, sources))
}

/// Lists in `sources` every file that the result depends on, even if it fails.
fn bundle(arguments: &Arguments, sources: &mut Vec<PathBuf>) -> Result<()> {
    let mut options = arguments.delivery.options();
    options.provided.extend(arguments.exclude.iter().cloned());
    let project = cargo::discover(&arguments.selection, &options)?;
    sources.extend(project.manifests.iter().cloned());
    let bundle = paste::bundle(&project, sources)?;
    if !bundle.is_program {
        let root = &project.crates[project.user()].root;
        Error::new(format!("{} has no `main` in sight", root.display())).print_as_warning();
    }
    arguments.delivery.deliver(&bundle, sources)
}
