//! The last steps of every command that prints code: fit the judge, check, and hand over.

pub mod clipboard;
pub mod file;

use crate::check;
use crate::error::{self, Error, Result, count};
use crate::judges::{self, JUDGES, Judge};
use crate::link::{Bundle, Rendered, Style};
use crate::numbers;
use crate::project::Options;
use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Command};
use std::ffi::OsStr;
use std::io::{ErrorKind, Write as _};
use std::path::PathBuf;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Output")]
pub struct Destination {
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Put the result on the clipboard, not on standard output
    #[arg(long)]
    pub copy: bool,
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Output")]
pub struct Delivery {
    #[command(flatten)]
    pub destination: Destination,
    /// Fit this judge's size limit, edition and crates
    #[arg(long, value_name = "NAME", value_parser = JudgeParser)]
    pub judge: Option<&'static Judge>,
    /// The most bytes allowed, in place of the judge's limit
    #[arg(long, visible_alias = "budget", value_name = "BYTES", value_parser = numbers::bytes, allow_negative_numbers = true)]
    pub limit: Option<u64>,
    /// Drop the spaces and comments of library code
    #[arg(long)]
    pub minify: bool,
    /// Compile it first; with --judge, also refuse what that judge's compiler lacks
    #[arg(long)]
    pub check: bool,
    /// Leave out the vector intrinsics
    #[arg(long)]
    pub portable: bool,
}

/// Lists the judges for help and completions, and suggests one as the other names do.
#[derive(Clone)]
struct JudgeParser;

impl TypedValueParser for JudgeParser {
    type Value = &'static Judge;

    fn parse_ref(
        &self,
        command: &Command,
        argument: Option<&Arg>,
        value: &OsStr,
    ) -> clap::error::Result<Self::Value> {
        judges::find.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue>>> {
        Some(Box::new(JUDGES.iter().map(|judge| judge.name.into())))
    }
}

impl Delivery {
    pub fn options(&self) -> Options {
        let crates = self.judge.map_or("", |judge| judge.crates);
        Options {
            portable: self.portable,
            edition: self.judge.map(|judge| judge.edition),
            provided: crates.split_whitespace().map(String::from).collect(),
            will_check: self.check,
        }
    }

    pub fn byte_limit(&self) -> Option<u64> {
        self.limit.or(self.judge.and_then(|judge| judge.limit))
    }

    pub fn fits(&self, bytes: usize) -> bool {
        self.byte_limit().is_none_or(|limit| bytes as u64 <= limit)
    }

    /// Such as "spoj takes 50,000".
    fn limit_phrase(&self) -> Option<String> {
        let limit = count(self.byte_limit()?);
        Some(match self.judge.filter(|_| self.limit.is_none()) {
            Some(judge) => format!("{} takes {limit}", judge.name),
            None => format!("the limit is {limit}"),
        })
    }

    pub fn too_large(&self, what: &str, bytes: usize) -> Error {
        Error::new(format!(
            "the {what} is {} bytes, and {}",
            count(bytes),
            self.limit_phrase().unwrap_or_default()
        ))
    }

    /// `sources` are the files that may not be overwritten.
    pub fn deliver(&self, bundle: &Bundle, sources: &[PathBuf]) -> Result<()> {
        self.send(&self.prepare(bundle)?, sources)
    }

    /// The text, made to fit and checked.
    pub fn prepare(&self, bundle: &Bundle) -> Result<String> {
        let rendered = self.fit(bundle)?;
        if self.check || bundle.is_probed || bundle.has_newer_code() {
            check::bundle(bundle, &rendered, self.judge.filter(|_| self.check))?;
        }
        bundle.warnings.iter().for_each(Error::print_as_warning);
        Ok(rendered.text)
    }

    fn fit(&self, bundle: &Bundle) -> Result<Rendered> {
        let readable = (!self.minify).then(|| bundle.render(Style::Readable));
        if let Some(readable) = readable.filter(|readable| self.fits(readable.text.len())) {
            return Ok(readable);
        }
        let minified = bundle.render(Style::Minified);
        if !self.fits(minified.text.len()) {
            let parts = bundle.parts(Style::Minified).into_iter().take(8);
            let list: String =
                parts.map(|(name, bytes)| format!("\n{:>11}  {name}", count(bytes))).collect();
            return Err(self
                .too_large("bundle", minified.text.len())
                .note(format!("with the libraries minified, the biggest parts are:{list}"))
                .help("use less of those, or raise --limit if the judge takes more"));
        }
        if !self.minify {
            error::note("the library code is minified, to fit");
        }
        Ok(minified)
    }

    pub fn send(&self, text: &str, sources: &[PathBuf]) -> Result<()> {
        let Some(place) = self.destination.send(text, sources)? else { return Ok(()) };
        let limit = self.limit_phrase().map(|phrase| format!("; {phrase}"));
        error::note(format!("{} bytes{place}{}", count(text.len()), limit.unwrap_or_default()));
        if !self.fits(text.len() + text.lines().count()) {
            Error::new("a paste box that turns line ends into CRLF would take this over the limit")
                .print_as_warning();
        }
        Ok(())
    }
}

impl Destination {
    /// Returns words for where it went, or `None` if the reader closed the pipe.
    pub fn send(&self, text: &str, sources: &[PathBuf]) -> Result<Option<String>> {
        let output = self.output.as_deref().filter(|path| path.as_os_str() != "-");
        let mut place = String::new();
        if self.copy {
            clipboard::copy(text)?;
            place += ", copied to the clipboard";
        }
        match output {
            Some(path) => {
                file::replace(path, text, sources)?;
                place += &format!(", written to {}", path.display());
            }
            None if self.copy => {}
            None => return Ok(print(text)?.then_some(place)),
        }
        Ok(Some(place))
    }
}

/// Writes to standard output, and returns whether anyone was still reading.
pub fn print(text: &str) -> Result<bool> {
    let mut output = std::io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Ok(()) => Ok(true),
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(cause) => Err(Error::new(format!("cannot write to standard output: {cause}"))),
    }
}
