//! Draws a report with codespan-reporting, from short, harmless excerpts of the source.
//!
//! codespan prints whole lines as they are, and needs the whole file. Excerpts shorten long lines,
//! escape control characters, and can be taken from a stream as it goes by.

use std::ops::Range;

use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, termcolor::Buffer};

use super::Severity;
use crate::runtime::Position;
use crate::runtime::text::utf8::char_start;

/// The most bytes shown before a span, of it, and after it.
const CONTEXT: usize = 100;

/// `bytes` as text that cannot act on a terminal: invalid UTF-8, control characters other than
/// tab, and characters that reorder text are escaped.
pub fn printable(bytes: &[u8]) -> String {
    let mut out = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            let hidden = matches!(c, '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}');
            if (c.is_control() && c != '\t') || hidden {
                out.extend(c.escape_default())
            } else {
                out.push(c)
            }
        }
        out.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    out
}

/// A span with some of the line that it starts in.
#[derive(Clone, Debug)]
pub(super) struct Excerpt {
    position: Position,
    text: String,
    marked: Range<usize>,
}

impl Excerpt {
    /// `span` lies in `bytes`, which may be only part of the file, and starts at `position`.
    pub fn new(bytes: &[u8], span: Range<usize>, position: Position) -> Self {
        let lead = (position.byte_column - 1).min(CONTEXT).min(span.start);
        let from = char_start(bytes, span.start - lead);
        let limit =
            char_start(bytes, bytes.len().min(span.end.min(span.start + CONTEXT) + CONTEXT));
        let line = bytes[span.start..limit].split(|&byte| byte == b'\n').next().unwrap_or_default();
        let cut_short = span.start + line.len() == limit && limit < bytes.len();
        let line = line
            .strip_suffix(b"\r")
            .filter(|rest| !rest.is_empty() || span.is_empty())
            .unwrap_or(line);
        let (marked, after) = line.split_at(char_start(line, span.len().min(line.len())));

        let before = &bytes[from..span.start];
        let mut text = String::from(if lead < position.byte_column - 1 { "…" } else { "" });
        text += &printable(before.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(before));
        let start = text.len();
        text += &printable(marked);
        let marked = start..text.len();
        text += &printable(after);
        text += if cut_short { "…" } else { "" };
        Self { position, text, marked }
    }
}

pub(super) struct Report {
    pub severity: Severity,
    pub code: Option<&'static str>,
    pub message: String,
    /// The first is the main one.
    pub marks: Vec<(Excerpt, String)>,
    pub help: Option<String>,
}

/// Excerpts laid out as a file of their own, whose lines know their true numbers.
struct Collage {
    name: String,
    text: String,
    /// The range of each line in `text`, and its number in the source.
    lines: Vec<(Range<usize>, usize)>,
    /// The offset in `text` of each mark, and its column in the source.
    columns: Vec<(usize, usize)>,
}

impl Collage {
    fn push_line(&mut self, text: &str, number: usize) {
        let start = self.text.len();
        self.text.extend([text, "\n"]);
        self.lines.push((start..self.text.len(), number));
    }

    /// Adds an excerpt, which comes after all so far. Returns where its mark now lies.
    fn place(&mut self, excerpt: &Excerpt) -> Range<usize> {
        let number = excerpt.position.line;
        match self.lines.last().cloned() {
            Some((range, last))
                if last == number && self.text[range.start..range.end - 1] == excerpt.text => {}
            // codespan draws a gap where two or more lines lie between labels.
            Some((_, last)) if last + 1 < number => {
                ["", "", &excerpt.text].iter().for_each(|text| self.push_line(text, number))
            }
            _ => self.push_line(&excerpt.text, number),
        }
        let start = self.lines.last().map_or(0, |(range, _)| range.start);
        self.columns.push((start + excerpt.marked.start, excerpt.position.column));
        start + excerpt.marked.start..start + excerpt.marked.end
    }
}

impl<'a> Files<'a> for Collage {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, Error> {
        Ok(self.lines.partition_point(|(range, _)| range.start <= offset) - 1)
    }

    fn line_number(&'a self, (): (), line: usize) -> Result<usize, Error> {
        self.lines.get(line).map(|&(_, number)| number).ok_or(Error::FileMissing)
    }

    fn column_number(&'a self, (): (), _line: usize, offset: usize) -> Result<usize, Error> {
        Ok(self
            .columns
            .iter()
            .find(|&&(start, _)| start == offset)
            .map_or(1, |&(_, column)| column))
    }

    fn line_range(&'a self, (): (), line: usize) -> Result<Range<usize>, Error> {
        self.lines.get(line).map(|(range, _)| range.clone()).ok_or(Error::FileMissing)
    }
}

fn one_short_line(text: &str) -> String {
    const MOST_CHARS: usize = 400;
    match text.char_indices().nth(MOST_CHARS) {
        Some((cut, _)) => printable(&text.as_bytes()[..cut]) + "…",
        None => printable(text.as_bytes()),
    }
}

impl Report {
    pub fn render(&self, name: &str, color: bool) -> String {
        let name = printable(name.as_bytes());
        let mut collage =
            Collage { name, text: String::new(), lines: Vec::new(), columns: Vec::new() };
        let mut diagnostic = match self.severity {
            Severity::Error => Diagnostic::error(),
            Severity::Warning => Diagnostic::warning(),
            Severity::Note => Diagnostic::note(),
        };
        (diagnostic.code, diagnostic.message) =
            (self.code.map(String::from), one_short_line(&self.message));
        diagnostic
            .notes
            .extend(self.help.iter().map(|help| format!("help: {}", one_short_line(help))));
        let mut marks: Vec<_> = self.marks.iter().enumerate().collect();
        marks.sort_by_key(|(_, (excerpt, _))| excerpt.position.offset);
        for (index, (excerpt, message)) in marks {
            let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
            diagnostic.labels.push(
                Label::new(style, (), collage.place(excerpt)).with_message(one_short_line(message)),
            );
        }
        let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(
            &mut buffer,
            &term::Config::default(),
            &collage,
            &diagnostic,
        ) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => format!("{}: {}\n", self.severity, diagnostic.message),
        }
    }
}
