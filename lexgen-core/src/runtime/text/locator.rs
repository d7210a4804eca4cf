//! Turning offsets into lines and columns and back, from the nearest answer already given.

use core::ops::Range;

use super::line_ends::LineEnds;
use super::position::{Column, Position, Width};
use crate::automaton::input::mark::{mark_len, without_mark};
use crate::automaton::input::meter::count_read;
use crate::automaton::input::utf8::{self, Decoded, char_start};

/// Counts lines and columns in a window of a text. The window may slide forward.
#[derive(Clone, Debug)]
pub(crate) struct LineCounter {
    /// If false, each byte is a character.
    utf8: bool,
    pub line_ends: LineEnds,
    /// The position of the window's first byte.
    front: Position,
    has_slid: bool,
    /// The last answer, and an earlier one. Both lie in the window.
    recent: [Position; 2],
}

impl LineCounter {
    pub fn new(utf8: bool) -> Self {
        Self {
            utf8,
            line_ends: LineEnds::Lf,
            front: Position::START,
            has_slid: false,
            recent: [Position::START; 2],
        }
    }

    /// Counts a lone CR from the window's start on.
    pub fn count_lone_cr(&mut self) {
        self.line_ends = LineEnds::LfOrLoneCr;
        self.recent = [self.front; 2];
    }

    /// The position of the character that `window[index]` lies in.
    #[inline]
    pub fn locate(&mut self, window: &[u8], index: usize) -> Position {
        // A caller who locates every token mostly asks for a little further on in the same line.
        let (last, from) = (self.recent[0], self.index_of(self.recent[0]));
        let ahead = window.get(from..).and_then(<[u8]>::first_chunk);
        match index.checked_sub(from).zip(ahead) {
            Some((len, ahead)) if len <= plain_len(ahead) => {
                count_read(len);
                self.recent[0] = last.right(Width { bytes: len, chars: len, utf16_units: len });
            }
            _ => self.search(window, index),
        }
        self.recent[0]
    }

    #[inline(never)]
    fn search(&mut self, window: &[u8], index: usize) {
        let index = if self.utf8 { char_start(window, index) } else { index };
        let (mut below, mut above) = (self.front, None::<Position>);
        for known in self.recent {
            let at = self.index_of(known);
            if at <= index && at > self.index_of(below) {
                below = known;
            } else if at > index && above.is_none_or(|other| at < self.index_of(other)) {
                above = Some(known);
            }
        }
        let position = match above {
            Some(above) if self.index_of(above) - index < index - self.index_of(below) => {
                self.back(window, above, below, index)
            }
            _ => self.forward(window, below, index),
        };
        self.recent = [position, self.recent[0]];
    }

    /// Moves the window's start on by `count` bytes, to the start of a character.
    pub fn slide(&mut self, window: &[u8], count: usize) {
        self.front = self.locate(window, count);
        self.recent = [self.front; 2];
        self.has_slid |= count > 0;
    }

    #[inline]
    fn index_of(&self, position: Position) -> usize {
        position.offset.wrapping_sub(self.front.offset)
    }

    fn line_start(&self, index: usize, line: usize) -> Position {
        Position::line_start(self.front.offset.wrapping_add(index), line)
    }

    fn forward(&self, window: &[u8], from: Position, index: usize) -> Position {
        let span = self.index_of(from)..index;
        let passed = &window[span.clone()];
        count_read(passed.len());
        let newlines = self.line_ends.count(window, span.clone());
        let start = if newlines > 0 { self.line_ends.last_start(window, span) } else { None };
        if let Some(start) = start {
            let line_start = self.line_start(start, from.line.wrapping_add(newlines));
            return line_start.right(Width::of(&window[start..index], self.utf8));
        }
        let at_text_start = self.utf8 && !self.has_slid && self.index_of(from) == 0;
        let visible = if at_text_start { without_mark(passed) } else { passed };
        from.right(Width { bytes: passed.len(), ..Width::of(visible, self.utf8) })
    }

    /// Goes back from `above`. On another line it needs that line's start, or failing that `below`.
    fn back(&self, window: &[u8], above: Position, below: Position, index: usize) -> Position {
        let span = index..self.index_of(above);
        let passed = &window[span.clone()];
        count_read(passed.len());
        let newlines = self.line_ends.count(window, span);
        if newlines == 0 {
            return above.left(Width::of(passed, self.utf8));
        }
        let start = self.line_ends.last_start(window, self.index_of(below)..index);
        let from = start.map_or(below, |it| self.line_start(it, above.line.wrapping_sub(newlines)));
        self.forward(window, from, index)
    }
}

