//! What a caller may ask of a lexer, and why it may be refused.

use core::{fmt, ops::Range};

use crate::automaton::ids::{ModeId, Then};

#[derive(Clone, Debug)]
pub enum Request {
    ChangeMode(Then),
    /// Pushes a mode, because of the token at `opener`.
    Open {
        mode: ModeId,
        opener: Range<usize>,
    },
    /// Moves the end of the item just read, which lies at `item`.
    Resize {
        item: Range<usize>,
        end: usize,
    },
    /// Takes back the item just read, so that it is lexed again.
    Unread {
        item: Range<usize>,
    },
    Seek(usize),
}

/// Why a lexer refused what the caller asked. The lexer is left as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ControlError {
    /// The item to extend or shrink does not end where the lexer stands.
    NotLastToken,
    /// The offset lies past the input, before the item, or under `Utf8` inside a character.
    BadOffset,
    /// The mode belongs to another spec.
    UnknownMode,
    /// [`MAX_MODE_DEPTH`](crate::runtime::MAX_MODE_DEPTH) modes are already pushed.
    TooDeep,
    /// No mode is pushed.
    NothingToPop,
    /// The checkpoint was saved on another input or spec.
    ForeignCheckpoint,
    /// An [`Indenter`](crate::runtime::Indenter) has read the line's first token ahead, and that
    /// token changed the mode or was joined by `more`, so it cannot be lexed again.
    AlreadyRead,
}

impl fmt::Display for ControlError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotLastToken => "only the item just read can be resized",
            Self::BadOffset => "the offset is out of range or inside a character",
            Self::UnknownMode => "the mode belongs to another spec",
            Self::TooDeep => "modes are nested too deeply",
            Self::ForeignCheckpoint => "the checkpoint is from another input or spec",
            Self::AlreadyRead => "the next token has been read, and cannot be taken back",
            Self::NothingToPop => "no mode is pushed",
        })
    }
}

impl core::error::Error for ControlError {}
