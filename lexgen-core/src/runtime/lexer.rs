//! The iterator over a whole input, and the caller's control over it.

use core::ops::{DerefMut, Range};
use core::{fmt, iter::FusedIterator};

#[cfg(feature = "alloc")]
use super::cursor::Cursor;
use super::cursor::Snapshot;
use super::cursor::control::{ControlError, Request};
use super::cursor::item::{Item, LexError, Token};
use super::cursor::stack::DeepStack;
use super::engine::found::Label;
use super::engine::grammar::Grammar;
#[cfg(feature = "alloc")]
use super::engine::lanes::{Lanes, Turn};
use super::engine::machine::Machine;
use super::steer::{Steer, Steerable, steering_methods};
#[cfg(feature = "alloc")]
use super::token_list::{InputTooLong, TokenList};
use crate::automaton::fingerprint::Fingerprint;
use crate::automaton::ids::ModeId;
use crate::automaton::input::Input;
use crate::automaton::tables::Tables;

/// A lazy iterator over the items of one input. It never allocates for a token.
///
/// It takes 384 bytes with `alloc`, so a clone is a cheap way to look ahead. Without `alloc` it
/// takes 4.5 KiB. With `alloc`, iterating allocates only for modes that are pushed more than four deep, for input
/// that makes it back up far, and for an error that has an everyday name. An item takes 56 bytes.
pub struct Lexer<'s, G> {
    grammar: G,
    input: Input<'s>,
    /// The same, if it was given as text.
    text: Option<&'s str>,
    machine: Machine,
}

/// A lexer's position and modes, from [`Lexer::save`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checkpoint {
    snapshot: Snapshot,
    deep: Option<DeepStack>,
    spec: Fingerprint,
    input: Fingerprint,
}

/// What [`Lexer::extend`] and [`Lexer::shrink`] can resize: a [`Token`] or a [`LexError`].
pub trait Resize<K>: sealed::Resize<K> {}

impl<K, T: sealed::Resize<K>> Resize<K> for T {}

mod sealed {
    pub trait Resize<K> {
        fn current_span(&self) -> core::ops::Range<usize>;
        fn set_end(&mut self, end: usize);
    }
}

impl<K> sealed::Resize<K> for Token<K> {
    fn current_span(&self) -> Range<usize> {
        self.span()
    }

    fn set_end(&mut self, end: usize) {
        self.end = end;
    }
}

impl<K> sealed::Resize<K> for LexError {
    fn current_span(&self) -> Range<usize> {
        self.span()
    }

    fn set_end(&mut self, end: usize) {
        self.end = end;
    }
}

/// Stands in for the coercion that a parameter of type `&mut Token` would allow.
impl<K, T: DerefMut<Target: sealed::Resize<K>>> sealed::Resize<K> for T {
    fn current_span(&self) -> Range<usize> {
        (**self).current_span()
    }

