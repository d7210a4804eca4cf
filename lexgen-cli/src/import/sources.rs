//! The file to import, and those that it includes. Their offsets run on from one to the next, so a
//! [`Note`] may point into any.

use std::io;
use std::ops::Index;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lexgen_core::report::{Report, printable};
use lexgen_core::{Limits, decode_utf16};

use crate::console::Console;
use crate::files::read_bounded;
use crate::note::{Note, show};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SourceId(usize);

impl SourceId {
    /// The one that is read first.
    pub const MAIN: Self = Self(0);
}

pub struct Source {
    pub path: PathBuf,
    canonical: Option<PathBuf>,
    /// In UTF-8 or a legacy encoding, with no byte-order mark and with `\n` line ends.
    pub text: Rc<[u8]>,
    /// The offset of its first byte.
    pub start: usize,
}

pub struct Sources {
    all: Vec<Source>,
    most_bytes: usize,
}

impl Sources {
    pub fn new(limits: &Limits) -> Self {
        Self { all: Vec::new(), most_bytes: limits.spec_bytes }
    }

    pub fn read(&mut self, path: &Path) -> io::Result<SourceId> {
        let canonical = path.canonicalize().ok();
        if let Some(index) = self.all.iter().position(|it| it.canonical == canonical) {
            return Ok(SourceId(index));
        }
        let bytes = read_bounded(decode_utf16(std::fs::File::open(path)?)?, self.most_bytes)?;
        if bytes.len() > self.most_bytes {
            let message = "the file is too large; `--max-spec-bytes` raises the limit";
            return Err(io::Error::other(message));
        }
        // The gap leaves room for a note about a file's end.
        let start = self.all.last().map_or(0, |last| last.start + last.text.len() + 1);
        self.all.push(Source { path: path.into(), canonical, text: cleaned(&bytes).into(), start });
        Ok(SourceId(self.all.len() - 1))
    }

    pub fn show(&self, notes: &[Note], begin: fn(&str) -> Report, console: &mut Console) {
        for Source { path, text, start, .. } in &self.all {
            let own = |note: &Note| {
                let first = note.span.start.checked_sub(*start).filter(|&it| it <= text.len())?;
                Some(Note { span: first..text.len().min(note.span.end - start), ..note.clone() })
            };
            let notes: Vec<Note> = notes.iter().filter_map(own).collect();
            show(console, &printable(path.as_os_str().as_encoded_bytes()), text, &notes, begin);
        }
    }
}

impl Index<SourceId> for Sources {
    type Output = Source;

    fn index(&self, id: SourceId) -> &Source {
        &self.all[id.0]
    }
}

fn cleaned(bytes: &[u8]) -> Vec<u8> {
    let text = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = text.split(|&byte| byte == line_end).map(|it| it.strip_suffix(b"\r").unwrap_or(it));
    lines.collect::<Vec<&[u8]>>().join(&b'\n')
}
