//! A temporary folder in which to run factmod, compilers and their results.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub const FACTMOD: &str = env!("CARGO_BIN_EXE_factmod");
pub const REPOSITORY: &str = env!("CARGO_MANIFEST_DIR");
pub const EDITIONS: [&str; 4] = ["2015", "2018", "2021", "2024"];

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Sandbox(tempfile::Builder::new().prefix("factmod tëst ").tempdir().unwrap())
    }

    /// Each file of `tree` follows a line `//- PATH`.
    pub fn with_files(tree: &str) -> Self {
        let sandbox = Sandbox::new();
        for file in tree.split("//- ").skip(1) {
            let (path, text) = file.split_once('\n').unwrap();
            sandbox.write(path, text);
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<Path>, arguments: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        // The crates that tests fetch are dev-dependencies, so cargo has them already.
        command.env("CARGO_NET_OFFLINE", "true").env_remove("CARGO_TARGET_DIR");
        command
    }

    pub fn factmod(&self, arguments: &str) -> String {
        succeed(&mut self.command(FACTMOD, arguments), "")
    }

    /// Expects this exit code, no output, and a message with each of `words`.
    pub fn refuses(&self, arguments: &str, code: i32, words: &[&str]) {
        let output = run(&mut self.command(FACTMOD, arguments), "");
        let message = String::from_utf8_lossy(&output.stderr).replace('\\', "/");
        assert_eq!(output.status.code(), Some(code), "{arguments}: {message}");
        assert!(
            output.stdout.is_empty() && !message.contains("panicked"),
            "{arguments}: {message}"
        );
        for word in words {
            assert!(message.contains(word), "{arguments}: no {word:?} in {message}");
        }
    }

    /// Compiles with warnings denied, and returns the executable.
    pub fn compile(&self, code: &str, flags: &str) -> PathBuf {
        self.compile_with("rustc", code, flags)
    }

    pub fn compile_with(&self, rustc: impl AsRef<Path>, code: &str, flags: &str) -> PathBuf {
        self.write("out/main.rs", code);
        succeed(
            &mut self.command(rustc, &format!("-Dwarnings out/main.rs --out-dir out {flags}")),
            "",
        );
        self.path(&format!("out/main{}", std::env::consts::EXE_SUFFIX))
    }

    pub fn accepts_in_every_edition(&self, code: &str, crate_type: &str) {
        assert!(code.is_ascii());
        for edition in EDITIONS {
            self.compile(
                code,
                &format!("--emit=metadata --edition {edition} --crate-type {crate_type}"),
            );
        }
    }
}

pub fn run(command: &mut Command, input: &str) -> Output {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_bytes()).unwrap();
    file.rewind().unwrap();
    command.stdin(file).output().unwrap()
}

pub fn succeed(command: &mut Command, input: &str) -> String {
    let output = run(command, input);
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().replace("\r\n", "\n")
}

pub fn answers(program: &Path, input: &str) -> String {
    succeed(&mut Command::new(program), input)
}

pub fn data(name: &str) -> String {
    std::fs::read_to_string(format!("{REPOSITORY}/tests/data/{name}")).unwrap()
}

/// The names in one section of `factmod list`.
pub fn listed(section: &str) -> Vec<String> {
    let list = Sandbox::new().factmod("list");
    let lines = list.split("\n\n").find(|part| part.starts_with(section)).unwrap().lines().skip(1);
    lines
        .filter(|line| !line.starts_with("   "))
        .map(|line| line.split_whitespace().next().unwrap().into())
        .collect()
}

pub fn has(program: &str) -> bool {
    is_available(Command::new(program).arg("--version").output().is_ok(), program)
}

/// Says so if a check has to be skipped. In CI that is a failure.
pub fn is_available(is_there: bool, what: &str) -> bool {
    if !is_there {
        assert!(std::env::var_os("CI").is_none(), "CI needs {what}");
        // Past the test harness, which would hide it.
        std::io::stderr()
            .write_all(format!("SKIPPED the checks that need {what}\n").as_bytes())
            .unwrap();
    }
    is_there
}

pub fn old_rustc() -> Option<String> {
    let rustc = std::env::var("OLD_RUSTC").unwrap_or("/usr/bin/rustc".into());
    let version = Command::new(&rustc).arg("--version").output();
    let is_old = version.is_ok_and(|output| {
        output.stdout.as_slice() < b"rustc 1.64".as_slice() && output.status.success()
    });
    is_available(is_old, "rustc 1.63 or older (set OLD_RUSTC)").then_some(rustc)
}

pub fn eventually(what: &str, mut condition: impl FnMut() -> bool) {
    for _ in 0..1200 {
        if condition() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    panic!("gave up waiting for {what}");
}

/// Stops its process when dropped.
pub struct Background(pub std::process::Child);

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