/// How many of these bytes come before one that is an LF, a CR or outside ASCII.
#[inline]
fn plain_len(bytes: &[u8; 16]) -> usize {
    const ONES: u128 = u128::MAX / 0xFF;
    let word = u128::from_le_bytes(*bytes);
    // Only a zero byte borrows, so all before the first such keep their top bits clear.
    let equal = |byte: u128| (word ^ (ONES * byte)).wrapping_sub(ONES);
    let stops = (word | equal(b'\n'.into()) | equal(b'\r'.into())) & (ONES << 7);
    stops.trailing_zeros() as usize / 8
}

/// Turns offsets into [`Position`]s, and lines and columns into offsets.
///
/// It works from the nearer of its last two answers, forward or back, so a question costs the
/// distance from that answer. Going back to an earlier line costs that line's length too.
///
/// ```
/// let mut locator = lexgen_core::runtime::Locator::new("a\n𝄞 b");
/// let at = locator.locate(7);
/// assert_eq!((at.line, at.column, at.byte_column, at.utf16_column), (2, 3, 6, 4));
/// ```
#[derive(Clone, Debug)]
pub struct Locator<'s> {
    text: &'s [u8],
    counter: LineCounter,
}

impl<'s> Locator<'s> {
    /// A locator for UTF-8 text, given as a string or as bytes.
    pub fn new(text: &'s (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { text: text.as_ref(), counter: LineCounter::new(true) }
    }

    /// Has a `\r` end a line too if no `\n` follows it, as in editors and the Language Server
    /// Protocol.
    #[must_use]
    pub fn with_lone_cr(mut self) -> Self {
        self.counter.count_lone_cr();
        self
    }

    /// The position of the character at `offset`, or of the end if `offset` is past it.
    pub fn locate(&mut self, offset: usize) -> Position {
        self.counter.locate(self.text, offset.min(self.text.len()))
    }

    /// The offset of the character at this line and column, which count from 1. As editors expect, a column past
    /// the end of its line gives that end, before any CR; and a line past the last gives the end of the text.
    ///
    /// It reads on from its last answer if that lies earlier, and else from the start.
    ///
    /// ```
    /// use lexgen_core::runtime::{Column, Locator};
    ///
    /// let mut locator = Locator::new("a\r\n𝄞 b");
    /// assert_eq!(locator.offset_at(2, Column::Utf16(4)), 8);
    /// assert_eq!(locator.offset_at(1, Column::Utf16(99)), 1);
    /// ```
    pub fn offset_at(&mut self, line: usize, column: Column) -> usize {
        let (text, line_ends, last) = (self.text, self.counter.line_ends, self.counter.recent[0]);
        let is_earlier = last.line < line || last.line == line && !column.is_before(last);
        let mut at = if is_earlier { last } else { Position::START };
        if at.line < line {
            let Some(start) = line_ends.start_after(text, at.offset, line - at.line) else {
                return text.len();
            };
            at = Position::line_start(start, line);
        } else if at.offset == 0 {
            at = self.locate(mark_len(text));
        } else if text[at.offset - 1..].starts_with(b"\r\n") {
            at = self.locate(at.offset - 1);
        }
        while at.offset < text.len() && !line_ends.is_break_at(text, at.offset) {
            let rest = &text[at.offset..];
            let len = if let Decoded::Char(_, len) = utf8::decode(rest) { len } else { 1 };
            let next = at.right(Width::of(&rest[..len], true));
            if column.is_before(next) {
                break;
            }
            at = next;
        }
        self.counter.recent = [at, last];
        at.offset
    }

    /// The part of `span` in each of its lines, without line ends and without parts that are empty. Most editors
    /// cannot colour a token that has several lines.
    pub fn lines(&mut self, span: Range<usize>) -> impl Iterator<Item = Range<Position>> {
        let (text, line_ends) = (self.text, self.counter.line_ends);
        let is_break = move |&at: &usize| line_ends.is_break_at(text, at);
        let mut rest = span.start..span.end.min(text.len());
        core::iter::from_fn(move || {
            let start = rest.find(|at| !is_break(at))?;
            let end = rest.find(is_break).unwrap_or(rest.end);
            Some(self.locate(start)..self.locate(end))
        })
    }
}

/// For excerpts.
#[cfg(feature = "alloc")]
impl<'s> Locator<'s> {
    /// One that works from this position in `text`, as if that were its last answer.
    pub(crate) fn knowing(text: &'s [u8], position: Position) -> Self {
        Self { text, counter: LineCounter { recent: [position; 2], ..LineCounter::new(true) } }
    }

    pub(crate) fn text(&self) -> &'s [u8] {
        self.text
    }

    pub(crate) fn line_ends(&self) -> LineEnds {
        self.counter.line_ends
    }
}
