//! Text from bytes as editors and shells save them.

use super::line_and_column;
use crate::error::{Error, Result, count};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::Read as _;
use std::path::Path;

const MAX_FILE_BYTES: u64 = 16 << 20;

/// Reads a file of bounded size.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::new(format!("cannot read {}: {cause}", path.display())))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let limit = count(MAX_FILE_BYTES);
        return Err(Error::new(format!("{} is over the limit of {limit} bytes", path.display())));
    }
    Ok(bytes)
}

/// Decodes UTF-8 or UTF-16, drops a byte-order mark, and turns CRLF into LF as rustc does.
pub fn decode(bytes: &[u8], name: &str) -> Result<String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if is_damaged || text.starts_with('\0') || text.chars().nth(1) == Some('\0') {
        let (line, column) = line_and_column(text.split(['\u{fffd}', '\0']).next().unwrap_or(""));
        return Err(Error::new(format!("this is not valid {} text", encoding.name()))
            .at(format!("{name}:{line}:{column}"))
            .help("save the file as UTF-8"));
    }
    if !text.contains('\n') && text.trim_end().contains('\r') {
        return Err(Error::new(format!("{name} ends its lines with CR alone, which Rust rejects"))
            .help("save the file with LF or CRLF line endings"));
    }
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n"))
}
