//! Runs programs in turn, so that a noisy machine slows them alike.

use crate::Result;
use crate::programs::scratch;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use wait4::Wait4 as _;

pub struct Runner {
    pub program: PathBuf,
    pub arguments: String,
    pub input: PathBuf,
    pub expected: String,
}

#[derive(Clone, Default)]
pub struct Timing {
    seconds: Vec<f64>,
    pub megabytes: f64,
}

impl Runner {
    pub fn new(program: impl Into<PathBuf>, input: &Path, expected: &str) -> Self {
        Runner {
            program: program.into(),
            arguments: String::new(),
            input: input.into(),
            expected: expected.into(),
        }
    }

    /// Returns what it printed.
    pub fn run(&self, timing: &mut Timing) -> Result<String> {
        let mut command = Command::new(&self.program);
        // Cargo's library paths would slow every start, and so would overwriting a file.
        command.env_clear();
        let _ = fs::remove_file(scratch("output"));
        command.args(self.arguments.split_whitespace()).stdin(File::open(&self.input)?);
        command.stdout(File::create(scratch("output"))?).stderr(File::create(scratch("errors"))?);
        let start = Instant::now();
        let usage = command.spawn().map_err(|cause| format!("{command:?}: {cause}"))?.wait4()?;
        timing.seconds.push(start.elapsed().as_secs_f64());
        timing.megabytes = timing.megabytes.max(usage.rusage.maxrss as f64 / 1e6);
        if !usage.status.success() {
            return Err(
                format!("{command:?} failed: {}", fs::read_to_string(scratch("errors"))?).into()
            );
        }
        Ok(fs::read_to_string(scratch("output"))?)
    }
}

pub fn race(runners: &[Runner], rounds: u32) -> Result<Vec<Timing>> {
    let mut timings = vec![Timing::default(); runners.len()];
    for _ in 0..rounds {
        for (runner, timing) in runners.iter().zip(&mut timings) {
            if !runner.run(timing)?.split_whitespace().eq(runner.expected.split_whitespace()) {
                return Err(format!(
                    "{} is wrong on {}",
                    runner.program.display(),
                    runner.input.display()
                )
                .into());
            }
        }
    }
    Ok(timings)
}

impl Timing {
    pub fn milliseconds(&self) -> f64 {
        1000.0 * median(self.seconds.clone())
    }

    /// The median, over the rounds, of how many times faster it was.
    pub fn speedup(&self, baseline: &Timing) -> f64 {
        median(
            baseline
                .seconds
                .iter()
                .zip(&self.seconds)
                .map(|(theirs, ours)| theirs / ours)
                .collect(),
        )
    }

    pub fn cell(&self, baseline: &Timing) -> String {
        format!(
            "{:.1}x ({:.1} ms, {:.0} MB)",
            self.speedup(baseline),
            self.milliseconds(),
            self.megabytes
        )
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
