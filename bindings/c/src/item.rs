//! Items and positions, as C has them.

use lexgen_core::runtime::{self, KindId, LexError, Piece};

pub const ERROR: i32 = -1;
pub const SKIPPED: i32 = -2;

#[repr(C)]
pub struct Item {
    pub kind: i32,
    pub start: usize,
    pub end: usize,
}

#[repr(C)]
pub struct Position {
    pub line: usize,
    pub column: usize,
    pub byte_column: usize,
    pub utf16_column: usize,
}

/// A kind, or a piece.
pub trait Numbered {
    fn number(self) -> i32;
}

impl Numbered for KindId {
    #[inline(always)]
    fn number(self) -> i32 {
        self.index() as i32
    }
}

impl Numbered for Piece<KindId> {
    #[inline(always)]
    fn number(self) -> i32 {
        match self {
            Self::Token(kind) => kind.number(),
            Self::Skipped(kind) => kind.map_or(SKIPPED, |kind| as_skipped(kind.number())),
        }
    }
}

/// The number of skipped text that has this kind, and the other way round.
#[inline(always)]
pub fn as_skipped(kind: i32) -> i32 {
    (SKIPPED - 1).wrapping_sub(kind)
}

impl Item {
    /// An error is put in `errors`, in place of those before it.
    #[inline(always)]
    pub fn new(item: runtime::Item<impl Numbered>, errors: &mut Vec<LexError>) -> Self {
        match item {
            Ok(token) => Self { kind: token.kind.number(), start: token.start, end: token.end },
            Err(error) => Self::of_error(error, errors),
        }
    }

    #[cold]
    pub fn of_error(error: LexError, errors: &mut Vec<LexError>) -> Self {
        let item = Self { kind: ERROR, start: error.start, end: error.end };
        errors.clear();
        errors.push(error);
        item
    }

    /// The answer to a call for the next item that was given a null pointer.
    #[cold]
    pub fn refuse(item: Option<&mut Self>) -> bool {
        if let Some(item) = item {
            *item = Self { kind: ERROR, start: 0, end: 0 };
        }
        false
    }

    /// The one of `errors`, which are in order, that it stands for.
    pub fn among<'e>(&self, errors: &'e [LexError]) -> Option<&'e LexError> {
        let found = errors.binary_search_by_key(&(self.start, self.end), |it| (it.start, it.end));
        errors.get(found.ok().filter(|_| self.kind == ERROR)?)
    }
}

impl From<runtime::Position> for Position {
    fn from(position: runtime::Position) -> Self {
        let runtime::Position { line, column, byte_column, utf16_column, .. } = position;
        Self { line, column, byte_column, utf16_column }
    }
}
