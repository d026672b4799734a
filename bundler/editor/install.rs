//! Puts a snippet file where VS Code and its relatives look for one.

use super::MARK;
use crate::deliver::file;
use crate::error::{self, Error, Result};
use crate::source::decode;
use clap::ValueEnum;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, ValueEnum)]
pub enum Scope {
    /// For every project
    User,
    /// In .vscode, in the current folder
    Workspace,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Editor {
    #[value(alias = "vscode")]
    Code,
    #[value(alias = "vscodium")]
    Codium,
    Cursor,
}

/// With no `editor`, installs for each that has settings on this machine.
pub fn install(file_name: &str, json: &str, scope: Scope, editor: Option<Editor>) -> Result<()> {
    let folders = match scope {
        Scope::User => user_folders(editor)?,
        Scope::Workspace => vec![PathBuf::from(".vscode")],
    };
    if let Some(path) = folders
        .iter()
        .map(|folder| folder.join(file_name))
        .find(|path| path.exists() && !is_ours(path))
    {
        return Err(Error::new(format!(
            "{} has something that factmod did not write",
            path.display()
        ))
        .help("rename that file, and run this again"));
    }
    for folder in folders {
        std::fs::create_dir_all(&folder)
            .map_err(|cause| Error::new(format!("cannot create {}: {cause}", folder.display())))?;
        let path = folder.join(file_name);
        file::replace(&path, json, &[])?;
        error::note(format!("installed {}", path.display()));
    }
    Ok(())
}

fn user_folders(editor: Option<Editor>) -> Result<Vec<PathBuf>> {
    let base = dirs::config_dir().ok_or_else(|| {
        Error::new("cannot find your settings folder").help("use --install workspace")
    })?;
    let settings = |editor: Editor| base.join(["Code", "VSCodium", "Cursor"][editor as usize]);
    let mut found: Vec<PathBuf> = Editor::value_variants()
        .iter()
        .map(|&editor| settings(editor))
        .filter(|folder| folder.is_dir())
        .collect();
    if editor.is_some() || found.is_empty() {
        found = vec![settings(editor.unwrap_or(Editor::Code))];
    }
    Ok(found.iter().map(|folder| folder.join("User").join("snippets")).collect())
}

fn is_ours(path: &Path) -> bool {
    let text = decode::read(path).and_then(|bytes| decode::decode(&bytes, "")).unwrap_or_default();
    let snippets: Option<serde_json::Map<String, serde_json::Value>> =
        serde_json::from_str(&text).ok();
    snippets.is_some_and(|snippets| snippets.keys().all(|name| name.starts_with(MARK)))
}
