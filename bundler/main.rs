//! The `factmod` command. See docs/architecture.md for how data flows through it.

mod check;
mod cli;
mod commands;
mod deliver;
mod editor;
mod embedded;
mod error;
mod judges;
mod link;
mod load;
mod numbers;
mod paste;
mod project;
mod prune;
mod source;
mod table;
mod threads;

use std::process::ExitCode;

fn main() -> ExitCode {
    if deliver::clipboard::serve_if_asked() {
        return ExitCode::SUCCESS;
    }
    let command = cli::parse();
    match threads::with_deep_stack(|| commands::run(&command)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            error.print();
            ExitCode::from(error.exit_code())
        }
    }
}
