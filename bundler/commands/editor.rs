//! `factmod vscode`.

use super::table;
use crate::deliver::Delivery;
use crate::editor::install::{Editor, Scope, install};
use crate::editor::{self, Entry};
use crate::embedded::{self, Snippet};
use crate::error::{self, Error, Result};
use crate::paste;
use crate::source::decode;
use crate::table::Language;
use std::io::Read as _;
use std::path::{Path, PathBuf};

const TABLE_MODULI: [u64; 2] = [1_000_000_007, 998_244_353];

#[derive(clap::Args)]
pub struct Arguments {
    /// Write a file of factmod's own where the editor finds it
    #[arg(long, value_name = "WHERE", conflicts_with_all = ["format", "output", "copy"])]
    install: Option<Scope>,
    /// The editor for `--install user` [default: each that is installed]
    #[arg(long, requires = "install")]
    editor: Option<Editor>,
    /// The kind of snippet file
    #[arg(long, default_value = "vscode")]
    format: Format,
    /// Export this code in place of the built-in snippets; - is standard input
    #[arg(long, value_name = "FILE", requires = "prefix", conflicts_with_all = ["judge", "limit", "minify", "check", "portable"])]
    from: Option<PathBuf>,
    /// What you type to get that code
    #[arg(long, value_name = "WORD", requires = "from", value_parser = prefix)]
    prefix: Option<String>,
    /// The language of that code [default: by the file's extension, else rust]
    #[arg(long, requires = "from")]
    lang: Option<Language>,
    #[command(flatten)]
    delivery: Delivery,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Vscode,
    Ultisnips,
}

/// It also becomes part of a file's name.
fn prefix(text: &str) -> std::result::Result<String, &'static str> {
    let is_word =
        !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    is_word.then(|| text.into()).ok_or("use only letters, digits, `_` and `-`")
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (entries, file_name) = match arguments.from.as_ref().zip(arguments.prefix.as_ref()) {
        Some((path, prefix)) => {
            (vec![users(path, prefix, arguments.lang)?], format!("factmod-{prefix}.code-snippets"))
        }
        None => (built_in(&arguments.delivery)?, "factmod.code-snippets".into()),
    };
    let text = match arguments.format {
        Format::Vscode => editor::vscode(&entries),
        Format::Ultisnips => editor::ultisnips(&entries)?,
    };
    if let Some(scope) = arguments.install {
        return install(&file_name, &text, scope, arguments.editor);
    }
    if let Some(place) = arguments.delivery.destination.send(&text, arguments.from.as_slice())? {
        error::note(format!(
            "{} snippet{}{place}",
            entries.len(),
            if entries.len() == 1 { "" } else { "s" }
        ));
    }
    Ok(())
}

fn built_in(delivery: &Delivery) -> Result<Vec<Entry>> {
    let options = delivery.options();
    let entry = |name: &str, description: String, code: String, is_whole_file: bool| Entry {
        name: name.into(),
        prefix: format!("factmod-{name}"),
        description,
        scope: "rust",
        code,
        is_whole_file,
    };
    let mut entries = Vec::new();
    for snippet in embedded::snippets() {
        let code = delivery.prepare(&paste::snippets(std::slice::from_ref(&snippet), &options)?)?;
        let Snippet { name, summary, limits, cost, .. } = snippet;
        entries.push(entry(&name, format!("{summary} Limits: {limits} Cost: {cost}"), code, false));
    }
    for solution in embedded::solutions() {
        let code = delivery.prepare(&paste::solution(&solution, &options)?)?;
        entries.push(entry(&solution.name, solution.summary.into(), code, true));
    }
    for modulus in TABLE_MODULI {
        // Two tables in one file need two names.
        let code = table::plain(modulus, format!("factorial_{modulus}"))?;
        let description = format!(
            "n! mod {modulus} from a hardcoded table. Limits: any u64 n. Cost: under 10^7 products a query."
        );
        entries.push(entry(&format!("table-{modulus}"), description, code, false));
    }
    Ok(entries)
}

fn users(path: &Path, prefix: &str, language: Option<Language>) -> Result<Entry> {
    let (mut bytes, mut name) = (Vec::new(), path.display().to_string());
    if name == "-" {
        name = "standard input".into();
        std::io::stdin()
            .read_to_end(&mut bytes)
            .map_err(|cause| Error::new(format!("cannot read {name}: {cause}")))?;
    } else {
        bytes = decode::read(path)?;
    }
    let text = decode::decode(&bytes, &name)?;
    if text.trim().is_empty() {
        return Err(Error::new(format!("{name} is empty")));
    }
    let language =
        language.unwrap_or(match path.extension().and_then(|extension| extension.to_str()) {
            Some("cpp" | "cc" | "cxx" | "h" | "hpp") => Language::Cpp,
            Some("py") => Language::Python,
            _ => Language::Rust,
        });
    let comment =
        text.lines().next().and_then(|line| line.strip_prefix("// ").or(line.strip_prefix("# ")));
    let description = comment.unwrap_or(prefix).into();
    let code = if language == Language::Rust { editor::with_one_line_strings(&text) } else { text };
    Ok(Entry {
        name: prefix.into(),
        prefix: prefix.into(),
        description,
        scope: language.name(),
        code,
        is_whole_file: false,
    })
}
