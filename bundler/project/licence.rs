//! The notice that a package's licence asks copies to carry.

use super::cargo::folder_of;
use crate::source::decode::{decode, read};
use cargo_metadata::Package;
use std::path::{Path, PathBuf};

const NEEDS_NO_NOTICE: [&str; 5] = ["CC0-1.0", "MIT-0", "0BSD", "Unlicense", "WTFPL"];
const TITLES_THAT_NEED_NO_NOTICE: [&str; 3] =
    ["CC0 1.0 Universal", "MIT No Attribution", "unlicense.org"];
/// Longer licences, such as Apache's, are named in source files rather than quoted.
const MAX_QUOTED_BYTES: usize = 4000;

pub fn notice(package: &Package) -> Option<String> {
    let expression = package.license.as_ref();
    let expression =
        expression.and_then(|text| spdx::Expression::parse_mode(text, spdx::ParseMode::LAX).ok());
    let is_free = |need: &spdx::LicenseReq| {
        need.license.id().is_some_and(|id| NEEDS_NO_NOTICE.contains(&id.name))
    };
    if expression.is_some_and(|expression| expression.evaluate(is_free)) {
        return None;
    }
    let folder = folder_of(package);
    let files = match &package.license_file {
        Some(file) => vec![folder.join(file)],
        None => nearest_files(folder, &["LICENSE", "LICENCE", "COPYING"]),
    };
    let texts: Vec<String> = files.iter().filter_map(|file| text_of(file)).collect();
    let is_waiver =
        |text: &String| TITLES_THAT_NEED_NO_NOTICE.iter().any(|title| text.contains(title));
    if package.license.is_none() && texts.iter().all(is_waiver) {
        return None;
    }

    let licence = package.license.as_deref().unwrap_or("its own licence");
    let mut parts = vec![format!("{} {} is used under {licence}.", package.name, package.version)];
    let quotable = texts.iter().filter(|text| text.len() <= MAX_QUOTED_BYTES).cloned();
    if licence.contains(" AND ") {
        parts.extend(quotable);
    } else {
        parts.extend(quotable.max_by_key(|text| text.contains("Permission is hereby granted")));
    }
    if parts.len() == 1 {
        let lines = texts.iter().flat_map(|text| text.lines()).map(str::trim);
        parts.extend(
            lines
                .filter(|line| line.starts_with("Copyright ") && !line.contains("yyyy"))
                .map(String::from),
        );
        if !package.authors.is_empty() {
            parts.push(format!("By {}.", package.authors.join(", ")));
        }
    }
    parts.extend(nearest_files(folder, &["NOTICE"]).iter().filter_map(|file| text_of(file)));
    Some(parts.join("\n"))
}

fn text_of(file: &Path) -> Option<String> {
    Some(decode(&read(file).ok()?, "").ok()?.trim().into())
}

/// A member of a repository often relies on the licence file at its top.
fn nearest_files(folder: &Path, prefixes: &[&str]) -> Vec<PathBuf> {
    let is_top = |folder: &&Path| folder.join(".git").exists() || folder.join(".cargo-ok").exists();
    let height = folder.ancestors().position(|folder| is_top(&folder)).unwrap_or(0);
    let in_folder = |folder: &Path| {
        let entries = folder.read_dir().into_iter().flatten().flatten();
        let is_wanted = |name: String| prefixes.iter().any(|prefix| name.starts_with(prefix));
        let entries =
            entries.filter(|entry| is_wanted(entry.file_name().to_string_lossy().to_uppercase()));
        let mut files: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
        files.sort();
        files
    };
    folder
        .ancestors()
        .take(height + 1)
        .map(in_folder)
        .find(|files| !files.is_empty())
        .unwrap_or_default()
}
