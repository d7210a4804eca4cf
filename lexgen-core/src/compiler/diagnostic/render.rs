//! Draws a report with codespan-reporting.

use std::path::{Path, PathBuf};

use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle, Severity};
use codespan_reporting::term::{self, termcolor::Buffer};

use super::collage::{Collage, Collages};
use crate::runtime::report::excerpt::Excerpt;
use crate::runtime::report::printable::{one_short_line, printable};

/// A message, with the places that it is about.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report {
    /// With no labels.
    heading: Diagnostic<usize>,
    marks: Vec<Mark>,
}

#[derive(Clone, Debug)]
struct Mark {
    /// If it is not the source that the report is rendered for.
    file: Option<PathBuf>,
    excerpt: Excerpt,
    style: LabelStyle,
    message: String,
}

impl Report {
    /// An error with this message.
    pub fn error(message: &str) -> Self {
        Self::new(Severity::Error, None, message)
    }

    /// A warning with this message.
    pub fn warning(message: &str) -> Self {
        Self::new(Severity::Warning, None, message)
    }

    pub(crate) fn new(severity: Severity, code: Option<&str>, message: &str) -> Self {
        let mut heading = Diagnostic::new(severity).with_message(one_short_line(message));
        heading.code = code.map(String::from);
        Self { heading, marks: Vec::new() }
    }

    /// Points to a place, with a message that may be empty. The first is the main one.
    pub fn with_label(self, excerpt: Excerpt, message: &str) -> Self {
        self.with_label_in(None, excerpt, message)
    }

    pub(crate) fn with_label_in(
        mut self,
        file: Option<&Path>,
        excerpt: Excerpt,
        message: &str,
    ) -> Self {
        let style = if self.marks.is_empty() { LabelStyle::Primary } else { LabelStyle::Secondary };
        self.marks.push(Mark {
            file: file.map(PathBuf::from),
            excerpt,
            style,
            message: one_short_line(message),
        });
        self
    }

    /// Says how to mend it.
    pub fn with_help(mut self, help: &str) -> Self {
        self.heading.notes.push(format!("help: {}", one_short_line(help)));
        self
    }

    /// The text, for a source called `name`. With `color`, it has ANSI colour codes.
    pub fn render(&self, name: &str, color: bool) -> String {
        let mut marks: Vec<&Mark> = self.marks.iter().collect();
        marks.sort_by_key(|&Mark { file, excerpt, .. }| {
            let is_elsewhere = *file != self.marks[0].file;
            (is_elsewhere, file, excerpt.position.line, excerpt.position.byte_column)
        });
        let mut diagnostic = self.heading.clone();
        let mut collages = Collages(Vec::new());
        for (id, marks) in marks.chunk_by(|a, b| a.file == b.file).enumerate() {
            let name = marks[0]
                .file
                .as_ref()
                .map_or(name.as_bytes(), |it| it.as_os_str().as_encoded_bytes());
            let excerpts: Vec<&Excerpt> = marks.iter().map(|mark| &mark.excerpt).collect();
            let collage = Collage::new(printable(name), &excerpts);
            for (mark, range) in marks.iter().zip(collage.marks()) {
                diagnostic
                    .labels
                    .push(Label::new(mark.style, id, range).with_message(&mark.message));
            }
            collages.0.push(collage);
        }
        let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
        let config = term::Config::default();
        match term::emit_to_write_style(&mut buffer, &config, &collages, &diagnostic) {
            Ok(()) => without_padding(&String::from_utf8_lossy(buffer.as_slice())),
            Err(_) => format!("{}\n", diagnostic.message),
        }
    }
}

/// codespan-reporting leaves spaces after the lines that lead down to messages.
fn without_padding(drawn: &str) -> String {
    let is_only_lines = |line: &str| line.chars().all(|c| matches!(c, ' ' | '│'));
    let trimmed = |line| if is_only_lines(line) { line.trim_end() } else { line };
    drawn.lines().flat_map(|line| [trimmed(line), "\n"]).collect()
}
