//! The built-in macros whose values would change, or be lost, in a single file elsewhere.

use super::{Hazard, Loader, Place};
use crate::error::{Error, Result};
use crate::source::items::item_at;
use crate::source::lex::generated;
use crate::source::token::{self, Kind, Token, Tokens};
use proc_macro2::Literal;
use std::ops::Range;
use std::path::PathBuf;

/// Their values are paths on this machine.
const LOCAL_VARIABLES: [&str; 2] = ["CARGO_MANIFEST_DIR", "OUT_DIR"];

impl Loader<'_> {
    /// Replaces the call at `call` if it is one of these, and returns where to go on.
    pub(super) fn builtin(
        &mut self,
        tokens: &mut Vec<Token>,
        call: Range<usize>,
        place: &Place,
    ) -> Result<Option<usize>> {
        let name = tokens[call.end - 3].clone();
        let arguments = tokens[call.end - 1].contents();
        let (line, column) = match name.text.as_str() {
            "line" | "column" => self.loaded.sources.line_and_column(tokens[call.start].origin),
            _ => (0, 0),
        };
        let code = match name.text.as_str() {
            "include" => return self.include(tokens, call, place),
            "include_str" | "include_bytes" => self.included_literal(&name, arguments, place),
            "env" | "option_env" => self.variable(&name, arguments),
            // In a macro's rules these depend on the caller.
            "module_path" | "file" if place.in_macro_rules => {
                let message =
                    format!("`{}!` in a macro gives another text in the bundle", name.text);
                let warning = Hazard::Warning(self.error(message, name.origin));
                self.loaded.hazards.insert(name.origin, warning);
                Ok(None)
            }
            _ if place.in_macro_rules => Ok(None),
            "module_path" => Ok(Some(string(&place.module_path))),
            "file" => Ok(Some(string(&self.shown(&place.file)))),
            "line" => Ok(Some(format!("{line}u32"))),
            "column" => Ok(Some(format!("{column}u32"))),
            _ => Ok(None),
        };
        match code {
            Ok(Some(code)) => {
                token::replace(tokens, call.clone(), generated(&code));
                Ok(Some(call.start + 1))
            }
            Ok(None) => Ok(None),
            Err(error) => {
                self.loaded.hazards.insert(name.origin, Hazard::Error(error));
                Ok(Some(call.end))
            }
        }
    }

    fn include(
        &mut self,
        tokens: &mut Vec<Token>,
        call: Range<usize>,
        place: &Place,
    ) -> Result<Option<usize>> {
        let name = &tokens[call.end - 3];
        let path = self.path(name, tokens[call.end - 1].contents(), place)?;
        let own = Place::of_file(&path, None, place.module_path.clone(), place.depth + 2);
        let mut included = self.file(&path, &own, Some(name.origin), false)?;
        let is_items = item_at(&included).is_some_and(|item| {
            item.keyword != "!"
                || item.tokens.len() + 1 < included.len()
                || item.tokens[item.tokens.len() - 1].is_any(&[";", "{"])
        }) || token::without_end(&included).is_empty();
        let mut end = call.end;
        if is_items {
            included.pop();
            end += usize::from(tokens.at(end).is(";"));
        } else {
            let last = included.len() - 1;
            included[last].lead = "".into();
            included = vec![Token::group("(", included)];
        }
        // A `cfg` on the call covers every item in the file.
        let start = crate::source::items::attributes_start(tokens, call.start);
        let conditional = item_at(&tokens[start..]).filter(|_| is_items && start < call.start);
        let first = if conditional.is_some() { start } else { call.start };
        if let Some(item) = conditional {
            included = super::with_conditions_of(&item, &included);
        }
        let next = first + included.len();
        token::replace(tokens, first..end, included);
        Ok(Some(next))
    }

    fn included_literal(
        &mut self,
        name: &Token,
        arguments: &[Token],
        place: &Place,
    ) -> Result<Option<String>> {
        let path = self.path(name, arguments, place)?;
        let bytes = self.bytes(&path, Some(name.origin))?;
        if name.is("include_bytes") {
            return Ok(Some(Literal::byte_string(&bytes).to_string()));
        }
        let not_text = |_| self.error(format!("{} is not UTF-8", self.shown(&path)), name.origin);
        Ok(Some(string(&String::from_utf8(bytes).map_err(not_text)?)))
    }

    fn variable(&self, name: &Token, arguments: &[Token]) -> Result<Option<String>> {
        let variable = arguments.at(0).string().unwrap_or_default();
        let is_local = LOCAL_VARIABLES.contains(&variable.as_str());
        let value = self.current().environment.get(&variable).filter(|_| !is_local);
        match (value, name.is("env")) {
            (Some(value), true) => Ok(Some(string(value))),
            (Some(value), false) => Ok(Some(format!("Some({})", string(value)))),
            // Such as ONLINE_JUDGE: the judge's to decide.
            (None, false) => Ok(None),
            (None, true) => Err(self
                .error(
                    format!("`env!({variable:?})` has a value only on this machine"),
                    name.origin,
                )
                .help("write the value into the source, or use `option_env!`")),
        }
    }

    fn path(&self, name: &Token, arguments: &[Token], place: &Place) -> Result<PathBuf> {
        let unknown = || -> Error {
            self.error(format!("cannot tell which file this `{}!` names", name.text), name.origin)
                .help("give it a string, or `concat!` of strings and `env!`")
        };
        let path = self.evaluate(arguments).ok_or_else(unknown)?;
        Ok(place.file.parent().map_or(PathBuf::from(&path), |folder| folder.join(&path)))
    }

    /// The text of a comma-separated list of literals, `concat!` and `env!`.
    fn evaluate(&self, list: &[Token]) -> Option<String> {
        let parts = list.split(|token| token.is(",")).map(|part| match part {
            [] => Some(String::new()),
            [only] if only.kind == Kind::Literal => only.string().or(Some(only.text.to_string())),
            [.., name, _, group] if name.is("concat") => self.evaluate(group.contents()),
            [.., name, _, group] if name.is("env") => {
                let variable = group.inner.at(0).string()?;
                self.current().environment.get(&variable).cloned().or(std::env::var(variable).ok())
            }
            _ => None,
        });
        parts.collect()
    }
}

/// An ASCII literal for `text`.
fn string(text: &str) -> String {
    format!("\"{}\"", text.escape_default())
}