    fn set_end(&mut self, end: usize) {
        (**self).set_end(end);
    }
}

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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(grammar: G, input: &'s str) -> Self {
        let text = Some(input);
        let input = Input::whole(input.as_bytes());
        Self { machine: Machine::new(grammar.tables(), input, true), grammar, input, text }
    }

    /// A lexer over bytes. Under `Utf8`, each byte that is not valid UTF-8 is an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn from_bytes(grammar: G, input: &'s [u8]) -> Self {
        let input = Input::whole(input);
        Self { machine: Machine::new(grammar.tables(), input, false), grammar, input, text: None }
    }

    /// The whole input.
    pub fn input(&self) -> &'s [u8] {
        self.input.bytes
    }

    /// Where the last item ended, and the next match will start.
    #[inline]
    pub fn offset(&self) -> usize {
        self.machine.cursor().pos()
    }

    /// The input from [`offset`](Self::offset) on.
    #[inline]
    pub fn remainder(&self) -> &'s [u8] {
        &self.input.bytes[self.offset()..]
    }

    /// As [`remainder`](Self::remainder), for a lexer over text.
    ///
    /// # Panics
    /// If the lexer was made from bytes, or a `Bytes` spec has left it inside a character.
    #[inline]
    #[track_caller]
    pub fn remainder_str(&self) -> &'s str {
        &self.whole_text()[self.offset()..]
    }

    /// The text of one of its tokens, for a lexer over text.
    ///
    /// # Panics
    /// If the lexer was made from bytes, or a `Bytes` spec cut a character in two.
    #[inline]
    #[track_caller]
    pub fn text<K>(&self, token: &Token<K>) -> &'s str {
        token.text(self.whole_text())
    }

    /// Adds the next `len` bytes to the token or error just read, and goes on after them.
    ///
    /// # Errors
    /// [`ControlError::NotLastToken`] or [`ControlError::BadOffset`].
    pub fn extend(
        &mut self,
        item: &mut impl Resize<G::Kind>,
        len: usize,
    ) -> Result<(), ControlError> {
        let end = item.current_span().end.saturating_add(len);
        self.resize(item, end)
    }

    /// Gives back the last `len` bytes of the token or error just read, to be lexed again. A change
    /// of mode that its rule made stands. If all are given back, the same item may come again.
    ///
    /// # Errors
    /// [`ControlError::NotLastToken`] or [`ControlError::BadOffset`].
    pub fn shrink(
        &mut self,
        item: &mut impl Resize<G::Kind>,
        len: usize,
    ) -> Result<(), ControlError> {
        let end = item.current_span().end.checked_sub(len).ok_or(ControlError::BadOffset)?;
        self.resize(item, end)
    }

    /// Goes on from `offset`, in the same mode. Assertions see the text before it.
    ///
    /// # Errors
    /// [`ControlError::BadOffset`].
    #[inline]
    pub fn seek(&mut self, offset: usize) -> Result<(), ControlError> {
        self.carry_out(Request::Seek(offset))
    }

    steering_methods!();

    /// The item that `next` would return now. The lexer's offset and modes stay as they are.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&mut self) -> Option<Item<G::Kind>> {
        self.machine.peek(&self.grammar, &self.input)
    }

    /// The position and modes, to come back to with [`restore`](Self::restore).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn save(&self) -> Checkpoint {
        let cursor = self.machine.cursor();
        let (snapshot, spec) = (cursor.snapshot(), self.grammar.tables().fingerprint);
        let input = Fingerprint::of_input(self.input.bytes, self.offset());
        // With `None` spelt out, rustc leaves its room unwritten.
        if cursor.is_deep() {
            Checkpoint { snapshot, deep: cursor.deep_stack(), spec, input }
        } else {
            Checkpoint { snapshot, deep: None, spec, input }
        }
    }

    /// Goes back, or forward, to a checkpoint.
    ///
    /// # Panics
    /// Where [`try_restore`](Self::try_restore) would fail.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        if let Err(error) = self.try_restore(checkpoint) {
            panic!("{error}");
        }
    }

    /// Goes back, or forward, to a checkpoint from any lexer of this spec and input.
    ///
    /// # Errors
    /// [`ControlError::ForeignCheckpoint`]. To take constant time, inputs are told apart by their
    /// length and by their bytes at both ends and around the checkpoint.
    ///
    /// A checkpoint carries the innermost eight remembered texts. If it needs more, and this lexer has since
    /// remembered others in their place, they are found by lexing from the start. It is also this error
    /// if that does not lead to them, because you had changed the modes or the position yourself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_restore(&mut self, checkpoint: &Checkpoint) -> Result<(), ControlError> {
        let tables = self.grammar.tables();
        let input = Fingerprint::of_input(self.input.bytes, checkpoint.snapshot.pos);
        if checkpoint.spec != tables.fingerprint || checkpoint.input != input {
            return Err(ControlError::ForeignCheckpoint);
        }
        let (snapshot, deep) = (&checkpoint.snapshot, checkpoint.deep.as_ref());
        if G::HAS_ECHOES
            && !self.machine.cursor().can_restore_texts(deep)
            && !self.machine.recover_texts(&self.grammar, self.input, snapshot.pos, deep)
        {
            return Err(ControlError::ForeignCheckpoint);
        }
        self.machine.restore(&self.grammar, self.input, snapshot, deep);
        Ok(())
    }

    /// Lexes the rest of the input into `list`, in place of what that held. It is faster than iterating.
    ///
    /// # Errors
    /// If the input has 4 GiB or more. The list is left as it was.
    #[cfg(feature = "alloc")]
    pub fn collect_into(self, list: &mut TokenList<G::Kind>) -> Result<(), InputTooLong> {
        self.collect_as(list)
    }

    #[cfg(feature = "compiler")]
    pub(crate) fn parts(&self) -> (&G, &Cursor) {
        (&self.grammar, self.machine.cursor())
    }

    #[inline]
    #[track_caller]
    fn whole_text(&self) -> &'s str {
        self.text.expect("this lexer was made from bytes, not from a `&str`")
    }

    #[inline]
    fn resize(&mut self, item: &mut impl Resize<G::Kind>, end: usize) -> Result<(), ControlError> {
        self.carry_out(Request::Resize { item: item.current_span(), end })?;
        item.set_end(end);
        Ok(())
    }
}

