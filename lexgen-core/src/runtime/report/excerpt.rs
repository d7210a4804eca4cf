//! Short pieces of a source, and how those from one line are shown together.

use alloc::{string::String, vec, vec::Vec};
use core::ops::Range;

use super::printable::printable;
use crate::automaton::input::mark::without_mark;
use crate::automaton::input::utf8::char_start;
#[cfg(feature = "compiler")]
use crate::runtime::engine::grammar::Grammar;
#[cfg(feature = "compiler")]
use crate::runtime::stream::Stream;
use crate::runtime::text::line_ends::LineEnds;
use crate::runtime::text::locator::Locator;
use crate::runtime::text::position::Position;

/// The most bytes shown before a span, of it, and after it.
const CONTEXT: usize = 100;

/// A span with some of the line that it starts in. It borrows nothing, so it can outlive a stream's
/// buffer.
#[derive(Clone, Debug)]
pub struct Excerpt {
    pub(crate) position: Position,
    bytes: Vec<u8>,
    /// Where `bytes` start, in bytes from the start of the line.
    from: usize,
    /// Counted likewise.
    marked: Range<usize>,
    is_cut_short: bool,
}

impl Excerpt {
    /// `span` lies in `text`, which may be only part of the file, and starts at `position`.
    pub(crate) fn new(
        text: &[u8],
        span: Range<usize>,
        position: Position,
        line_ends: LineEnds,
    ) -> Self {
        let column = position.byte_column.saturating_sub(1);
        let first = char_start(text, span.start - column.min(CONTEXT).min(span.start));
        let limit = char_start(text, text.len().min(span.end.min(span.start + CONTEXT) + CONTEXT));
        let line_end = (span.start..limit).find(|&at| line_ends.is_at(text, at));
        let line = &text[span.start..line_end.unwrap_or(limit)];
        let is_cut_short = line_end.is_none() && limit < text.len();
        let line =
            line.strip_suffix(b"\r").filter(|it| !it.is_empty() || span.is_empty()).unwrap_or(line);
        let column = column.max(span.start - first);
        Self {
            position,
            bytes: text[first..span.start + line.len()].to_vec(),
            from: column - (span.start - first),
            marked: column..column + char_start(line, span.len().min(line.len())),
            is_cut_short,
        }
    }

    /// An excerpt at `span` of a locator's text, or as near as that text goes.
    pub fn of_text(locator: &mut Locator<'_>, span: Range<usize>) -> Self {
        let position = locator.locate(span.start);
        let end = span.end.clamp(position.offset, locator.text().len());
        Self::new(locator.text(), position.offset..end, position, locator.line_ends())
    }

    /// An excerpt at `span`, if the stream still holds its start.
    #[cfg(feature = "compiler")]
    pub fn of_stream<G: Grammar>(stream: &mut Stream<'_, G>, span: Range<usize>) -> Option<Self> {
        let position = stream.locate(span.start)?;
        let held = stream.held();
        let start = position.offset.wrapping_sub(held.start);
        let text = stream.bytes(held)?;
        let len = span.end.wrapping_sub(span.start).min(text.len().checked_sub(start)?);
        Some(Self::new(text, start..start + len, position, stream.line_ends()))
    }

    fn end(&self) -> usize {
        self.from + self.bytes.len()
    }
}

/// One line of the source, as far as its excerpts show it.
pub(crate) struct Line {
    pub text: String,
    /// Where each excerpt's span lies in `text`.
    pub marks: Vec<Range<usize>>,
}

impl Line {
    /// The excerpts are of one line, and in order.
    pub fn join(excerpts: &[&Excerpt]) -> Self {
        let edges =
            excerpts.iter().flat_map(|it| [it.from, it.marked.start, it.marked.end, it.end()]);
        let mut edges: Vec<usize> = edges.collect();
        edges.sort_unstable();
        edges.dedup();

        let mut text = String::from(if edges[0] > 0 { "…" } else { "" });
        let mut offsets = vec![text.len()];
        for piece in edges.windows(2).map(|pair| pair[0]..pair[1]) {
            match excerpts.iter().find(|it| it.from <= piece.start && piece.end <= it.end()) {
                Some(it) => {
                    let bytes = &it.bytes[piece.start - it.from..piece.end - it.from];
                    let leads_text =
                        it.position.line == 1 && piece.start == 0 && it.marked.start > 0;
                    text += &printable(if leads_text { without_mark(bytes) } else { bytes });
                }
                None => text.push('…'),
            }
            offsets.push(text.len());
        }
        if excerpts.iter().max_by_key(|it| it.end()).is_some_and(|last| last.is_cut_short) {
            text.push('…');
        }
        let offset = |edge: usize| offsets[edges.partition_point(|&other| other < edge)];
        let marks =
            excerpts.iter().map(|it| offset(it.marked.start)..offset(it.marked.end)).collect();
        Self { text, marks }
    }
}
