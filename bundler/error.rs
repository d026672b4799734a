//! The one error type: what failed, where, and what to do.

use anstyle::{AnsiColor, Style};
use std::fmt::Display;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug)]
pub struct Error {
    message: String,
    place: Option<String>,
    /// Each with its label, "note" or "help".
    remarks: Vec<(&'static str, String)>,
    is_usage: bool,
}

impl Error {
    pub fn new(message: impl Display) -> Self {
        Error { message: message.to_string(), place: None, remarks: Vec::new(), is_usage: false }
    }

    /// A mistake in the command line itself.
    pub fn usage(message: impl Display) -> Self {
        Error { is_usage: true, ..Error::new(message) }
    }

    pub fn at(self, place: impl Display) -> Self {
        Error { place: Some(place.to_string()), ..self }
    }

    pub fn note(mut self, note: impl Display) -> Self {
        self.remarks.push(("note", note.to_string()));
        self
    }

    pub fn help(mut self, help: impl Display) -> Self {
        self.remarks.push(("help", help.to_string()));
        self
    }

    /// Adds "did you mean" if one of `known` is close to `typed`.
    pub fn suggest<'a>(self, typed: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        suggestion(typed, known).into_iter().fold(self, Error::help)
    }

    pub fn exit_code(&self) -> u8 {
        if self.is_usage { 2 } else { 1 }
    }

    pub fn print(&self) {
        self.print_as("error", AnsiColor::Red);
    }

    pub fn print_as_warning(&self) {
        self.print_as("warning", AnsiColor::Yellow);
    }

    fn print_as(&self, label: &str, colour: AnsiColor) {
        say(label, colour, &self.message);
        if let Some(place) = &self.place {
            say("  at", AnsiColor::Blue, place);
        }
        for (label, remark) in &self.remarks {
            say(label, AnsiColor::Cyan, remark);
        }
    }
}

pub fn suggestion<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let typed = typed.to_lowercase();
    let closeness = |name: &str| {
        let contains = typed.len() > 2 && name.contains(&typed);
        strsim::jaro(&typed, &name.to_lowercase()) + if contains { 0.8 } else { 0.0 }
    };
    let close =
        known.into_iter().map(|name| (closeness(name), name)).filter(|(score, _)| *score > 0.7);
    close.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| format!("did you mean `{name}`?"))
}

/// Tells the user something on standard error.
pub fn note(message: impl Display) {
    say("note", AnsiColor::Cyan, &message.to_string());
}

fn say(label: &str, colour: AnsiColor, message: &str) {
    use std::io::Write as _;
    let style = Style::new().bold().fg_color(Some(colour.into()));
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{style}{label}{style:#}: {message}");
}

/// A count with thousands separators.
pub fn count(number: impl num_format::ToFormattedString) -> String {
    number.to_formatted_string(&num_format::Locale::en)
}
