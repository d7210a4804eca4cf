//! The text of a spec and of the files that it names, end to end, so that one offset tells any place.

use std::ops::Range;
use std::path::PathBuf;

/// A file that a spec names under `files`, itself or through another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceFile {
    /// The path as written, after the folder of the file that names it.
    pub path: PathBuf,
    /// Where it lies in [`Diagnostics::source_text`](super::Diagnostics::source_text). Empty if it
    /// could not be read.
    pub span: Range<usize>,
    /// How many lines come before it there.
    pub(crate) lines_before: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sources {
    /// The spec's own comes first. Each other starts on a new line.
    pub text: String,
    pub files: Vec<SourceFile>,
}

impl Sources {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), files: Vec::new() }
    }

    /// Returns the offset at which `text` now starts.
    pub fn add(&mut self, path: PathBuf, text: &str) -> usize {
        let (last_start, lines) =
            self.files.last().map_or((0, 0), |it| (it.span.start, it.lines_before));
        self.text.push('\n');
        let lines_before = lines + self.text[last_start..].matches('\n').count();
        let start = self.text.len();
        self.text += text;
        self.files.push(SourceFile { path, span: start..self.text.len(), lines_before });
        start
    }

    /// `None` in the spec itself.
    pub fn file_at(&self, offset: usize) -> Option<&SourceFile> {
        self.files[..self.files.partition_point(|file| file.span.start <= offset)].last()
    }
}
