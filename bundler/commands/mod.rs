//! One module for each command that has work of its own.

pub mod bundle;
pub mod editor;
pub mod eval;
mod list;
pub mod table;
mod watch;

use crate::cli::{self, Command};
use crate::deliver::print;
use crate::embedded::{self, Snippet};
use crate::error::Result;
use crate::paste;

pub fn run(command: &Command) -> Result<()> {
    match command {
        Command::Solution { name, delivery } => delivery
            .deliver(&paste::solution(&embedded::find_solution(name)?, &delivery.options())?, &[]),
        Command::Snippet { names, delivery } => {
            let snippets = embedded::find_snippets(names)?;
            let is_bare = !delivery.minify && snippets.iter().all(Snippet::stands_alone);
            let paste = if is_bare { paste::bare_snippets } else { paste::snippets };
            delivery.deliver(&paste(&snippets, &delivery.options())?, &[])
        }
        Command::Table(arguments) => table::run(arguments),
        Command::Bundle(arguments) => bundle::run(arguments),
        Command::List => print(&list::text()).map(drop),
        Command::Vscode(arguments) => editor::run(arguments),
        Command::Eval(question) => print(&format!("{}\n", eval::answer(question)?)).map(drop),
        Command::Completions { shell } => print(&cli::completions(*shell)).map(drop),
    }
}
