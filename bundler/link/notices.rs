//! The licence text that goes before a library, as comments.

use crate::project::Crate;
use crate::source::Sources;
use crate::source::token::{self, Origin, Token};
use std::collections::BTreeSet;

/// The package's notice, and each different notice at the top of a file that `tokens` came from.
pub fn notice(krate: &Crate, tokens: &[Token], sources: &Sources) -> String {
    let mut files = BTreeSet::new();
    token::walk(tokens, &mut |list, i| files.extend([list[i].origin.file]));
    let mut parts: Vec<String> = krate.notice.iter().cloned().collect();
    for file in files.into_iter().filter_map(|file| sources.file(Origin { file, offset: 0 })) {
        let header = leading_comment(&file.text);
        if is_notice(&header) && !parts.contains(&header) {
            parts.push(header);
        }
    }
    // A lone carriage return would end the comment in some editors.
    let text = parts.join("\n\n").replace('\r', " ");
    text.lines().map(|line| format!("{}\n", format!("// {line}").trim_end())).collect()
}

pub fn is_notice(comment: &str) -> bool {
    ["Copyright", "COPYRIGHT", "copyright (", "SPDX-License-Identifier", "Licensed under"]
        .iter()
        .any(|mark| comment.contains(mark))
}

/// Without its comment marks. Documentation counts only for its lines that are notices.
fn leading_comment(text: &str) -> String {
    let text = text.trim_start();
    if let Some((block, _)) = text.strip_prefix("/*").and_then(|rest| rest.split_once("*/")) {
        return block.trim().into();
    }
    let lines =
        text.lines().map(str::trim).take_while(|line| line.is_empty() || line.starts_with("//"));
    let lines = lines
        .filter(|line| !line.starts_with("//!") && !line.starts_with("///") || is_notice(line));
    lines
        .map(|line| line.trim_start_matches(['/', '!']).trim())
        .collect::<Vec<_>>()
        .join("\n")
        .trim()
        .into()
}
