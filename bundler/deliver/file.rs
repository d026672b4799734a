//! Replacing a file so that it is always either the old one or the new one.

use crate::error::{Error, Result};
use std::fs;
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};

/// Refuses if `path` is one of `sources`.
pub fn replace(path: &Path, text: &str, sources: &[PathBuf]) -> Result<()> {
    // A symbolic link stays one.
    let target = dunce::canonicalize(path).unwrap_or_else(|_| path.into());
    if sources.iter().any(|source| dunce::canonicalize(source).is_ok_and(|source| source == target))
    {
        return Err(Error::new(format!(
            "{} is one of the sources, so it is not overwritten",
            path.display()
        ))
        .help("give -o another file"));
    }
    write(&target, text).map_err(|cause| {
        // The kind alone, as the full message names the temporary file.
        Error::new(format!("cannot write {}: {}", path.display(), cause.kind()))
    })
}

fn write(target: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(target).ok();
    match &old {
        // Such as /dev/null, which must not be renamed over.
        Some(old) if !old.is_file() => return fs::write(target, text),
        Some(old) if old.permissions().readonly() => {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        _ => {}
    }
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened by hand, it gets the usual permissions rather than a temporary file's.
    let mut new = tempfile::Builder::new()
        .prefix(".factmod")
        .make_in(folder, |path| fs::File::create_new(path))?;
    new.write_all(text.as_bytes())?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.persist(target).map(drop).map_err(|failure| failure.error)
}
