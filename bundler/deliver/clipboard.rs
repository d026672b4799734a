//! The system clipboard.
//!
//! On X11 and Wayland the text lives only as long as the process that offers it, so there a copy
//! of this program stays behind until something else is copied.

use crate::error::{Error, Result};

pub use platform::serve_if_asked;

pub fn copy(text: &str) -> Result<()> {
    platform::copy(text).map_err(|cause| {
        Error::new(format!("there is no clipboard to copy to: {cause}")).help(
            "use -o FILE, or pipe the result to a tool such as clip.exe or `tmux load-buffer -`",
        )
    })
}

type Outcome = std::result::Result<(), Box<dyn std::error::Error>>;

#[cfg(any(windows, target_os = "macos"))]
mod platform {
    pub fn copy(text: &str) -> super::Outcome {
        Ok(arboard::Clipboard::new()?.set_text(text)?)
    }

    pub fn serve_if_asked() -> bool {
        false
    }
}

#[cfg(not(any(windows, target_os = "macos")))]
mod platform {
    use super::Outcome;
    use arboard::SetExtLinux as _;
    use std::io::{BufRead as _, BufReader, Write as _};
    use std::os::unix::process::CommandExt as _;
    use std::process::{Command, Stdio};

    const SERVER_VARIABLE: &str = "FACTMOD_INTERNAL_CLIPBOARD_SERVER";
    const READY: &str = "ready";

    pub fn copy(text: &str) -> Outcome {
        let mut command = Command::new(std::env::current_exe()?);
        command.env(SERVER_VARIABLE, "1").current_dir("/").process_group(0);
        let mut server =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        server.stdin.take().ok_or("no pipe")?.write_all(text.as_bytes())?;
        let mut answer = String::new();
        BufReader::new(server.stdout.take().ok_or("no pipe")?).read_line(&mut answer)?;
        // Under --watch, finished servers must not pile up.
        std::thread::spawn(move || server.wait());
        if answer.trim() == READY { Ok(()) } else { Err(answer.trim().into()) }
    }

    /// Returns whether this process was started to hold the clipboard, once that is over.
    pub fn serve_if_asked() -> bool {
        let is_asked = std::env::var_os(SERVER_VARIABLE).is_some();
        if is_asked && let Err(cause) = serve() {
            let _ = writeln!(std::io::stdout(), "{cause}");
        }
        is_asked
    }

    fn serve() -> Outcome {
        let text = std::io::read_to_string(std::io::stdin())?;
        let mut clipboard = arboard::Clipboard::new()?;
        clipboard.set_text(&text)?;
        writeln!(std::io::stdout(), "{READY}")?;
        Ok(clipboard.set().wait().text(text)?)
    }
}
