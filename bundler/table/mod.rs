//! Hardcoded tables: which entries to store, and the source code around them.

mod language;
mod layout;
mod template;

pub use language::Language;
pub use layout::{Layout, MAX_ENTRIES};
pub use template::{Settings, Template};
