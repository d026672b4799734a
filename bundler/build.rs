//! Embeds the snippet crate's files, wherever cargo has put that package.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let mut table = String::from("&[\n");
    for folder in ["src", "examples"] {
        let path = Path::new(factmod::SOURCE_FOLDER).join(folder);
        println!("cargo::rerun-if-changed={}", path.display());
        let mut files: Vec<PathBuf> =
            fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
        files.retain(|file| file.extension().is_some_and(|extension| extension == "rs"));
        files.sort();
        for file in files {
            let name = format!("{folder}/{}", file.file_name().unwrap_or_default().display());
            let text = fs::read_to_string(&file)?.replace("\r\n", "\n");
            writeln!(table, "({name:?}, {text:?}),").map_err(io::Error::other)?;
        }
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out.join("embedded.rs"), table + "]")
}
