//! Work that needs a thread of its own.

use crate::error::{Error, Result};
use indicatif::{ProgressBar, ProgressStyle};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

/// Enough for the deepest input that the lexer lets through. Only what is used gets committed.
const STACK_BYTES: usize = 512 << 20;

pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let worker =
            worker.map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?;
        worker
            .join()
            .unwrap_or_else(|_| Err(Error::new("this is a bug in factmod; please report it")))
    })
}

/// Shows a spinner and the time so far, on a terminal, once `work` has run for a second.
pub fn with_progress<T>(activity: &str, work: impl FnOnce() -> T) -> T {
    let (running, finished) = channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})");
            let spinner = ProgressBar::new_spinner().with_message(activity.to_string());
            spinner.set_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
            let mut pause = Duration::from_secs(1);
            while finished.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                spinner.tick();
                pause = Duration::from_millis(100);
            }
            spinner.finish_and_clear();
        });
        let _running = running;
        work()
    })
}
