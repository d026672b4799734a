//! Reads each crate into one tree of tokens, with its modules and included files inline.

mod builtins;
mod conditions;
mod files;
mod macros;
mod proconio;

pub use conditions::is_ruled_out;

use crate::error::{Error, Result};
use crate::project::{Crate, Dependency, Project};
use crate::source::Sources;
use crate::source::expand::{EXPANSION_BUDGET, expand};
use crate::source::items::{self, Item, item_at};
use crate::source::lex::generated;
use crate::source::token::{self, Kind, Origin, Token, Tokens, any};
use macros::Macros;
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};

const MAX_DEPTH: usize = 256;

#[derive(Default)]
pub struct Loaded {
    pub sources: Sources,
    /// One for each crate. Empty for a crate that nothing names.
    pub trees: Vec<Vec<Token>>,
    /// What goes wrong if the token at a place is still there once unused code has gone.
    pub hazards: FxHashMap<Origin, Hazard>,
}

pub enum Hazard {
    Error(Error),
    Warning(Error),
}

/// Also lists in `read` every file that was opened or looked for, even if it fails.
pub fn load(project: &Project, read: &mut Vec<PathBuf>) -> Result<Loaded> {
    let mut loader = Loader {
        project,
        krate: 0,
        loaded: Loaded::default(),
        read,
        open_files: Vec::new(),
        total_bytes: 0,
        macros: Macros::default(),
        budget: EXPANSION_BUDGET,
    };
    loader.loaded.trees.resize(project.crates.len(), Vec::new());
    loader.load_crate(project.user())?;
    Ok(loader.loaded)
}

struct Loader<'a> {
    project: &'a Project,
    krate: usize,
    loaded: Loaded,
    read: &'a mut Vec<PathBuf>,
    /// The chain of files that led here.
    open_files: Vec<PathBuf>,
    total_bytes: usize,
    macros: Macros,
    budget: usize,
}

/// Where some tokens stand, for finding files from there.
#[derive(Clone)]
struct Place {
    file: PathBuf,
    /// What `#[path]` is relative to.
    path_folder: PathBuf,
    /// Where `mod name;` looks.
    module_folder: PathBuf,
    module_path: String,
    depth: usize,
    in_macro_rules: bool,
    /// Whether a `cfg` that the judge decides, or a macro, may yet remove this code.
    is_conditional: bool,
}

impl Place {
    /// `subfolder` is the module's name if the file is `name.rs`.
    fn of_file(file: &Path, subfolder: Option<&str>, module_path: String, depth: usize) -> Self {
        let path_folder: PathBuf = file.parent().unwrap_or(Path::new("")).into();
        let module_folder = subfolder.map_or(path_folder.clone(), |name| path_folder.join(name));
        let file = file.into();
        Place {
            file,
            path_folder,
            module_folder,
            module_path,
            depth,
            in_macro_rules: false,
            is_conditional: false,
        }
    }
}

