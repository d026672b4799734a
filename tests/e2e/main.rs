//! End-to-end tests: run the command, compile what it printed, run that.

mod bundle_errors;
mod bundle_files;
mod bundle_programs;
mod command_line;
mod dependency;
mod editors;
mod eval;
mod judges;
mod minify;
mod oracle;
mod sandbox;
mod snippets;
mod solutions;
mod tables;
