//! Builds the programs that are timed.

use crate::Result;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const FACTMOD: &str = env!("CARGO_BIN_EXE_factmod");
const FLINT_WHEEL: &str = "python-flint==0.9.0";

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("compare").join(name)
}

/// Compiles what `factmod arguments` prints, as a judge would.
pub fn emitted(name: &str, arguments: &str) -> Result<PathBuf> {
    let source = scratch(&format!("{name}.rs"));
    run(Command::new(FACTMOD).args(arguments.split(' ')).arg("-o").arg(&source))?;
    run(Command::new("rustc").arg("-O").arg(&source).arg("-o").arg(scratch(name)))?;
    Ok(scratch(name))
}

pub fn plain_table() -> Result<PathBuf> {
    baseline("plain_table", &[])
}

pub fn flint() -> Result<PathBuf> {
    let libraries = scratch("wheel/python_flint.libs");
    if !libraries.exists() {
        run(Command::new("python3")
            .args(["-m", "pip", "install", FLINT_WHEEL, "--target"])
            .arg(scratch("wheel")))?;
    }
    let files = libraries.read_dir()?.flatten().map(|entry| entry.path().display().to_string());
    let mut arguments: Vec<String> = files.filter(|path| path.contains("/libflint")).collect();
    arguments.push(format!("-Wl,-rpath,{}", libraries.display()));
    baseline("flint", &arguments)
}

fn baseline(name: &str, arguments: &[String]) -> Result<PathBuf> {
    let source = in_repository(&format!("benches/baselines/{name}.c"));
    run(Command::new("gcc").arg("-O2").arg(source).args(arguments).arg("-o").arg(scratch(name)))?;
    Ok(scratch(name))
}

fn run(command: &mut Command) -> Result<()> {
    let output = command.output().map_err(|cause| format!("{command:?}: {cause}"))?;
    let failure = || format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into();
    output.status.success().then_some(()).ok_or_else(failure)
}