impl<'a> Loader<'a> {
    fn current(&self) -> &'a Crate {
        &self.project.crates[self.krate]
    }

    fn load_crate(&mut self, index: usize) -> Result<()> {
        let (krate, outer) =
            (&self.project.crates[index], std::mem::replace(&mut self.krate, index));
        let outer_files = std::mem::take(&mut self.open_files);
        self.loaded.trees[index] = if krate.is_proc_macro {
            self.stand_ins()?
        } else {
            self.file(
                &krate.root,
                &Place::of_file(&krate.root, None, krate.name.clone(), 0),
                None,
                true,
            )?
        };
        (self.krate, self.open_files) = (outer, outer_files);
        Ok(())
    }

    /// Loads the dependencies that `tokens` name. The others can be large, and cannot matter.
    fn load_named_crates(&mut self, tokens: &[Token]) -> Result<()> {
        for (name, dependency) in &self.current().dependencies {
            if let Dependency::Bundled(index) = *dependency
                && self.loaded.trees[index].is_empty()
                && any(tokens, &|list, i| list[i].name() == name)
            {
                self.load_crate(index)?;
            }
        }
        Ok(())
    }

    fn error(&self, message: impl std::fmt::Display, origin: Origin) -> Error {
        Error::new(message).at(self.loaded.sources.place(origin))
    }

    /// One empty macro for each that a procedural-macro crate exports, so that imports compile.
    fn stand_ins(&mut self) -> Result<Vec<Token>> {
        let tokens = self.read_tokens(&self.current().root, None, false)?;
        let mut code = String::new();
        for item in items::all(&tokens) {
            let derived = item.attribute("proc_macro_derive").map(|list| list.at(1).inner.at(0));
            let other = item.attribute("proc_macro").or(item.attribute("proc_macro_attribute"));
            if let Some(name) = derived.or(other.map(|_| item.name())) {
                code += &format!("#[macro_export]\nmacro_rules! {} {{ () => {{}}; }}\n", name.text);
            }
        }
        self.tokens_of(self.current().name.clone(), &code, false)
    }

    /// Inlines what `tokens` refers to.
    fn inline(&mut self, tokens: &mut Vec<Token>, place: &Place) -> Result<()> {
        let mut index = 0;
        while index < tokens.len() {
            if place.depth > MAX_DEPTH * 2 {
                let message = format!("modules and macros nest past the limit of {MAX_DEPTH}");
                return Err(self.error(message, tokens[index].origin));
            }
            let token = &tokens[index];
            if token.is("mod") && tokens.at(index + 1).is_name() && !place.in_macro_rules {
                index = self.module(tokens, index, place)?;
            } else if token.is("[")
                && tokens.before(index, 1).is_any(&["#", "!"])
                && is_computed_doc(token.contents())
            {
                // Nothing that it names is needed, but a macro's repetition may need its variables.
                let value = tokens[index].inner.split_off(2);
                tokens[index]
                    .inner
                    .extend(generated(" stringify!").into_iter().chain([Token::group("(", value)]));
                index += 1;
            } else if tokens.is_call(index) {
                index = self.call(tokens, index, place)?;
            } else {
                if token.kind == Kind::Group {
                    let is_rules = index >= 3 && tokens.is_definition(index - 3);
                    let mut inside = Place { depth: place.depth + 1, ..place.clone() };
                    inside.in_macro_rules |= is_rules;
                    self.inline(&mut tokens[index].inner, &inside)?;
                    if is_rules {
                        self.macros.define(self.krate, tokens, index);
                    }
                }
                index += 1;
            }
        }
        Ok(())
    }

    /// Handles the macro call whose name is at `index`, and returns where to go on.
    fn call(&mut self, tokens: &mut Vec<Token>, index: usize, place: &Place) -> Result<usize> {
        let mut start = index;
        while tokens.before(start, 1).is("::") {
            start -= if tokens.before(start, 2).is_name() { 2 } else { 1 };
        }
        let is_std = start == index || tokens.before(index, 2).is_any(&["std", "core"]);
        let writer =
            self.loaded.sources.file(tokens[start].origin).filter(|_| tokens[start].is("$crate"));
        let krate = writer.map_or(self.krate, |file| file.krate);
        let rules = self.macros.find(self.project, krate, &tokens[start..=index]);
        if is_std
            && rules.is_none()
            && !tokens.before(start, 1).is("$")
            && let Some(next) = self.builtin(tokens, start..index + 3, place)?
        {
            return Ok(next);
        }
        let first = items::attributes_start(tokens, start);
        let arguments = &tokens[index + 2].inner;
        if let Some(rules) =
            rules.filter(|rules| !place.in_macro_rules && shapes_the_crate(rules, arguments))
            && let Some(item) = item_at(&tokens[first..])
            && let Some(expansion) = expand(&rules, arguments, &mut self.budget)
        {
            let mut expansion = with_conditions_of(&item, &expansion);
            conditions::resolve(&mut expansion, self.current());
            self.inline(&mut expansion, &Place { depth: place.depth + 1, ..place.clone() })?;
            let (end, len) = (first + item.tokens.len(), expansion.len());
            token::replace(tokens, first..end, expansion);
            return Ok(first + len);
        }
        if !tokens[index].is("stringify") {
            let inside = Place { depth: place.depth + 1, is_conditional: true, ..place.clone() };
            self.inline(&mut tokens[index + 2].inner, &inside)?;
        }
        Ok(index + 3)
    }

    /// Handles the `mod` at `index`, and returns where to go on.
    fn module(&mut self, tokens: &mut Vec<Token>, index: usize, place: &Place) -> Result<usize> {
        let visibility = [1, 2].into_iter().find(|&back| tokens.before(index, back).is("pub"));
        let start = items::attributes_start(tokens, index - visibility.unwrap_or(0));
        let Some(item) = item_at(&tokens[start..]).filter(|item| item.keyword == "mod") else {
            return Ok(index + 1);
        };
        let (name, origin) = (item.name().name().to_string(), item.name().origin);
        let is_conditional = place.is_conditional || item.attribute("cfg").is_some();
        let given_path = item.attribute("path").and_then(|attribute| attribute.at(2).string());
        if let Some(mut variants) = conditions::split_by_path(&item) {
            conditions::resolve(&mut variants, self.current());
            token::replace(tokens, start..start + item.tokens.len(), variants);
            return Ok(start);
        }
        let module_path = format!("{}::{name}", place.module_path);
        if item.body().is_some() {
            let folder = given_path
                .map_or(place.module_folder.join(&name), |path| place.path_folder.join(path));
            let (path_folder, module_folder, depth) = (folder.clone(), folder, place.depth + 2);
            let inside = Place {
                path_folder,
                module_folder,
                module_path,
                depth,
                is_conditional,
                ..place.clone()
            };
            self.inline(&mut tokens[index + 2].inner, &inside)?;
        } else {
            let candidates = match given_path {
                Some(path) => vec![(place.path_folder.join(path), None)],
                None => vec![
                    (place.module_folder.join(format!("{name}.rs")), Some(name.as_str())),
                    (place.module_folder.join(&name).join("mod.rs"), None),
                ],
            };
            let inner = match self.only_existing(&candidates, &name, origin) {
                Ok((file, subfolder)) => {
                    let inside = Place {
                        is_conditional,
                        ..Place::of_file(file, subfolder, module_path, place.depth + 2)
                    };
                    self.file(file, &inside, Some(origin), true)?
                }
                Err(_) if is_conditional => {
                    generated(&format!("compile_error!(\"no file for module `{name}`\");"))
                }
                Err(error) => return Err(error),
            };
            tokens[index + 2] = braces(inner, tokens[index + 2].origin);
        }
        // Left in, it would put a local path into the bundle.
        let path_at =
            (start..index).find(|&i| tokens[i].is("#") && tokens[i + 1].inner.at(0).is("path"));
        Ok(path_at.map_or(index + 3, |at| {
            token::replace(tokens, at..at + 2, Vec::new());
            index + 1
        }))
    }
}

