//! The command line.

use crate::commands::{bundle, editor, eval, table};
use crate::deliver::Delivery;
use crate::embedded;
use clap::builder::PossibleValuesParser;
use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;

const EXAMPLES: &str = "\
Examples:
  factmod solution spoj-factmodp > main.rs      a whole submission
  factmod --mod 1000000007 --block 1e7          a table; the same as `factmod table`
  factmod table --mod 998244353 --judge spoj    the fastest table that fits
  factmod snippet binomial --copy               a snippet, to the clipboard
  factmod bundle a.rs --judge spoj --check      your own program, as one file
  factmod eval factorial 1e11 --mod 2^61-1      one number
  factmod vscode --install user                 every snippet, in your editor

Numbers may be written as 1e9+7, 2^61-1, 1<<20, 10,000,000 or 0x3B9ACA07.";

/// Factorials and binomials modulo a number, ready to paste into a judge
#[derive(Parser)]
#[command(name = "factmod", version, after_help = EXAMPLES, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print a whole program for a judge problem
    #[command(
        after_help = "Example:\n  factmod solution spoj-factmodp --judge spoj --check -o main.rs"
    )]
    Solution {
        /// One of those in `factmod list`
        name: String,
        #[command(flatten)]
        delivery: Delivery,
    },
    /// Print snippets with all they need, to paste into a file
    #[command(after_help = "Example:\n  factmod snippet lagrange legendre >> main.rs")]
    Snippet {
        /// Snippets from `factmod list`, or functions in them
        #[arg(required = true, value_name = "NAME")]
        names: Vec<String>,
        #[command(flatten)]
        delivery: Delivery,
    },
    /// Print a hardcoded table of factorials, with the function that reads it
    #[command(
        after_help = "Examples:\n  factmod table --mod 1e9+7 --block 1e7\n  factmod table --mod 998244353 --judge spoj --main\n  factmod table --mod 2^61-1 --max-n 1e12 --block 1e9 --lang cpp"
    )]
    Table(table::Arguments),
    /// Turn a program and the library code that it uses into one file
    #[command(
        after_help = "Examples:\n  factmod bundle a.rs\n  factmod bundle --bin a --judge codeforces --check --copy\n  factmod bundle --watch -o submit.rs"
    )]
    Bundle(bundle::Arguments),
    /// Show the snippets, solutions and judges
    List,
    /// Print or install editor snippets
    #[command(
        after_help = "Examples:\n  factmod vscode --install user\n  factmod vscode --format ultisnips\n  factmod table --mod 1e9+9 | factmod vscode --from - --prefix fact9 --install workspace"
    )]
    Vscode(editor::Arguments),
    /// Compute one number
    #[command(
        subcommand,
        after_help = "Examples:\n  factmod eval factorial 1e10 --mod 99999999907\n  factmod eval binomial 1e18 1e9 --mod 10^18\n  factmod eval legendre 1000 --prime 5"
    )]
    Eval(eval::Question),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(factmod completions bash)")]
    Completions { shell: clap_complete::Shell },
}

/// Exits if the arguments are wrong, or ask for help.
pub fn parse() -> Command {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    let is_table_option = |first: &str| {
        first.starts_with('-') && !["-h", "--help", "-V", "--version"].contains(&first)
    };
    if arguments.get(1).is_some_and(|first| is_table_option(&first.to_string_lossy())) {
        arguments.insert(1, "table".into());
    }
    Cli::parse_from(arguments).command
}

pub fn completions(shell: clap_complete::Shell) -> String {
    let solutions =
        PossibleValuesParser::new(embedded::solutions().into_iter().map(|solution| solution.name));
    let snippets =
        PossibleValuesParser::new(embedded::snippets().into_iter().map(|snippet| snippet.name));
    let mut command = Cli::command()
        .mut_subcommand("solution", |command| {
            command.mut_arg("name", |name| name.value_parser(solutions))
        })
        .mut_subcommand("snippet", |command| {
            command.mut_arg("names", |names| names.value_parser(snippets))
        });
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "factmod", &mut script);
    String::from_utf8_lossy(&script).into()
}
