//! What is timed against what. Each suite prints a Markdown table.

use crate::Result;
use crate::programs::{FACTMOD, emitted, flint, in_repository, plain_table, scratch};
use crate::race::{Runner, Timing, race};
use std::fs;
use std::path::PathBuf;

pub const MERSENNE_61: u64 = (1 << 61) - 1;
const NTT_PRIME: u64 = 998_244_353;
const QUERIES: usize = 100_000;
/// FACTMODP's bound on the sum of sqrt(P).
const SUM_OF_ROOTS: u64 = 320_000;

fn both_paths() -> Result<[PathBuf; 2]> {
    Ok([
        emitted("vector", "solution spoj-factmodp")?,
        emitted("portable", "solution spoj-factmodp --portable")?,
    ])
}

fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

/// The first runner is the baseline.
fn row(label: &str, timings: &[Timing]) {
    let cells: Vec<String> = timings[1..].iter().map(|timing| timing.cell(&timings[0])).collect();
    println!("| {label} | {:.0} ms | {} |", timings[0].milliseconds(), cells.join(" | "));
}

pub fn write_input(lines: &[String]) -> Result<PathBuf> {
    fs::write(scratch("input"), format!("{}\n{}\n", lines.len(), lines.join("\n")))?;
    Ok(scratch("input"))
}

pub fn factmodp(peers: &[PathBuf], rounds: u32) -> Result<()> {
    let programs = [&[flint()?], &both_paths()?[..], peers].concat();
    let peers = peers.iter().map(|peer| peer.to_str().unwrap_or("peer"));
    heading(
        &["Input", "FLINT", "factmod", "`--portable`"].into_iter().chain(peers).collect::<Vec<_>>(),
    );
    for name in ["p1e11", "p1e9", "p1e7", "p1e5", "p1e3", "p_tiny"] {
        let file =
            |extension: &str| in_repository(&format!("tests/data/factmodp/{name}.{extension}"));
        let expected = fs::read_to_string(file("out"))?;
        let runners: Vec<Runner> =
            programs.iter().map(|program| Runner::new(program, &file("in"), &expected)).collect();
        row(name, &race(&runners, rounds)?);
    }
    Ok(())
}

pub fn tables(rounds: u32) -> Result<()> {
    let mut rng = fastrand::Rng::with_seed(1);
    let ns: Vec<u64> = (0..QUERIES).map(|_| rng.u64(..NTT_PRIME)).collect();
    let input = write_input(&ns.iter().map(u64::to_string).collect::<Vec<_>>())?;
    let (answers, entries) = (
        by_running_product(&ns),
        fs::read_to_string(in_repository("tests/data/table-1000000007-1e7.txt"))?,
    );
    let mut labels = vec!["making the table for 10^9+7, block 1e7".to_string()];
    let mut runners = vec![
        Runner::new(plain_table()?, &input, &entries),
        Runner {
            arguments: "--mod 1e9+7 --block 1e7 --values".into(),
            ..Runner::new(FACTMOD, &input, &entries)
        },
    ];
    for command in ["solution lc-many-factorials", "table --mod 998244353 --judge spoj --main"] {
        for command in [command.into(), format!("{command} --portable")] {
            runners.push(Runner::new(
                emitted(&format!("queries{}", runners.len()), &command)?,
                &input,
                &answers,
            ));
            labels.push(format!("100,000 random n: `{command}`"));
        }
    }
    let timings = race(&runners, rounds)?;
    heading(&["Work", "plain_table", "factmod"]);
    for (label, timing) in labels.iter().zip(&timings[1..]) {
        row(label, &[timings[0].clone(), timing.clone()]);
    }
    Ok(())
}

fn by_running_product(ns: &[u64]) -> String {
    let mut order: Vec<usize> = (0..ns.len()).collect();
    order.sort_by_key(|&i| ns[i]);
    let (mut answers, mut reached, mut product) = (vec![0; ns.len()], 0, 1);
    for i in order {
        product =
            (reached + 1..=ns[i]).fold(product, |product, factor| product * factor % NTT_PRIME);
        (answers[i], reached) = (product, ns[i]);
    }
    answers.iter().map(|answer| format!("{answer}\n")).collect()
}

/// Each input fills the judge's bound with random primes of one size, and n anywhere in the
/// costliest third below p/2.
pub fn sweep(rounds: u32) -> Result<()> {
    let (flint, [vector, portable], mut rng) =
        (flint()?, both_paths()?, fastrand::Rng::with_seed(2));
    heading(&["p just past", "FLINT", "factmod", "`--portable`"]);
    for bits in (8..=28).step_by(2).chain(29..=37) {
        let case = |_| {
            let p = ((1 << bits) + rng.u64(..1 << (bits - 4))..)
                .find(|&p| factmod::is_prime(p))
                .unwrap_or(2);
            format!("{} {p}", rng.u64(p / 3..p / 2))
        };
        let input = write_input(
            &(0..(SUM_OF_ROOTS / (1u64 << bits).isqrt()).max(1)).map(case).collect::<Vec<_>>(),
        )?;
        let expected = Runner::new(&flint, &input, "").run(&mut Timing::default())?;
        let runners =
            [&flint, &vector, &portable].map(|program| Runner::new(program, &input, &expected));
        row(&format!("2^{bits}"), &race(&runners, rounds)?);
    }
    Ok(())
}

/// FLINT would need too much memory here, so the two paths check each other.
pub fn growth(rounds: u32) -> Result<()> {
    let programs = both_paths()?;
    heading(&["n, mod 2^61-1", "factmod", "ns per sqrt(n) log2(n)", "`--portable`"]);
    for power in [9, 11, 13, 15] {
        let n = 10u64.pow(power);
        let input = write_input(&[format!("{n} {MERSENNE_61}")])?;
        let expected = Runner::new(&programs[1], &input, "").run(&mut Timing::default())?;
        let timings = race(
            &programs.each_ref().map(|program| Runner::new(program, &input, &expected)),
            rounds.min(3),
        )?;
        let cell = |timing: &Timing| {
            format!("{:.1} ms, {:.0} MB", timing.milliseconds(), timing.megabytes)
        };
        let unit = 1e6 * timings[0].milliseconds() / ((n as f64).sqrt() * (n as f64).log2());
        println!("| 10^{power} | {} | {unit:.1} | {} |", cell(&timings[0]), cell(&timings[1]));
    }
    Ok(())
}