/// The tokens of a file, as the body of a module.
pub fn braces(mut inner: Vec<Token>, origin: Origin) -> Token {
    if inner.last().is_none_or(|last| last.kind != Kind::End) {
        inner.push(Token::new(Kind::End, ""));
    }
    let last = inner.len() - 1;
    inner[last].lead = format!("{}\n", inner[last].lead.trim_end()).into();
    inner[0].lead = format!("\n{}", inner[0].lead.trim_start_matches('\n')).into();
    Token { lead: " ".into(), origin, ..Token::group("{", inner) }
}

fn is_computed_doc(attribute: &[Token]) -> bool {
    attribute.at(0).is("doc")
        && attribute.at(1).is("=")
        && attribute.is_macro_group(attribute.len() - 1)
}

/// Whether a call may declare a module with a file, or export a macro. Those have to be seen, so
/// the call is replaced by its expansion.
fn shapes_the_crate(rules: &[Token], arguments: &[Token]) -> bool {
    let shapes = |list: &[Token], i: usize| {
        let name_len = if list.at(i + 1).is("$") { 2 } else { 1 };
        list[i].is("mod") && list.at(i + 1 + name_len).is(";") || list[i].is("macro_export")
    };
    any(rules, &shapes) || any(arguments, &shapes)
}

/// `expansion`, with the `cfg` attributes of `call` on each of its items.
fn with_conditions_of(call: &Item, expansion: &[Token]) -> Vec<Token> {
    let attributes = call.attributes().windows(2);
    let conditions: Vec<&[Token]> =
        attributes.filter(|pair| pair[1].inner.at(0).is("cfg")).collect();
    let mut tokens = Vec::new();
    for (range, item) in items::split(expansion) {
        if item.is_some() {
            tokens.extend(conditions.concat());
        }
        tokens.extend_from_slice(&expansion[range]);
    }
    tokens
}
