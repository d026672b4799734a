//! Code as editor snippets.

pub mod install;

use crate::error::{Error, Result};
use crate::source::lex::lex;
use crate::source::token::{Kind, walk};
use proc_macro2::Literal;
use serde_json::{Map, json};

/// Every snippet's name starts with this, which is how a file is known to be ours.
const MARK: &str = "factmod: ";

pub struct Entry {
    pub name: String,
    pub prefix: String,
    pub description: String,
    pub scope: &'static str,
    pub code: String,
    pub is_whole_file: bool,
}

pub fn vscode(entries: &[Entry]) -> String {
    let mut file = Map::new();
    for entry in entries {
        let body: Vec<String> = entry.code.lines().map(|line| escape(line, &['\\', '$'])).collect();
        let mut snippet = json!({ "prefix": entry.prefix, "description": entry.description, "scope": entry.scope, "body": body });
        if entry.is_whole_file {
            snippet["isFileTemplate"] = true.into();
        }
        file.insert(format!("{MARK}{}", entry.name), snippet);
    }
    format!("{:#}\n", serde_json::Value::Object(file))
}

pub fn ultisnips(entries: &[Entry]) -> Result<String> {
    let snippet = |entry: &Entry| {
        if entry.code.lines().any(|line| line.trim_end() == "endsnippet") {
            return Err(Error::new("UltiSnips cannot hold a line that is just `endsnippet`")
                .help("indent that line"));
        }
        let description = entry.description.replace('"', "'").replace(char::is_control, " ");
        let body = escape(entry.code.trim_end(), &['\\', '$', '`']);
        Ok(format!("snippet {} \"{description}\" b\n{body}\nendsnippet\n", entry.prefix))
    };
    Ok(entries.iter().map(snippet).collect::<Result<Vec<String>>>()?.join("\n"))
}

fn escape(text: &str, special: &[char]) -> String {
    special.iter().fold(text.into(), |text, &c| text.replace(c, &format!("\\{c}")))
}

/// Respells each Rust string that spans lines, as an editor would change it by indenting.
pub fn with_one_line_strings(code: &str) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    walk(&lex(code, 0).map(|lexed| lexed.0).unwrap_or_default(), &mut |list, i| {
        let token = &list[i];
        let literal = (token.kind == Kind::Literal && token.text.contains('\n'))
            .then(|| syn::parse_str(&token.text));
        let respelled = match literal {
            Some(Ok(syn::Lit::Str(text))) => Literal::string(&text.value()),
            Some(Ok(syn::Lit::ByteStr(bytes))) => Literal::byte_string(&bytes.value()),
            Some(Ok(syn::Lit::CStr(text))) => Literal::c_string(&text.value()),
            _ => return,
        };
        result += &format!("{}{respelled}", &code[copied..token.origin.offset as usize]);
        copied = token.origin.offset as usize + token.text.len();
    });
    result + &code[copied..]
}