/// For what is built on a lexer. If a label `L` keeps skipped text, the machine must too.
impl<'s, G: Grammar> Lexer<'s, G> {
    #[inline(always)]
    pub(super) fn grammar(&self) -> &G {
        &self.grammar
    }

    #[inline(always)]
    pub(super) fn machine(&self) -> &Machine {
        &self.machine
    }

    #[inline(always)]
    pub(super) fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_as<L: Label<G::Kind>>(&mut self) -> Option<Item<L>> {
        self.machine.next::<G, L>(&self.grammar, &self.input)
    }

    #[inline(always)]
    pub(super) fn count_as<L: Label<G::Kind>>(mut self) -> usize {
        self.machine.count::<G, L>(&self.grammar, self.input, false).0
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn collect_as<L: Label<G::Kind>>(
        mut self,
        list: &mut TokenList<L>,
    ) -> Result<(), InputTooLong> {
        list.fill(&self.grammar, self.input, &mut self.machine)
    }

    /// One that starts at `cursor`, and keeps skipped text.
    #[cfg(feature = "alloc")]
    pub(super) fn resume(grammar: G, input: &'s [u8], cursor: Cursor) -> Self {
        let machine = Machine::keeping_skipped(grammar.tables(), cursor);
        Self { grammar, input: Input::whole(input), text: None, machine }
    }

    /// As [`Machine::lanes`]. The `tables` must be its own.
    #[cfg(feature = "alloc")]
    pub(super) fn lanes<'t>(&self, tables: &'t Tables) -> Option<Lanes<'t>> {
        self.machine.lanes(tables, self.input)
    }

    /// As [`Machine::leap`].
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn leap<'l>(&mut self, lanes: &'l mut Option<Lanes<'_>>, most: usize) -> Turn<'l> {
        self.machine.leap(self.grammar.tables(), self.input, lanes, most)
    }
}

impl<G: Grammar> Steerable for Lexer<'_, G> {
    #[inline]
    fn current_mode(&self) -> ModeId {
        self.machine.cursor().mode()
    }

    #[inline]
    fn pushed_modes(&self) -> usize {
        self.machine.cursor().depth()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn carry_out(&mut self, request: Request) -> Result<(), ControlError> {
        self.machine.carry_out(self.grammar.tables(), self.input, request)
    }
}

/// Hooks for tests and benchmarks, to be called on a new lexer.
#[cfg(any(test, feature = "internals"))]
impl<G: Grammar> Lexer<'_, G> {
    /// Uses the plain loop alone.
    pub fn force_plain(&mut self) {
        self.machine.force(None);
    }

    /// Uses these instructions.
    pub fn force_simd(&mut self, simd: super::engine::simd::Simd) {
        self.machine.force(Some(simd));
    }

    /// Bytes read so far, repeats included. The fast path counts only where it gave up.
    pub fn steps(&self) -> usize {
        self.machine.steps()
    }
}

impl<G: Grammar> Iterator for Lexer<'_, G> {
    type Item = Item<G::Kind>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_as::<G::Kind>()
    }

    fn count(self) -> usize {
        self.count_as::<G::Kind>()
    }
}

impl<G: Clone> Clone for Lexer<'_, G> {
    #[inline(always)]
    fn clone(&self) -> Self {
        self.machine.duplicate_into(
            #[inline(always)]
            |machine| Self { grammar: self.grammar.clone(), machine, ..*self },
        )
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
