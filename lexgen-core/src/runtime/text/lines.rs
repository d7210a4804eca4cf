//! Lines and columns, worked out on demand.

use crate::runtime::text::utf8::{BYTE_ORDER_MARK, Decoded, MAX_CHAR_LEN, decode};

/// A place in a text. Lines and columns count from 1, and `\n` ends a line.
///
/// A byte that is not valid UTF-8 counts as one character. A byte-order mark at the start of the
/// text counts in `byte_column` only, as editors do not show it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Position {
    /// Bytes from the start of the text.
    pub offset: usize,
    /// The line.
    pub line: usize,
    /// The column in characters.
    pub column: usize,
    /// The column in bytes.
    pub byte_column: usize,
    /// The column in UTF-16 units, as the Language Server Protocol counts (but from 1).
    pub utf16_column: usize,
}

impl Position {
    pub(crate) const START: Self =
        Self { offset: 0, line: 1, column: 1, byte_column: 1, utf16_column: 1 };

    /// The position after `bytes`, which start here. Without `utf8`, each byte is a character.
    pub(crate) fn after(mut self, bytes: &[u8], utf8: bool) -> Self {
        let mut line = bytes;
        let newlines = count_newlines(bytes);
        if newlines > 0 {
            line = bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
            self = Self { offset: self.offset, line: self.line + newlines, ..Self::START };
        }
        self.byte_column += line.len();
        if utf8 && self.offset == 0 && newlines == 0 {
            line = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line);
        }
        self.offset += bytes.len();
        let (mut chars, mut pairs) = (line.len(), 0);
        if utf8 && !line.is_ascii() {
            chars = 0;
            for chunk in line.utf8_chunks() {
                chars += chunk.valid().chars().count() + chunk.invalid().len();
                pairs += chunk.valid().bytes().filter(|&byte| byte >= 0xF0).count();
            }
        }
        self.column += chars;
        self.utf16_column += chars + pairs;
        self
    }
}

/// Counts in bytes, a chunk at a time, which compiles to vector code.
fn count_newlines(bytes: &[u8]) -> usize {
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    let (chunks, rest) = bytes.as_chunks::<192>();
    let total: usize = chunks.iter().map(|chunk| usize::from(in_chunk(chunk))).sum();
    total + usize::from(in_chunk(rest))
}

/// The start of the character that `offset` lies in.
pub(crate) fn char_start(bytes: &[u8], offset: usize) -> usize {
    let spans_offset = |&start: &usize| matches!(decode(&bytes[start..]), Decoded::Char(_, len) if start + len > offset);
    (offset.saturating_sub(MAX_CHAR_LEN - 1)..offset).find(spans_offset).unwrap_or(offset)
}

/// Turns offsets into [`Position`]s.
///
/// It works from the last answer, so asking in ascending order takes linear time in all, however
/// long the lines. Going back costs the distance plus the length of that line.
///
/// ```
/// let mut locator = lexgen_core::runtime::Locator::new("a\n𝄞 b");
/// let at = locator.locate(7);
/// assert_eq!((at.line, at.column, at.byte_column, at.utf16_column), (2, 3, 6, 4));
/// ```
#[derive(Clone, Debug)]
pub struct Locator<'s> {
    text: &'s [u8],
    last: Position,
}

impl<'s> Locator<'s> {
    /// A locator for UTF-8 text, given as a string or as bytes.
    pub fn new(text: &'s (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { text: text.as_ref(), last: Position::START }
    }

    /// The position of the character at `offset`, or of the end if `offset` is past it.
    pub fn locate(&mut self, offset: usize) -> Position {
        let offset = char_start(self.text, offset.min(self.text.len()));
        if offset < self.last.offset {
            let line_start = self.text[..offset].iter().rposition(|&byte| byte == b'\n');
            let line = self.last.line - count_newlines(&self.text[offset..self.last.offset]);
            self.last =
                Position { offset: line_start.map_or(0, |at| at + 1), line, ..Position::START };
        }
        self.last = self.last.after(&self.text[self.last.offset..offset], true);
        self.last
    }
}
