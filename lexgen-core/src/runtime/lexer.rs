//! The iterator over a whole input, and the caller's control over it.

use core::{fmt, iter::FusedIterator};

use crate::runtime::cursor::modes::ModeStack;
use crate::runtime::engine::Machine;
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::pieces::WithSkipped;
use crate::runtime::tables::ids::Then;
use crate::runtime::text::input::Input;
use crate::runtime::text::utf8::char_start;
use crate::runtime::{ErrorKind, Item, ModeId, Tables, Token};

/// A lazy iterator over the items of one input. It never allocates for a token.
///
/// A lexer holds about 23 KiB of buffers inline, left untouched until a long input needs them.
#[derive(Clone)]
pub struct Lexer<'s, G> {
    grammar: G,
    bytes: &'s [u8],
    machine: Machine,
}

/// A lexer's position and modes, from [`Lexer::save`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checkpoint {
    pos: usize,
    modes: ModeStack,
    finished: bool,
    origin: usize,
}

/// Why a lexer refused what the caller asked. The lexer is left as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ControlError {
    /// The token to extend does not end where the lexer stands.
    NotLastToken,
    /// The new end lies past the input, or under `Utf8` inside a character.
    BadOffset,
    /// The mode belongs to another spec.
    UnknownMode,
    /// [`MAX_MODE_DEPTH`](crate::runtime::MAX_MODE_DEPTH) modes are already pushed.
    TooDeep,
    /// No mode is pushed.
    NothingToPop,
}

impl fmt::Display for ControlError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotLastToken => "only the token just read can be extended",
            Self::BadOffset => "the offset is past the input or inside a character",
            Self::UnknownMode => "the mode belongs to another spec",
            Self::TooDeep => "modes are nested too deeply",
            Self::NothingToPop => "no mode is pushed",
        })
    }
}

impl core::error::Error for ControlError {}

impl Tables {
    /// Lexes text.
    #[inline]
    pub fn lex<'s>(&self, input: &'s str) -> Lexer<'s, &Self> {
        Lexer::new(self, input)
    }

    /// Lexes bytes. Under `Utf8`, each byte that is not valid UTF-8 is an error.
    #[inline]
    pub fn lex_bytes<'s>(&self, input: &'s [u8]) -> Lexer<'s, &Self> {
        Lexer::from_bytes(self, input)
    }
}

impl<'s, G: Grammar> Lexer<'s, G> {
    /// A lexer over text.
    #[inline(always)]
    pub fn new(grammar: G, input: &'s str) -> Self {
        let machine = Machine::new(&grammar, Input::whole(input.as_bytes()), true);
        Self { grammar, bytes: input.as_bytes(), machine }
    }

    /// A lexer over bytes. Under `Utf8`, each byte that is not valid UTF-8 is an error.
    #[inline(always)]
    pub fn from_bytes(grammar: G, input: &'s [u8]) -> Self {
        let machine = Machine::new(&grammar, Input::whole(input), false);
        Self { grammar, bytes: input, machine }
    }

