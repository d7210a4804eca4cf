//! Excerpts laid out as a file of their own, since codespan-reporting wants a whole one.

use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use crate::runtime::report::excerpt::{Excerpt, Line};

struct NumberedLine {
    range: Range<usize>,
    /// In the source.
    number: usize,
}

struct Mark {
    range: Range<usize>,
    /// In the source.
    column: usize,
}

pub(super) struct Collage {
    name: String,
    text: String,
    lines: Vec<NumberedLine>,
    marks: Vec<Mark>,
}

impl Collage {
    /// The excerpts are in order.
    pub fn new(name: String, excerpts: &[&Excerpt]) -> Self {
        let mut collage = Self { name, text: String::new(), lines: Vec::new(), marks: Vec::new() };
        for excerpts in excerpts.chunk_by(|a, b| a.position.line == b.position.line) {
            let number = excerpts[0].position.line;
            // codespan draws a gap where two or more lines lie between labels.
            if collage.lines.last().is_some_and(|last| last.number + 1 < number) {
                collage.push_line("", number);
                collage.push_line("", number);
            }
            let Line { text, marks } = Line::join(excerpts);
            let start = collage.text.len();
            collage.push_line(&text, number);
            collage.marks.extend(marks.into_iter().zip(excerpts).map(|(range, excerpt)| Mark {
                range: start + range.start..start + range.end,
                column: excerpt.position.column,
            }));
        }
        collage
    }

    /// Where each excerpt's span now lies.
    pub fn marks(&self) -> impl Iterator<Item = Range<usize>> {
        self.marks.iter().map(|mark| mark.range.clone())
    }

    fn push_line(&mut self, text: &str, number: usize) {
        let start = self.text.len();
        self.text.extend([text, "\n"]);
        self.lines.push(NumberedLine { range: start..self.text.len(), number });
    }
}

/// One for each file that a report points into.
pub(super) struct Collages(pub Vec<Collage>);

impl<'a> Files<'a> for Collages {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[id].lines.partition_point(|line| line.range.start <= offset) - 1)
    }

    fn line_number(&'a self, id: usize, line: usize) -> Result<usize, Error> {
        self.0[id].lines.get(line).map(|line| line.number).ok_or(Error::FileMissing)
    }

    fn column_number(&'a self, id: usize, _line: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[id]
            .marks
            .iter()
            .find(|mark| mark.range.start == offset)
            .map_or(1, |mark| mark.column))
    }

    fn line_range(&'a self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        self.0[id].lines.get(line).map(|line| line.range.clone()).ok_or(Error::FileMissing)
    }
}
