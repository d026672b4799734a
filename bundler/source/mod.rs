//! Rust source as trees of tokens that remember their comments and where they came from.

pub mod decode;
pub mod expand;
pub mod items;
pub mod lex;
pub mod print;
pub mod token;
pub mod uses;

use std::rc::Rc;
use token::Origin;

/// Every file read for one bundle.
#[derive(Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

pub struct SourceFile {
    /// As shown in messages.
    pub name: String,
    pub text: Rc<str>,
    /// Its index among the project's crates.
    pub krate: usize,
}

impl Sources {
    pub fn add(&mut self, file: SourceFile) -> u32 {
        self.files.push(file);
        self.files.len() as u32 - 1
    }

    pub fn file(&self, origin: Origin) -> Option<&SourceFile> {
        self.files.get(origin.file as usize)
    }

    /// Both count from 1.
    pub fn line_and_column(&self, origin: Origin) -> (usize, usize) {
        let before = self.file(origin).and_then(|file| file.text.get(..origin.offset as usize));
        line_and_column(before.unwrap_or_default())
    }

    /// `file:line:column`.
    pub fn place(&self, origin: Origin) -> String {
        let (line, column) = self.line_and_column(origin);
        match self.file(origin) {
            Some(file) => format!("{}:{line}:{column}", file.name),
            None => "code that factmod wrote".into(),
        }
    }
}

/// The position just after `text`.
pub fn line_and_column(text: &str) -> (usize, usize) {
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    (text.matches('\n').count() + 1, last_line.chars().count() + 1)
}
