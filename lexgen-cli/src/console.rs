//! Standard output and standard error, and how a command ends.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use lexgen_core::Diagnostics;
use lexgen_core::report::printable;

/// Exit status 0 or 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
}

impl From<bool> for Answer {
    fn from(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

/// Exit status 2.
pub enum Failure {
    Message(String),
    /// The reason has been printed.
    Reported,
    /// Standard output could not be written.
    Output(io::Error),
}

impl Failure {
    pub fn about(path: &Path, problem: impl Display) -> Self {
        Self::Message(format!("{}: {problem}", path.display()))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub struct Console {
    pub out: BufWriter<StdoutLock<'static>>,
    pub out_is_terminal: bool,
    pub color: bool,
    /// When progress may next be shown; `None` if standard error is no terminal.
    progress_due: Option<Instant>,
    progress_showing: bool,
}

impl Console {
    pub fn new() -> Self {
        let is_terminal = io::stderr().is_terminal()
            && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        Self {
            out: BufWriter::with_capacity(64 << 10, io::stdout().lock()),
            out_is_terminal: io::stdout().is_terminal(),
            color: is_terminal && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
            progress_due: is_terminal.then(|| Instant::now() + Duration::from_secs(1)),
            progress_showing: false,
        }
    }

    /// Writes to standard error. If that fails there is nowhere left to say so.
    pub fn tell(&mut self, text: &str) {
        let erase = if std::mem::take(&mut self.progress_showing) { "\r\x1b[K" } else { "" };
        let _ = write!(io::stderr(), "{erase}{text}");
    }

    pub fn show(&mut self, diagnostics: &Diagnostics, name: impl Display) {
        self.tell(&diagnostics.render(&name.to_string(), self.color));
    }

    pub fn complain(&mut self, failure: &Failure) {
        match failure {
            Failure::Message(message) => {
                self.tell(&format!("error: {}\n", printable(message.as_bytes())))
            }
            Failure::Output(error) => {
                self.tell(&format!("error: cannot write the output: {error}\n"))
            }
            Failure::Reported => {}
        }
    }

    /// Shows how far a long run has come, on a line that the next [`Self::tell`] erases.
    pub fn progress(&mut self, name: &str, bytes: u64) {
        if self.progress_due.is_some_and(|due| due <= Instant::now()) {
            self.tell(&format!("{name}: {} MB", bytes / 1_000_000));
            self.progress_due = Some(Instant::now() + Duration::from_millis(200));
            self.progress_showing = true;
        }
    }
}

/// Writes `text` as a JSON string. It escapes every control character, not only those that JSON
/// must, so that it is safe on a terminal too. Invalid UTF-8 becomes U+FFFD.
pub fn write_json_string(out: &mut impl Write, text: &[u8]) -> io::Result<()> {
    if text.iter().all(|byte| matches!(byte, b' '..=b'~') && !b"\"\\".contains(byte)) {
        return [b"\"", text, b"\""].iter().try_for_each(|part| out.write_all(part));
    }
    write_json(out, &String::from_utf8_lossy(text).into())
}

/// Displays as two digits for each byte, which keeps in JSON what a string would lose.
pub struct Hex<'b>(pub &'b [u8]);

impl std::fmt::Display for Hex<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

/// Writes a JSON value, with every control character escaped.
pub fn write_json(out: &mut impl Write, value: &serde_json::Value) -> io::Result<()> {
    for piece in value.to_string().split_inclusive(char::is_control) {
        match piece.char_indices().next_back().filter(|(_, last)| last.is_control()) {
            Some((at, control)) => write!(out, "{}\\u{:04x}", &piece[..at], u32::from(control))?,
            None => out.write_all(piece.as_bytes())?,
        }
    }
    Ok(())
}

/// Writes a JSON value on a line of its own.
pub fn write_json_line(out: &mut impl Write, value: &serde_json::Value) -> io::Result<()> {
    write_json(out, value).and_then(|()| writeln!(out))
}

/// `text` in quotes, escaped as in Rust source.
pub fn quoted(text: &[u8]) -> String {
    match std::str::from_utf8(text) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("\"{}\"", text.escape_ascii()),
    }
}
