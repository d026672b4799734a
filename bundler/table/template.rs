//! Fills a Tera template with a table. docs/tables.md lists the variables.

use super::{Language, Layout};
use crate::error::{Error, Result};
use crate::source::decode;
use std::path::Path;
use tera::{Context, ErrorKind, Tera};

macro_rules! built_in {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../templates/", $name, ".tera")))),*] };
}

const BUILT_IN: [(&str, &str); 9] = built_in!(
    "rust-plain",
    "rust-packed",
    "rust-frame",
    "cpp-plain",
    "cpp-packed",
    "cpp-frame",
    "python-plain",
    "python-packed",
    "python-frame"
);

/// Far below MSVC's limit of 16,380 characters in a literal.
const PACKED_ROW_CHARACTERS: usize = 1000;
const PLAIN_ROW_CHARACTERS: usize = 90;

pub struct Template {
    engine: Tera,
    name: String,
    is_users: bool,
}

/// All that a template is told besides the table.
#[derive(Clone)]
pub struct Settings {
    pub name: String,
    pub command: String,
    pub has_main: bool,
    /// A Rust module with vector products, if there is room for it.
    pub support: Option<String>,
}

impl Template {
    pub fn built_in(language: Language, is_packed: bool) -> Result<Self> {
        let name = format!("{}-{}", language.name(), if is_packed { "packed" } else { "plain" });
        let texts = BUILT_IN.iter().filter(|(name, _)| name.starts_with(language.name()));
        Template::new(
            name,
            texts.map(|&(name, text)| (name.into(), text.replace("\r\n", "\n"))).collect(),
            false,
        )
    }

    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let text = decode::decode(&decode::read(path)?, &name)?;
        Template::new(name.clone(), vec![(name, text)], true)
    }

    fn new(name: String, texts: Vec<(String, String)>, is_users: bool) -> Result<Self> {
        let mut engine = Tera::new();
        engine.autoescape_on(Vec::<&str>::new());
        engine.add_raw_templates(texts).map_err(|error| located(&error, &name))?;
        Ok(Template { engine, name, is_users })
    }

    pub fn fill(&self, layout: &Layout, entries: &[u64], settings: &Settings) -> Result<String> {
        let mut context = Context::new();
        context.insert("name", &settings.name);
        context.insert("command", &settings.command);
        context.insert("main", &settings.has_main);
        context.insert("modulus", &layout.modulus);
        context.insert("block", &layout.block);
        context.insert("count", &entries.len());
        context.insert("prime", &layout.is_prime);
        context.insert("packed", &layout.is_packed);
        context.insert("zero_from", &layout.zero_from);
        context.insert("max_n", &layout.max_n.unwrap_or(u64::MAX));
        context.insert("longest_walk", &layout.longest_walk());
        let per_row = if layout.is_packed {
            let width = (layout.modulus - 1).max(1).ilog(DIGITS) as usize + 1;
            let per_row = PACKED_ROW_CHARACTERS / width;
            context.insert("width", &width);
            context.insert(
                "rows",
                &entries.chunks(per_row).map(|row| pack(row, width)).collect::<Vec<_>>(),
            );
            per_row
        } else {
            let per_row = PLAIN_ROW_CHARACTERS / (layout.modulus.ilog10() as usize + 3);
            context.insert("rows", &entries.chunks(per_row).collect::<Vec<_>>());
            per_row
        };
        context.insert("per_row", &per_row);
        if self.is_users {
            context.insert("entries", entries);
        } else {
            context.insert("support", &settings.support);
            context.insert(
                "is_cut",
                &layout.max_n.is_some_and(|max_n| max_n < layout.zero_from.saturating_sub(1)),
            );
            context.insert("is_wide", &(layout.modulus > 1 << 32));
        }
        self.engine.render(&self.name, &context).map_err(|error| located(&error, &self.name))
    }
}

const DIGITS: u64 = 90;

/// Each entry as `width` digits, the highest first. The digits are `#` to `~`, without the `?` of
/// trigraphs and the backslash, so the text needs no escapes in any of the languages.
fn pack(entries: &[u64], width: usize) -> String {
    let digits: Vec<char> = ('#'..='~').filter(|c| !matches!(c, '?' | '\\')).collect();
    let digit =
        |entry: u64, place: usize| digits[(entry / DIGITS.pow(place as u32) % DIGITS) as usize];
    entries
        .iter()
        .flat_map(|&entry| (0..width).rev().map(move |place| digit(entry, place)))
        .collect()
}

fn located(error: &tera::Error, name: &str) -> Error {
    match error.kind() {
        ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) => {
            let span = report.span();
            Error::new(format!("in the template: {}", report.message())).at(format!(
                "{name}:{}:{}",
                span.start_line,
                span.start_col + 1
            ))
        }
        _ => Error::new(format!("in the template {name}: {error}")),
    }
}
