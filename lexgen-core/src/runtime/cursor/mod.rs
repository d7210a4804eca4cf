//! The rules of lexing, once: where a lexer stands between matches, and how a match, the end of
//! the input or a caller moves it. Engines only find the matches.

mod advance;
pub(crate) mod cause;
pub(crate) mod control;
pub(crate) mod detail;
mod in_words;
pub(crate) mod item;
mod levels;
pub(crate) mod modes;
mod pile;
pub(crate) mod remembered;
mod remembering;
pub(crate) mod stack;
mod steering;
#[cfg(feature = "alloc")]
pub(crate) mod wording;

use core::ops::Range;

use self::item::LexError;
#[cfg(feature = "alloc")]
use self::modes::Modes;
use self::stack::{ModeStack, SavedStack};
use crate::automaton::ids::{ModeId, StartId};
use crate::automaton::input::Input;
use crate::automaton::input::mark::mark_len;
use crate::automaton::tables::Tables;

/// What a match comes to, once the held text and the modes are taken into account.
pub(crate) enum Event {
    Token {
        kind: u16,
        start: usize,
    },
    Skipped {
        kind: Option<u16>,
        start: usize,
    },
    /// Nothing is yielded or skipped: the text is held, or there is none.
    Held,
    Error(LexError),
}

/// How an item came about.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(crate) struct Provenance {
    end: usize,
    /// The mode that its last match was found in.
    pub mode: ModeId,
    /// False if it was joined by `more`, or resized by the caller.
    pub is_one_match: bool,
    /// Whether it did more to the modes than a switch, which `mode` alone shows.
    changed_stack: bool,
}

impl Provenance {
    /// No item ends here.
    const NONE: Self =
        Self { end: usize::MAX, mode: ModeId::MAIN, is_one_match: true, changed_stack: false };
}

#[derive(Clone)]
pub(crate) struct Cursor {
    pos: usize,
    /// How many bytes before `pos` are held by `more`.
    held: usize,
    /// The mode in which the latest text to be held began.
    held_in: ModeId,
    stack: ModeStack,
    /// Where assertions see the start of the input: past the byte-order mark, if it was skipped.
    origin: usize,
    /// Whether the end of the input has been dealt with.
    ended: bool,
    /// Whether lexing the input from its start, with no steering, leads here.
    is_replayable: bool,
    /// Of the latest item that was anything but one match that left the mode alone.
    unusual: Provenance,
}

/// A cursor between two items, but for the rest of a deep stack. That is kept apart, or rustc would copy
/// its room each time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Snapshot {
    pub pos: usize,
    stack: SavedStack,
    origin: usize,
    ended: bool,
    is_replayable: bool,
    unusual: Provenance,
}

/// Equal snapshots lead to equal items.
impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        self.pos == other.pos
            && self.stack == other.stack
            && self.origin == other.origin
            && self.ended == other.ended
    }
}

impl Eq for Snapshot {}

impl Cursor {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            pos: 0,
            held: 0,
            held_in: ModeId::MAIN,
            stack: ModeStack::new(),
            origin: 0,
            ended: false,
            is_replayable: true,
            unusual: Provenance::NONE,
        }
    }

    /// A cursor between two items that knows no openers. `at_origin` is as [`Self::is_at_origin`].
    #[cfg(feature = "alloc")]
    pub fn resume(pos: usize, modes: &Modes, at_origin: bool) -> Self {
        let origin = if at_origin { pos } else { 0 };
        let mut cursor = Self { pos, origin, is_replayable: false, ..Self::new() };
        cursor.stack.set_modes(modes);
        cursor
    }

    #[inline(always)]
    pub fn pos(&self) -> usize {
        self.pos
    }

    /// Where the next item starts, unless it is skipped.
    #[inline]
    pub fn item_start(&self) -> usize {
        self.pos - self.held
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.stack.depth()
    }

    #[cfg(feature = "alloc")]
    pub fn modes(&self) -> Modes {
        self.stack.modes()
    }

    #[inline(always)]
    pub fn mode(&self) -> ModeId {
        self.stack.current()
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub fn has_ended(&self) -> bool {
        self.ended
    }

    /// Whether assertions see the start of the input here.
    #[inline]
    pub fn is_at_origin(&self) -> bool {
        self.pos == self.origin
    }

    /// Where the text starts for assertions.
    #[cfg(feature = "compiler")]
    pub fn origin(&self) -> usize {
        self.origin
    }

    /// Whether a byte-order mark is next, which is skipped unless a rule that spells it out matches.
    /// The fast path would give it to any rule, and must not start here.
    #[inline(always)]
    pub fn is_before_mark(&self, tables: &Tables, input: Input<'_>) -> bool {
        self.pos == 0 && tables.skips_mark() && mark_len(input.bytes) > 0
    }

    /// Whether a byte-order mark was just skipped. The fast path would take it for text before the
    /// match, and must not start here.
    #[inline]
    pub fn is_past_mark(&self) -> bool {
        self.is_at_origin() && self.origin > 0
    }

    #[inline]
    pub fn owns_memory(&self) -> bool {
        self.stack.levels.owns_memory()
    }

    #[inline]
    pub fn holds_text(&self) -> bool {
        self.held > 0
    }

    /// Which start state applies here.
    #[inline(always)]
    pub fn start(&self, tables: &Tables, input: Input<'_>) -> StartId {
        let before = if self.is_at_origin() { &[] } else { &input.bytes[..self.pos] };
        tables.start_after(self.mode(), before)
    }

    /// The match that pushed the mode at this depth, from 1, if it is open and that is known.
    pub fn opener_at(&self, depth: usize) -> Option<Range<usize>> {
        self.stack.opener(depth - 1).filter(|_| depth <= self.depth())
    }

    /// For each open mode, outermost first, the match that pushed it if one did.
    pub fn openers(&self) -> impl DoubleEndedIterator<Item = Option<Range<usize>>> {
        (0..self.depth()).map(|level| self.stack.opener(level))
    }

    /// Whether the innermost opener is unknown, but lexing from the start would find it.
    pub fn can_recover_opener(&self) -> bool {
        self.is_replayable && self.stack.has_lost_innermost()
    }

    /// The mode that the first match of the item from `start` to here was found in. Nobody may have resized it.
    #[inline]
    pub fn began_in(&self, start: usize) -> ModeId {
        let Provenance { mode, is_one_match, .. } = self.provenance();
        if is_one_match || start == self.pos { mode } else { self.held_in }
    }

    /// How the item that ends here came about.
    #[inline]
    pub fn provenance(&self) -> Provenance {
        let usual = Provenance {
            end: self.pos,
            mode: self.mode(),
            is_one_match: true,
            changed_stack: false,
        };
        if { self.unusual.end } == self.pos { self.unusual } else { usual }
    }
}
