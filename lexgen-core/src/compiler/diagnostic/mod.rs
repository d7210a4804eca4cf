//! What is wrong with a spec or pattern, as data and as text for a terminal.

mod code;
mod collage;
pub(crate) mod render;
mod sources;

use std::fmt;
use std::ops::{Deref, Range};
use std::path::PathBuf;

use codespan_reporting::diagnostic as codespan;

pub use self::code::{Code, Severity};
use self::render::Report;
pub use self::sources::SourceFile;
pub(crate) use self::sources::Sources;
use crate::runtime::report::excerpt::Excerpt;
use crate::runtime::text::line_ends::LineEnds;
use crate::runtime::{Locator, Position};

/// One finding about a spec or pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What it is about, and how bad it is.
    pub code: Code,
    /// The finding, in one line.
    pub message: String,
    /// The places concerned. The first is the one at fault.
    pub labels: Vec<Label>,
    /// How to fix it.
    pub help: Option<String>,
    /// Text that shows it. Under `Bytes`, U+0000 to U+00FF stand for bytes.
    pub witness: Option<String>,
    /// The mode to lex a warning's or an error's witness in. For `lexgen-cli play`, and no promise.
    #[doc(hidden)]
    pub witness_mode: Option<String>,
    /// The file of the first label, if that is one under `files` and not the spec itself.
    pub file: Option<PathBuf>,
    /// The line of the first label in its file, from 1.
    pub line: usize,
    /// The column of the first label, from 1, in characters.
    pub column: usize,
}

/// A place that a [`Diagnostic`] points to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// Bytes of [`Diagnostics::source_text`].
    pub span: Range<usize>,
    /// What to say there; may be empty.
    pub message: String,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, message: impl Into<String>, span: Range<usize>) -> Self {
        let labels = vec![Label { span, message: String::new() }];
        Self {
            code,
            message: message.into(),
            labels,
            help: None,
            witness: None,
            witness_mode: None,
            file: None,
            line: 0,
            column: 0,
        }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn with_witness(self, witness: String, mode: &str) -> Self {
        Self { witness: Some(witness), witness_mode: Some(mode.into()), ..self }
    }

    pub(crate) fn with_label(mut self, span: Range<usize>, message: impl Into<String>) -> Self {
        self.add_label(span, message);
        self
    }

    /// For a text that starts at `start` among others.
    pub(crate) fn shifted(mut self, start: usize) -> Self {
        for Label { span, .. } in &mut self.labels {
            *span = start + span.start..start + span.end;
        }
        self
    }

    pub(crate) fn add_label(&mut self, span: Range<usize>, message: impl Into<String>) {
        self.labels.push(Label { span, message: message.into() });
    }
}

/// The findings about one spec or pattern, in source order. It derefs to a slice of them, and
/// displays as a compiler would print them.
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostics {
    sources: Sources,
    list: Vec<Diagnostic>,
}

impl Diagnostics {
    pub(crate) fn new(source: &str, list: Vec<Diagnostic>) -> Self {
        Self::among(Sources::new(source), list)
    }

    /// Other findings about the same files.
    pub(crate) fn with_list(&self, list: Vec<Diagnostic>) -> Self {
        Self::among(self.sources.clone(), list)
    }

    pub(crate) fn among(sources: Sources, mut list: Vec<Diagnostic>) -> Self {
        list.sort_by_key(|it| it.labels[0].span.start);
        // A fragment is read once for each set of flags that it is used under.
        list.dedup_by(|a, b| {
            a.code.severity() != Severity::Note
                && (a.code, &a.message, &a.labels[0].span)
                    == (b.code, &b.message, &b.labels[0].span)
        });
        let mut locator = Locator::new(&sources.text);
        for diagnostic in &mut list {
            let position = locator.locate(diagnostic.labels[0].span.start);
            let file = sources.file_at(position.offset);
            diagnostic.file = file.map(|file| file.path.clone());
            diagnostic.line = position.line - file.map_or(0, |file| file.lines_before);
            diagnostic.column = position.column;
        }
        Self { sources, list }
    }

    /// The text that labels point into: the spec as UTF-8, with no byte-order mark and `\n` line ends.
    /// After it come its [`files`](Self::files), if it has any.
    pub fn source_text(&self) -> &str {
        &self.sources.text
    }

    #[cfg(feature = "compiler")]
    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Every other file that was read, or that could not be. A change to any may change the result.
    pub fn files(&self) -> &[SourceFile] {
        &self.sources.files
    }

    /// The findings with excerpts of the source, which is called `name`. With `color`, the text
    /// has ANSI colour codes.
    pub fn render(&self, name: &str, color: bool) -> String {
        self.render_each(name, color).collect()
    }

    /// As [`render`](Self::render), one finding at a time. For `lexgen-cli play`, and no promise.
    #[doc(hidden)]
    pub fn render_each(&self, name: &str, color: bool) -> impl Iterator<Item = String> {
        // Sorted, the labels are all located in one pass.
        let mut starts: Vec<usize> =
            self.iter().flat_map(|it| &it.labels).map(|label| label.span.start).collect();
        starts.sort_unstable();
        let mut locator = Locator::new(self.source_text());
        let positions: Vec<Position> = starts.iter().map(|&start| locator.locate(start)).collect();
        let report = move |diagnostic: &Diagnostic| {
            let severity = match diagnostic.code.severity() {
                Severity::Error => codespan::Severity::Error,
                Severity::Warning => codespan::Severity::Warning,
                Severity::Note => codespan::Severity::Note,
            };
            let mut report =
                Report::new(severity, Some(diagnostic.code.as_str()), &diagnostic.message);
            for Label { span, message } in &diagnostic.labels {
                let mut position = positions[starts.partition_point(|&start| start < span.start)];
                let file = self.sources.file_at(span.start);
                position.line -= file.map_or(0, |file| file.lines_before);
                let text = self.source_text().as_bytes();
                let excerpt = Excerpt::new(text, span.clone(), position, LineEnds::Lf);
                report = report.with_label_in(file.map(|file| &*file.path), excerpt, message);
            }
            diagnostic.help.iter().fold(report, |report, help| report.with_help(help))
        };
        self.iter().map(move |diagnostic| report(diagnostic).render(name, color))
    }
}

impl Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.list
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render("<source>", false).trim_end())
    }
}

/// As `Display`, so that `unwrap` and `?` in `main` print something readable.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Diagnostics {}

#[cfg(feature = "compiler")]
impl crate::runtime::Explanation {
    /// The explanation as a [`codespan_reporting`] diagnostic about `file`.
    pub fn to_codespan<F: Clone>(&self, file: F) -> codespan::Diagnostic<F> {
        let label = |(index, (span, message)): (usize, (Range<usize>, &str))| {
            let style = if index == 0 {
                codespan::LabelStyle::Primary
            } else {
                codespan::LabelStyle::Secondary
            };
            codespan::Label::new(style, file.clone(), span).with_message(message)
        };
        codespan::Diagnostic::error()
            .with_message(&self.message)
            .with_labels_iter(self.labels().enumerate().map(label))
    }
}
