//! The small values that tables are made of: ids, and what a match does.

use core::fmt;

/// Bounds kinds and messages too, and leaves room for codes of an engine's own.
pub(crate) const MAX_ACTIONS: usize = 60_000;

/// A kind of token in [`Tables`](crate::runtime::Tables) loaded at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct KindId(pub(crate) u16);

impl KindId {
    /// The kind's number. Kinds count from 0: the spec's `kinds`, then the rest as they appear.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// The number that a generated `Kind` was to be made from, if no kind has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnknownKind(pub u16);

impl fmt::Display for UnknownKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no kind has the number {}", self.0)
    }
}

impl core::error::Error for UnknownKind {}

/// A mode of a lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModeId(pub(crate) u8);

impl ModeId {
    /// The mode that lexing starts in.
    pub const MAIN: Self = Self(0);

    /// The mode's number: 0 for `main`, then the spec's `modes` in order.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A set of characters that no rule tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ClassId(pub u16);

impl ClassId {
    /// The end of the input, which lookahead and assertions can see.
    pub const END: Self = Self(0);
    /// A byte that is no character by itself. No match reads it.
    pub const INVALID: Self = Self(1);

    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// An index into the table of actions.
///
/// Below the number of kinds, action `n` yields kind `n` and leaves the mode alone, so the
/// common case needs no look-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ActionId(pub u16);

impl ActionId {
    #[inline]
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What becomes of matched text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// A token of the kind with this index.
    Token(u16),
    /// Nothing. The index is that of the rule's kind, if the rule has a name.
    Skip(Option<u16>),
    /// It is held, and joined to the next match.
    More,
    /// An error with the message at this index.
    Error(u16),
}

/// What a match does to the mode stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Then {
    /// Nothing.
    Stay,
    /// Enters the mode with this index, remembering the current one.
    Push(u8),
    /// Returns to the mode last remembered.
    Pop,
    /// Replaces the current mode by the one with this index.
    Switch(u8),
    /// Follows the script with this index, which has several steps, gives text back, reads on to a
    /// closer, or remembers.
    Script(u16),
}

/// All that a match does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    /// What becomes of the text.
    pub outcome: Outcome,
    /// What becomes of the modes.
    pub then: Then,
}

impl Action {
    /// That of a match that only adds to the held text.
    pub(crate) const HOLD: Self = Self { outcome: Outcome::More, then: Then::Stay };

    /// Whether a match leaves no trace, so that an engine may drop it without telling anyone.
    pub fn is_silent(self) -> bool {
        matches!(self, Self { outcome: Outcome::Skip(_), then: Then::Stay })
    }
}

/// An index into the start states. Each mode has one for each *context*: what assertions can know
/// of the character before a match. There are at most 256 of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StartId(u16);

impl StartId {
    #[inline]
    pub fn new(mode: ModeId, context: u8, context_count: usize) -> Self {
        Self((mode.index() * context_count + usize::from(context)) as u16)
    }

    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A state, as where its row starts in the tables, in [steps](Self::STEP).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Row(pub u32);

impl Row {
    /// No match can follow. In a probe: the lookahead fails.
    pub const DEAD: Self = Self(0);
    /// Rows start at multiples of this many cells, so 16 bits reach four times as far. A processor
    /// multiplies by it as it adds the column, at no cost.
    pub const STEP: usize = 4;

    /// How many steps a row takes.
    pub const fn steps(class_count: usize) -> u32 {
        (class_count + 1).div_ceil(Self::STEP) as u32
    }

    /// Where its cell in this column lies.
    #[inline(always)]
    pub const fn cell(self, column: usize) -> usize {
        self.0 as usize * Self::STEP + column
    }
}