    /// The whole input.
    pub fn input(&self) -> &'s [u8] {
        self.bytes
    }

    /// Where the last item ended, and the next match will start.
    #[inline]
    pub fn offset(&self) -> usize {
        self.machine.place.pos
    }

    /// The input from [`offset`](Self::offset) on.
    #[inline]
    pub fn remainder(&self) -> &'s [u8] {
        &self.bytes[self.offset()..]
    }

    /// Adds the next `len` bytes to `token`, which must be the one just read, and goes on after them.
    ///
    /// # Errors
    /// [`ControlError::NotLastToken`] or [`ControlError::BadOffset`].
    pub fn extend(&mut self, token: &mut Token<G::Kind>, len: usize) -> Result<(), ControlError> {
        if token.end != self.offset() {
            return Err(ControlError::NotLastToken);
        }
        let splits_char = |end| self.grammar.tables().utf8 && char_start(self.bytes, end) != end;
        if len > self.remainder().len() || splits_char(token.end + len) {
            return Err(ControlError::BadOffset);
        }
        token.end += len;
        self.machine.place.pos = token.end;
        self.machine.pace.waste(len);
        self.reopen();
        Ok(())
    }

    /// The mode that the next match will use.
    #[inline]
    pub fn mode(&self) -> ModeId {
        self.machine.place.modes.current
    }

    /// How many modes are pushed.
    #[inline]
    pub fn depth(&self) -> usize {
        self.machine.place.modes.depth()
    }

    /// Replaces the current mode, as `Switch` does.
    ///
    /// # Errors
    /// [`ControlError::UnknownMode`].
    pub fn switch_mode(&mut self, mode: ModeId) -> Result<(), ControlError> {
        self.follow(Then::Switch(self.known(mode)?))
    }

    /// Enters a mode, as `Push` does.
    ///
    /// # Errors
    /// [`ControlError::UnknownMode`] or [`ControlError::TooDeep`].
    pub fn push_mode(&mut self, mode: ModeId) -> Result<(), ControlError> {
        self.follow(Then::Push(self.known(mode)?))
    }

    /// Leaves the current mode, as `Pop` does.
    ///
    /// # Errors
    /// [`ControlError::NothingToPop`].
    pub fn pop_mode(&mut self) -> Result<(), ControlError> {
        self.follow(Then::Pop)
    }

    /// The item that `next` would return now. The lexer's offset and modes stay as they are.
    #[inline]
    pub fn peek(&mut self) -> Option<Item<G::Kind>> {
        match self.machine.peek_quickly(&self.grammar, Input::whole(self.bytes)) {
            Some(token) => Some(Ok(token)),
            None => self.peek_slowly(),
        }
    }

    /// The position and modes, to come back to with [`restore`](Self::restore).
    #[inline]
    pub fn save(&self) -> Checkpoint {
        let place = &self.machine.place;
        Checkpoint {
            pos: place.pos,
            modes: place.modes,
            finished: place.finished,
            origin: place.origin,
        }
    }

    /// Goes back, or forward, to a checkpoint.
    ///
    /// # Panics
    /// Possibly, now or later, if the checkpoint was saved on another input or spec.
    #[inline]
    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        assert!(checkpoint.pos <= self.bytes.len(), "the checkpoint is from another input");
        let place = &mut self.machine.place;
        place.jump(checkpoint.pos, &checkpoint.modes);
        (place.finished, place.origin) = (checkpoint.finished, checkpoint.origin);
        self.reopen();
    }

    /// Yields skipped text too, so that the items cover the rest of the input exactly.
    pub fn with_skipped(self) -> WithSkipped<'s, G> {
        WithSkipped::new(self.grammar, self.bytes, self.machine.place)
    }

    #[inline(never)]
    fn peek_slowly(&mut self) -> Option<Item<G::Kind>> {
        let checkpoint = self.save();
        let item = self.next();
        self.restore(&checkpoint);
        item
    }

    fn known(&self, mode: ModeId) -> Result<u8, ControlError> {
        let exists = mode.index() < self.grammar.tables().modes.len();
        exists.then_some(mode.0).ok_or(ControlError::UnknownMode)
    }

    fn follow(&mut self, then: Then) -> Result<(), ControlError> {
        let pos = self.offset();
        self.machine.place.follow(then, pos..pos).map_err(|kind| match kind {
            ErrorKind::TooDeep => ControlError::TooDeep,
            _ => ControlError::NothingToPop,
        })?;
        self.reopen();
        Ok(())
    }

    #[inline]
    fn reopen(&mut self) {
        self.machine.reopen(self.grammar.tables(), Input::whole(self.bytes));
    }
}

/// Hooks for tests and benchmarks, to be called on a new lexer.
#[cfg(any(test, feature = "internals"))]
impl<G: Grammar> Lexer<'_, G> {
    /// Uses the plain loop alone.
    pub fn force_plain(&mut self) {
        (self.machine.pace.single_until, self.machine.has_direct) = (usize::MAX, false);
        self.reopen();
    }

    /// Uses the block engine with these instructions, whether it pays or not.
    pub fn force_block(&mut self, simd: crate::runtime::engine::simd::Simd) {
        assert!(self.grammar.tables().fused.is_present());
        (self.machine.pace.single_until, self.machine.forced_simd) = (0, Some(simd));
        self.reopen();
    }

    /// Bytes read so far, repeats included. Direct code counts only where it gave up.
    pub fn steps(&self) -> usize {
        self.machine.scanner.steps
    }
}

impl<G: Grammar> Iterator for Lexer<'_, G> {
    type Item = Item<G::Kind>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.machine.next(&self.grammar, Input::whole(self.bytes))
    }
}

impl<G: Grammar> FusedIterator for Lexer<'_, G> {}

impl<G: Grammar> fmt::Debug for Lexer<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("offset", &self.offset())
            .field("mode", &self.grammar.tables().mode_name(self.mode()))
            .field("depth", &self.depth())
            .finish_non_exhaustive()
    }
}
