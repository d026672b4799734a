//! Runs rustc on a text, or Clippy, which also knows when each item of std came.

use crate::error::{Error, Result};
use crate::judges::Judge;
use crate::project::Edition;
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};
use std::fs;
use std::process::Command;

const TOO_NEW: &str = "clippy::incompatible_msrv";
const FILE: &str = "bundle.rs";

pub struct Job<'a> {
    pub text: &'a str,
    pub edition: Edition,
    /// Whether it must have a `main`.
    pub is_program: bool,
    pub judge: Option<&'a Judge>,
    /// Warnings to report along with the errors.
    pub lints: Vec<&'static str>,
    pub arguments: &'a [String],
}

pub struct Finding {
    pub offset: Option<usize>,
    /// An error's number, or a lint's name.
    pub code: String,
    pub message: String,
}

pub fn run(job: &Job) -> Result<Vec<Finding>> {
    let failed = |cause| Error::new(format!("cannot run rustc to check the result: {cause}"));
    let folder = tempfile::tempdir().map_err(failed)?;
    fs::write(folder.path().join(FILE), job.text).map_err(failed)?;
    let mut command = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    if let Some(judge) = job.judge {
        if Command::new("clippy-driver")
            .arg("--version")
            .output()
            .is_ok_and(|output| output.status.success())
        {
            fs::write(folder.path().join("clippy.toml"), format!("msrv = \"1.{}\"", judge.rust))
                .map_err(failed)?;
            command = Command::new("clippy-driver");
            command.env("CLIPPY_CONF_DIR", folder.path()).args([
                "-Aclippy::all",
                "--force-warn",
                TOO_NEW,
            ]);
        } else {
            Error::new(format!(
                "without Clippy, items of std that {} lacks are not found",
                judge.name
            ))
            .help("run `rustup component add clippy`")
            .print_as_warning();
        }
    }
    command.arg(folder.path().join(FILE)).arg("--out-dir").arg(folder.path()).args(job.arguments);
    command.args([
        "--emit=metadata",
        "--error-format=json",
        "-O",
        "--edition",
        &job.edition.to_string(),
    ]);
    command.args(["--crate-type", if job.is_program { "bin" } else { "lib" }]);
    command.args(job.lints.iter().map(|lint| format!("--force-warn={lint}")));
    let output = command.output().map_err(failed)?;

    let messages = String::from_utf8_lossy(&output.stderr);
    let diagnostics = messages.lines().filter_map(|line| serde_json::from_str(line).ok());
    let findings: Vec<Finding> =
        diagnostics.filter_map(|diagnostic| finding(diagnostic, job)).collect();
    if !output.status.success()
        && findings.iter().all(|finding| job.lints.contains(&finding.code.as_str()))
    {
        return Err(Error::new("rustc failed on the result").note(messages.trim()));
    }
    Ok(findings)
}

fn finding(diagnostic: Diagnostic, job: &Job) -> Option<Finding> {
    let code = diagnostic.code.map(|code| code.code).unwrap_or_default();
    let is_error = diagnostic.level == DiagnosticLevel::Error
        && !diagnostic.message.starts_with("aborting due to");
    if !is_error && code != TOO_NEW && !job.lints.contains(&code.as_str()) {
        return None;
    }
    let primary = diagnostic.spans.iter().find(|span| span.is_primary);
    // A span inside one of std's macros stands for the call.
    let mut callers = std::iter::successors(primary, |span| Some(&span.expansion.as_ref()?.span));
    let span = callers.find(|span| span.file_name.ends_with(FILE));
    let mut message = diagnostic.message;
    if let Some(judge) = job.judge.filter(|_| code == TOO_NEW) {
        let item =
            span.and_then(|span| job.text.get(span.byte_start as usize..span.byte_end as usize));
        let since = message.rsplit('`').nth(1).unwrap_or_default().trim_end_matches(".0");
        message = format!(
            "`{}` needs Rust {since}, and {} has 1.{}",
            item.unwrap_or("this"),
            judge.name,
            judge.rust
        );
    } else if let Some(label) = primary.and_then(|span| span.label.as_ref()) {
        message += &format!(": {label}");
    }
    Some(Finding { offset: span.map(|span| span.byte_start as usize), code, message })
}
