//! Times whole processes side by side, and checks every answer. See docs/performance.md.

mod chart;
mod programs;
mod race;
mod suites;

use clap::{Parser, ValueEnum};
use std::path::PathBuf;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
struct Arguments {
    #[arg(default_values = ["factmodp", "tables"])]
    suites: Vec<Suite>,
    /// Another FACTMODP solution's executable, to time beside ours
    #[arg(long, value_name = "EXECUTABLE")]
    peer: Vec<PathBuf>,
    /// How often each program runs
    #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// The six worst shapes of FACTMODP, against FLINT
    Factmodp,
    /// Making a table, and many queries, against one running product
    Tables,
    /// Other n and other primes, to find cliffs
    Sweep,
    /// n from 10^9 to 10^15
    Growth,
    /// Draws docs/methods.svg
    Chart,
}

fn main() -> Result<()> {
    let Arguments { suites, peer, rounds, .. } = Arguments::parse();
    std::fs::create_dir_all(programs::scratch(""))?;
    suites.into_iter().try_for_each(|suite| match suite {
        Suite::Factmodp => suites::factmodp(&peer, rounds),
        Suite::Tables => suites::tables(rounds),
        Suite::Sweep => suites::sweep(rounds),
        Suite::Growth => suites::growth(rounds),
        Suite::Chart => chart::draw(rounds),
    })
}
