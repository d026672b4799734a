//! Finding, reading and checking one source file.

use super::{Hazard, Loader, Place, conditions, proconio};
use crate::embedded;
use crate::error::{Error, Result, count};
use crate::project::Migration;
use crate::source::token::{Origin, Token, walk};
use crate::source::{SourceFile, decode, lex};
use std::path::{Path, PathBuf};

const MAX_TOTAL_BYTES: usize = 64 << 20;

impl Loader<'_> {
    /// Reads a file and all that it refers to. `from` is the declaration that asked for it.
    pub(super) fn file(
        &mut self,
        path: &Path,
        place: &Place,
        from: Option<Origin>,
        is_items: bool,
    ) -> Result<Vec<Token>> {
        let identity = self.identity(path);
        if let (true, Some(from)) = (self.open_files.contains(&identity), from) {
            return Err(
                self.error(format!("a cycle: {} ends up inside itself", self.shown(path)), from)
            );
        }
        let mut tokens = self.read_tokens(path, from, is_items && self.current().is_local)?;
        conditions::resolve(&mut tokens, self.current());
        proconio::expand_attributes(&mut tokens, self.project, self.current());
        self.load_named_crates(&tokens)?;
        self.open_files.push(identity);
        self.inline(&mut tokens, place)?;
        self.open_files.pop();
        Ok(tokens)
    }

    pub(super) fn read_tokens(
        &mut self,
        path: &Path,
        from: Option<Origin>,
        validate: bool,
    ) -> Result<Vec<Token>> {
        let (krate, name) = (self.current(), self.shown(path));
        if let Some(text) = krate.root_text.as_ref().filter(|_| from.is_none()) {
            return self.tokens_of(name, text, validate);
        }
        let bytes = self.bytes(path, from)?;
        let migrations =
            self.project.migrations.get(&self.identity(path)).map_or(&[][..], Vec::as_slice);
        let (bytes, unfixed) = migrate(bytes, migrations);
        let text = decode::decode(&bytes, &name)?;
        // A shebang is legal only on the first line of a file; a comment is legal anywhere.
        let is_shebang = text.starts_with("#!") && !text[2..].trim_start().starts_with('[');
        let tokens =
            self.tokens_of(name, &if is_shebang { format!("// {text}") } else { text }, validate)?;
        for (offset, message) in unfixed {
            let offset =
                decode::decode(&bytes[..offset.min(bytes.len())], "").map_or(0, |text| text.len());
            walk(&tokens, &mut |list, i| {
                if list[i].origin.offset as usize == offset {
                    let warning = self.error(message, list[i].origin).note(format!(
                        "this code is for an older edition than the bundle's, {}",
                        self.project.edition
                    ));
                    self.loaded.hazards.insert(list[i].origin, Hazard::Warning(warning));
                }
            });
        }
        Ok(tokens)
    }

    pub(super) fn bytes(&mut self, path: &Path, from: Option<Origin>) -> Result<Vec<u8>> {
        let bytes = match embedded::file(path).filter(|_| self.current().is_embedded) {
            Some(text) => Ok(text.into()),
            None => {
                self.read.push(path.into());
                decode::read(path)
            }
        };
        self.total_bytes += bytes.as_ref().map_or(0, Vec::len) + 1000;
        let too_much = || {
            Error::new(format!("the sources pass the limit of {} bytes", count(MAX_TOTAL_BYTES)))
        };
        let bytes = if self.total_bytes > MAX_TOTAL_BYTES { Err(too_much()) } else { bytes };
        bytes.map_err(|error| match from {
            Some(origin) => error.at(self.loaded.sources.place(origin)),
            None => error,
        })
    }

    pub(super) fn tokens_of(
        &mut self,
        name: String,
        text: &str,
        validate: bool,
    ) -> Result<Vec<Token>> {
        let file =
            self.loaded.sources.add(SourceFile { name, text: text.into(), krate: self.krate });
        let checked = lex::lex(text, file).and_then(|(tokens, stream)| {
            if validate {
                lex::parse(stream, text)?;
            }
            Ok(tokens)
        });
        checked.map_err(|error| {
            self.error(error.message, Origin { file, offset: error.offset as u32 })
        })
    }

    /// The one of `candidates` that is a file.
    pub(super) fn only_existing<'c, T: Copy>(
        &mut self,
        candidates: &'c [(PathBuf, T)],
        module: &str,
        origin: Origin,
    ) -> Result<(&'c Path, T)> {
        let is_embedded = self.current().is_embedded;
        let exists =
            |path: &Path| if is_embedded { embedded::file(path).is_some() } else { path.is_file() };
        let found: Vec<&(PathBuf, T)> =
            candidates.iter().filter(|(path, _)| exists(path)).collect();
        if let [(path, extra)] = found[..] {
            return Ok((path, *extra));
        }
        self.read.extend(candidates.iter().map(|(path, _)| path.clone()));
        let names: Vec<String> = candidates.iter().map(|(path, _)| self.shown(path)).collect();
        Err(if found.is_empty() {
            self.error(format!("module `{module}` has no file"), origin)
                .help(format!("create {}", names.join(" or ")))
        } else {
            self.error(format!("module `{module}` has two files"), origin)
                .help(format!("remove {}", names.join(" or ")))
        })
    }

    fn identity(&self, path: &Path) -> PathBuf {
        let resolved = (!self.current().is_embedded).then(|| dunce::canonicalize(path).ok());
        resolved.flatten().unwrap_or_else(|| path.into())
    }

    pub(super) fn shown(&self, path: &Path) -> String {
        path.strip_prefix(&self.current().folder).unwrap_or(path).display().to_string()
    }
}

/// Applies rustc's fixes. Returns the new bytes, and the place in them of each warning that had none.
fn migrate(mut bytes: Vec<u8>, migrations: &[Migration]) -> (Vec<u8>, Vec<(usize, &str)>) {
    let mut edits: Vec<&(std::ops::Range<usize>, String)> = Vec::new();
    let mut unfixed = Vec::new();
    for migration in migrations {
        let new: Vec<_> = migration.edits.iter().filter(|edit| !edits.contains(edit)).collect();
        let clashes = |range: &std::ops::Range<usize>| {
            range.end > bytes.len()
                || edits.iter().any(|(old, _)| old.start < range.end && range.start < old.end)
        };
        if migration.edits.is_empty() || new.iter().any(|(range, _)| clashes(range)) {
            unfixed.push((migration.offset, migration.message.as_str()));
        } else {
            edits.extend(new);
        }
    }
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    for (range, text) in edits.into_iter().rev() {
        bytes.splice(range.clone(), text.bytes());
        for (offset, _) in unfixed.iter_mut().filter(|(offset, _)| *offset >= range.end) {
            *offset = *offset + text.len() - range.len();
        }
    }
    (bytes, unfixed)
}
