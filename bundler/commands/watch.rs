//! Runs a job again whenever one of its files changes.
//!
//! It polls, which also works for editors that save by renaming, and across WSL and network mounts.

use crate::error::{self, Result};
use crate::threads::with_deep_stack;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, SystemTime};

const INTERVAL: Duration = Duration::from_millis(100);

/// `None` for a file that is not there.
type Stamp = Option<(SystemTime, u64)>;

/// Ends only if the first run fails before it has found a file to watch.
pub fn forever(job: impl Fn(&mut Vec<PathBuf>) -> Result<()> + Sync) -> Result<()> {
    let mut stamps: BTreeMap<PathBuf, Stamp> = BTreeMap::new();
    loop {
        let (started, mut files) = (SystemTime::now(), Vec::new());
        // The lexer keeps every text for as long as its thread lives.
        match with_deep_stack(|| job(&mut files)) {
            Err(error) if stamps.is_empty() && files.is_empty() => return Err(error),
            Err(error) => error.print(),
            Ok(()) => {}
        }
        if stamps.is_empty() {
            error::note("watching for changes; Ctrl-C stops");
        }
        let during_run = started - INTERVAL..SystemTime::now();
        for file in files {
            // A new file that was saved during the run counts as changed.
            stamps.entry(file).or_insert_with_key(|file| {
                stamp(file).filter(|(time, _)| !during_run.contains(time))
            });
        }
        while stamps.iter().all(|(file, old)| stamp(file) == *old) {
            sleep(INTERVAL);
        }
        // Lets the editor finish writing.
        sleep(INTERVAL);
        stamps.iter_mut().for_each(|(file, old)| *old = stamp(file));
    }
}

fn stamp(file: &Path) -> Stamp {
    let metadata = file.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
