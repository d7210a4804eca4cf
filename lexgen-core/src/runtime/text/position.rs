//! Lines and columns.

/// A place in a text. Lines and columns count from 1. `\n` ends a line, and on request a lone `\r`.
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

/// A column, from 1, and what it counts. The three are those of a [`Position`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Column {
    /// Characters.
    Chars(usize),
    /// Bytes.
    Bytes(usize),
    /// UTF-16 units.
    Utf16(usize),
}

impl Column {
    /// Whether it lies left of `position`, in the same line.
    pub(super) fn is_before(self, position: Position) -> bool {
        match self {
            Self::Chars(column) => column < position.column,
            Self::Bytes(column) => column < position.byte_column,
            Self::Utf16(column) => column < position.utf16_column,
        }
    }
}

/// Counts wrap, as a stream's offsets do where `usize` is too small for them.
impl Position {
    pub(crate) const START: Self = Self::line_start(0, 1);

    pub(super) const fn line_start(offset: usize, line: usize) -> Self {
        Self { offset, line, column: 1, byte_column: 1, utf16_column: 1 }
    }

    #[inline]
    pub(super) fn right(self, width: Width) -> Self {
        self.moved(width, usize::wrapping_add)
    }

    pub(super) fn left(self, width: Width) -> Self {
        self.moved(width, usize::wrapping_sub)
    }

    #[inline]
    fn moved(self, width: Width, step: impl Fn(usize, usize) -> usize) -> Self {
        Self {
            offset: step(self.offset, width.bytes),
            line: self.line,
            column: step(self.column, width.chars),
            byte_column: step(self.byte_column, width.bytes),
            utf16_column: step(self.utf16_column, width.utf16_units),
        }
    }
}

/// The size of some text within one line.
#[derive(Clone, Copy)]
pub(super) struct Width {
    pub bytes: usize,
    pub chars: usize,
    pub utf16_units: usize,
}

impl Width {
    /// Without `utf8`, each byte is a character.
    pub fn of(text: &[u8], utf8: bool) -> Self {
        let bytes = text.len();
        if !utf8 || text.is_ascii() {
            return Self { bytes, chars: bytes, utf16_units: bytes };
        }
        let (mut chars, mut surrogate_pairs) = (0, 0);
        for chunk in text.utf8_chunks() {
            chars += chunk.valid().chars().count() + chunk.invalid().len();
            surrogate_pairs += chunk.valid().bytes().filter(|&byte| byte >= 0xF0).count();
        }
        Self { bytes, chars, utf16_units: chars + surrogate_pairs }
    }
}
