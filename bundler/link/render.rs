//! A bundle as text.

use super::Bundle;
use crate::source::items;
use crate::source::print::Printer;
use crate::source::token::{Origin, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Readable,
    /// The libraries only: the user's code always stays as written.
    Minified,
}

pub struct Rendered {
    pub text: String,
    /// Where each token landed in `text`, ascending.
    pub origins: Vec<(usize, Origin)>,
}

impl Bundle {
    pub fn render(&self, style: Style) -> Rendered {
        let mut printer = Printer::default();
        let trees: Vec<&[Token]> = self
            .libraries
            .iter()
            .map(|library| &library.tokens[..])
            .chain([&self.program[..]])
            .collect();
        printer.protect_stringified(&trees);
        printer.readable(&self.program);
        for library in &self.libraries {
            printer.end_line();
            printer.raw(if printer.text.is_empty() || printer.text.ends_with("\n\n") {
                ""
            } else {
                "\n"
            });
            printer.raw(&library.notice);
            print(&mut printer, library.flat.as_ref().unwrap_or(&library.tokens), style);
        }
        printer.end_line();
        Rendered { text: printer.text, origins: printer.origins }
    }

    /// The user's code and the libraries' top-level modules, largest first, in bytes.
    pub fn parts(&self, style: Style) -> Vec<(String, usize)> {
        let size = |tokens: &[Token], style| {
            let mut printer = Printer::default();
            print(&mut printer, tokens, style);
            printer.text.len()
        };
        let mut parts = vec![("your own code".to_string(), size(&self.program, Style::Readable))];
        for library in &self.libraries {
            let mut rest = size(&library.tokens, style) + library.notice.len();
            let body = library.tokens.last().map_or(&[][..], Token::contents);
            for module in items::all(body).filter(|item| item.keyword == "mod") {
                let bytes = size(module.tokens, style);
                rest = rest.saturating_sub(bytes);
                parts.push((format!("{}::{}", library.name, module.name().text), bytes));
            }
            parts.push((library.name.clone(), rest));
        }
        parts.sort_by_key(|part| std::cmp::Reverse(part.1));
        parts
    }
}

fn print(printer: &mut Printer, tokens: &[Token], style: Style) {
    match style {
        Style::Readable => printer.readable(tokens),
        Style::Minified => printer.minified(tokens),
    }
}
