//! Lexing that keeps skipped text, for plain kinds and own tokens alike.

use core::{iter::FusedIterator, marker::PhantomData};

use super::cursor::control::{ControlError, Request};
use super::cursor::item::{Item, LexError, Token};
use super::engine::grammar::Grammar;
use super::lexer::{Checkpoint, Lexer};
use super::pieces::Piece;
use super::steer::{Steer, Steerable, steering_methods};
#[cfg(feature = "alloc")]
use super::token_list::{InputTooLong, TokenList};
use crate::automaton::ids::ModeId;

/// Items that cover the input exactly, from [`Lexer::with_skipped`] or
/// [`Tokens::with_skipped`](crate::runtime::Tokens::with_skipped). `I` is that lexer.
#[derive(Clone, Debug)]
pub struct WithSkipped<'s, G, I = Lexer<'s, G>> {
    /// It keeps skipped text, so its own `next` and `peek` must not be called.
    pub(super) inner: I,
    lexes: PhantomData<fn() -> Lexer<'s, G>>,
}

type PieceItem<T, K, E> = Result<Token<Piece<T, K>>, E>;

/// A lexer of plain kinds or of own tokens. It cannot be named outside the crate.
pub trait Lexing<K>: Steerable {
    type Token;
    type Error;

    fn keep_skipped(&mut self);
    fn next_piece(&mut self) -> Option<PieceItem<Self::Token, K, Self::Error>>;
    fn position(&self) -> usize;
    fn go_to(&mut self, offset: usize) -> Result<(), ControlError>;

    fn count_pieces(mut self) -> usize
    where
        Self: Sized,
    {
        core::iter::from_fn(|| self.next_piece()).count()
    }
}

/// One that can go back. It cannot be named outside the crate.
pub trait Rewind {
    type Saved;

    fn saved(&self) -> Self::Saved;
    fn rewind(&mut self, saved: &Self::Saved) -> Result<(), ControlError>;
}

impl<'s, G: Grammar> Lexer<'s, G> {
    /// Yields skipped text too, so that the items cover the rest of the input exactly.
    #[inline]
    pub fn with_skipped(self) -> WithSkipped<'s, G> {
        WithSkipped::new(self)
    }
}

impl<G: Grammar> Lexing<G::Kind> for Lexer<'_, G> {
    type Token = G::Kind;
    type Error = LexError;

    #[inline]
    fn keep_skipped(&mut self) {
        self.machine_mut().keep_skipped();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_piece(&mut self) -> Option<Item<Piece<G::Kind>>> {
        self.next_as()
    }

    #[inline]
    fn position(&self) -> usize {
        self.offset()
    }

    #[inline]
    fn go_to(&mut self, offset: usize) -> Result<(), ControlError> {
        self.seek(offset)
    }

    fn count_pieces(self) -> usize {
        self.count_as::<Piece<G::Kind>>()
    }
}

impl<G: Grammar> Rewind for Lexer<'_, G> {
    type Saved = Checkpoint;

    #[inline]
    fn saved(&self) -> Checkpoint {
        self.save()
    }

    #[inline]
    fn rewind(&mut self, saved: &Checkpoint) -> Result<(), ControlError> {
        self.try_restore(saved)
    }
}

impl<G: Grammar, I: Lexing<G::Kind>> WithSkipped<'_, G, I> {
    #[inline]
    pub(super) fn new(mut inner: I) -> Self {
        inner.keep_skipped();
        Self { inner, lexes: PhantomData }
    }

    /// Where the last item ended, and the next will start.
    #[inline]
    pub fn offset(&self) -> usize {
        self.inner.position()
    }

    /// Goes on from `offset`, in the same mode.
    ///
    /// # Errors
    /// [`ControlError::BadOffset`].
    #[inline]
    pub fn seek(&mut self, offset: usize) -> Result<(), ControlError> {
        self.inner.go_to(offset)
    }

    steering_methods!();
}

impl<G: Grammar, I: Lexing<G::Kind> + Rewind> WithSkipped<'_, G, I> {
    /// The item that `next` would return now. It is lexed again when it is taken.
    pub fn peek(&mut self) -> Option<<Self as Iterator>::Item> {
        let saved = self.save();
        let item = self.next();
        self.restore(&saved);
        item
    }

    /// The position, the modes and any state, to come back to with [`restore`](Self::restore).
    #[inline]
    pub fn save(&self) -> I::Saved {
        self.inner.saved()
    }

    /// Goes back, or forward, to what was saved.
    ///
    /// # Panics
    /// Where [`try_restore`](Self::try_restore) would fail.
    #[inline]
    #[track_caller]
    pub fn restore(&mut self, saved: &I::Saved) {
        if let Err(error) = self.try_restore(saved) {
            panic!("{error}");
        }
    }

    /// Goes back, or forward, to what was saved on this spec and input.
    ///
    /// # Errors
    /// As for [`Lexer::try_restore`].
    #[inline]
    pub fn try_restore(&mut self, saved: &I::Saved) -> Result<(), ControlError> {
        self.inner.rewind(saved)
    }
}

#[cfg(feature = "alloc")]
impl<'s, G: Grammar> WithSkipped<'s, G> {
    /// Lexes the rest of the input into `list`, in place of what that held.
    ///
    /// # Errors
    /// If the input has 4 GiB or more. The list is left as it was.
    pub fn collect_into(self, list: &mut TokenList<Piece<G::Kind>>) -> Result<(), InputTooLong> {
        self.inner.collect_as(list)
    }

    #[cfg(feature = "compiler")]
    pub(crate) fn into_parts(mut self) -> (&'s [u8], super::engine::machine::Machine) {
        (self.inner.input(), self.inner.machine_mut().clone())
    }
}

impl<G, I: Steerable> Steerable for WithSkipped<'_, G, I> {
    fn current_mode(&self) -> ModeId {
        self.inner.current_mode()
    }

    fn pushed_modes(&self) -> usize {
        self.inner.pushed_modes()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn carry_out(&mut self, request: Request) -> Result<(), ControlError> {
        self.inner.carry_out(request)
    }
}

impl<G: Grammar, I: Lexing<G::Kind>> Iterator for WithSkipped<'_, G, I> {
    type Item = Result<Token<Piece<I::Token, G::Kind>>, I::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        self.inner.next_piece()
    }

    fn count(self) -> usize {
        self.inner.count_pieces()
    }
}

impl<G: Grammar, I: Lexing<G::Kind>> FusedIterator for WithSkipped<'_, G, I> {}
