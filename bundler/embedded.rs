//! The snippet crate as the executable carries it, and what its code says about itself.

use crate::error::{Error, Result};
use crate::source::items::{self, Item};
use crate::source::lex::generated;
use crate::source::print::to_text;
use crate::source::token::{Kind, Token, Tokens};
use std::path::Path;

pub const ROOT: &str = "src/lib.rs";
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

pub fn file(path: &Path) -> Option<&'static str> {
    FILES.iter().find(|(name, _)| Path::new(name) == path).map(|(_, text)| *text)
}

/// A module whose header states its limits and cost.
pub struct Snippet {
    pub name: String,
    pub summary: &'static str,
    pub limits: &'static str,
    pub cost: &'static str,
    pub source: &'static str,
    /// The names that the crate exports from it.
    pub exports: Vec<String>,
    /// The public methods of its types.
    pub methods: Vec<String>,
    /// Each public function, method and constant.
    pub signatures: Vec<String>,
}

pub struct Solution {
    pub name: String,
    pub summary: &'static str,
    pub source: &'static str,
}

pub fn snippets() -> Vec<Snippet> {
    let read = |(name, source): (String, &'static str)| {
        let field =
            |label| source.lines().find_map(|line| line.strip_prefix("//! ")?.strip_prefix(label));
        let (summary, limits, cost) = (field("")?, field("Limits: ")?, field("Cost: ")?);
        let (exports, methods, signatures) = Default::default();
        let mut snippet =
            Snippet { name, summary, limits, cost, source, exports, methods, signatures };
        snippet.read_items(&generated(source), None);
        Some(snippet)
    };
    files_in("src/").filter_map(read).collect()
}

pub fn solutions() -> Vec<Solution> {
    let read = |(name, source): (String, &'static str)| {
        Some(Solution { name, summary: source.lines().next()?.strip_prefix("// ")?, source })
    };
    files_in("examples/").filter_map(read).collect()
}

/// The snippets of these names, each once. The name of a function stands for its snippet.
pub fn find_snippets(names: &[String]) -> Result<Vec<Snippet>> {
    let mut all = snippets();
    let answers_to = |snippet: &Snippet, name: &str| {
        snippet.name == name.replace('_', "-")
            || snippet.exports.iter().any(|export| export == name)
    };
    if let Some(name) =
        names.iter().find(|name| !all.iter().any(|snippet| answers_to(snippet, name)))
    {
        let known = all.iter().map(|snippet| snippet.name.as_str());
        return Err(Error::usage(format!("there is no snippet `{name}`"))
            .suggest(name, known)
            .help(SEE_LIST));
    }
    all.retain(|snippet| names.iter().any(|name| answers_to(snippet, name)));
    Ok(all)
}

pub fn find_solution(name: &str) -> Result<Solution> {
    let mut all = solutions();
    match all.iter().position(|solution| solution.name.eq_ignore_ascii_case(name)) {
        Some(index) => Ok(all.swap_remove(index)),
        None => Err(Error::usage(format!("there is no solution `{name}`"))
            .suggest(name, all.iter().map(|solution| solution.name.as_str()))
            .help(SEE_LIST)),
    }
}

const SEE_LIST: &str = "`factmod list` shows them all";

fn files_in(folder: &str) -> impl Iterator<Item = (String, &'static str)> {
    FILES.iter().filter_map(move |(path, text)| {
        Some((path.strip_prefix(folder)?.strip_suffix(".rs")?.replace('_', "-"), *text))
    })
}

impl Snippet {
    /// Whether it is one function that needs no other module.
    pub fn stands_alone(&self) -> bool {
        self.exports.len() == 1 && !self.source.contains("\nuse ")
    }

    fn read_items(&mut self, tokens: &[Token], owner: Option<&str>) {
        for item in items::all(tokens) {
            let name = item.name().name();
            if item.keyword == "impl" && self.exports.iter().any(|export| export == name) {
                self.read_items(item.contents(), Some(name));
            } else if is_public(&item) {
                if owner.is_some() { &mut self.methods } else { &mut self.exports }
                    .push(name.into());
                let end = item.rest().iter().position(|token| token.is_any(&["{", "=", ";"]));
                let text = to_text(&item.rest()[1..end.unwrap_or(1)]);
                let text = text
                    .split_whitespace()
                    .collect::<Vec<_>>()
                    .join(" ")
                    .replace("( ", "(")
                    .replace(", )", ")");
                if item.keyword != "struct" {
                    self.signatures
                        .push(owner.map_or(text.clone(), |owner| format!("{owner}::{text}")));
                }
            }
        }
    }
}

fn is_public(item: &Item) -> bool {
    let visibility = &item.tokens[item.after_attributes..];
    visibility.at(0).is("pub") && visibility.at(1).kind == Kind::Ident
}
