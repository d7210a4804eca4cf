//! The iterator over the user's own tokens.

use core::ops::Range;
use core::{fmt, iter::FusedIterator, marker::PhantomData};

#[cfg(feature = "alloc")]
use super::collect::Collector;
use super::context::Context;
use super::make::Make;
use super::source::{Given, Source, Typed, Way};
use super::spanned::Spanned;
use crate::automaton::ids::ModeId;
use crate::runtime::cursor::control::{ControlError, Request};
use crate::runtime::cursor::item::{LexError, Token};
use crate::runtime::lexer::{Checkpoint, Lexer};
use crate::runtime::steer::{Steer, Steerable, steering_methods};

/// What a generated module's `tokens` returns: a lazy iterator of the user's tokens `T` and errors
/// `E`, with the state `S` that callbacks share. Lexing goes on after an error.
///
/// With `alloc`, its `collect` reads a long input in lanes, which is faster than a loop.
pub struct Tokens<'s, G: Typed, T, E, S> {
    pub(crate) cx: Context<'s, G, S>,
    /// That of the item last read.
    pub(super) kind: Option<G::Kind>,
    yields: PhantomData<fn() -> (T, E)>,
}

/// The position, the modes and the state `S` of a [`Tokens`], from its `save`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Saved<S> {
    checkpoint: Checkpoint,
    /// The item last read, with the number of its kind.
    last: Token<Option<u16>>,
    state: S,
}

impl<'s, G: Make<'s, T, E, S>, T, E: From<LexError>, S> Tokens<'s, G, T, E, S> {
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(grammar: G, input: Given<'s, G::Text>, state: S) -> Self {
        let cx = match input {
            Given::Text(text) => Context::new(text.lexer(grammar), text, state),
            Given::Bytes(bytes) => {
                Context::new(Lexer::from_bytes(grammar, bytes), G::Text::front_of(bytes), state)
            }
        };
        Self { cx, kind: None, yields: PhantomData }
    }

    /// Yields `(start, token, end)`, as LALRPOP takes it.
    #[inline]
    pub fn spanned(self) -> Spanned<Self> {
        Spanned(self)
    }

    /// The item that `next` would return now. The offset, modes and state stay as they are: a
    /// callback runs on a clone of the state, and again when its token is taken.
    #[inline]
    pub fn peek(&mut self) -> Option<Result<Token<T>, E>>
    where
        S: Clone,
    {
        let token = match self.cx.lexer.peek()? {
            Ok(token) => token,
            Err(error) => return Some(Err(error.into())),
        };
        match G::plain(token.kind).or_else(|| self.peek_at_value(token)) {
            Some(own) => Some(Ok(token.with_kind(own))),
            None => self.peek_by_reading(),
        }
    }

    /// `None` if it takes a callback, or fails.
    #[inline]
    fn peek_at_value(&mut self, token: Token<G::Kind>) -> Option<T> {
        if G::way(self.cx.lexer.grammar().index_of(token.kind)) == Way::Callback {
            return None;
        }
        let last = core::mem::replace(&mut self.cx.span, token.span());
        let made = G::make(token.kind, &mut self.cx);
        self.cx.span = last;
        made.ok()?
    }

    fn peek_by_reading(&mut self) -> Option<Result<Token<T>, E>>
    where
        S: Clone,
    {
        let saved = self.save();
        let item = self.next();
        self.restore(&saved);
        item
    }

    /// The token of a kind that is not plain. The context must have its span.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn make(&mut self, token: Token<G::Kind>) -> Result<Token<Option<T>>, E> {
        let kind = G::make(token.kind, &mut self.cx).inspect_err(|_| self.kind = None)?;
        Ok(Token { kind, start: token.start, end: self.cx.span.end })
    }

    /// Notes that the lexer has given an error.
    #[inline(always)]
    pub(super) fn fail(&mut self, error: LexError) -> E {
        self.kind = None;
        self.cx.jump_to(error.span());
        error.into()
    }
}

impl<'s, G: Typed, T, E, S> Tokens<'s, G, T, E, S> {
    /// Replaces the state.
    #[must_use]
    pub fn with_state(mut self, state: S) -> Self {
        self.cx.state = state;
        self
    }

    /// The state that callbacks share.
    pub fn state(&self) -> &S {
        &self.cx.state
    }

    /// The same, to change.
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.cx.state
    }

    /// The same, to keep.
    pub fn into_state(self) -> S {
        self.cx.state
    }

    /// The whole input. Under `tokens_bytes` it ends at the first invalid byte.
    pub fn input(&self) -> &'s G::Text {
        self.cx.front()
    }

    /// The kind of the rule that gave the item last read. It is `None` after an error, before the first item,
    /// and after the end or a `seek`.
    #[inline]
    pub fn kind(&self) -> Option<G::Kind> {
        self.kind
    }

    /// The bytes that the item last read covers, be it a token or an error. Before the first, and
    /// after the end or a `seek`, it is empty.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.cx.span.clone()
    }

    /// The text of the item last read. That of an error ends at any invalid byte.
    #[inline]
    pub fn text(&self) -> &'s G::Text {
        self.cx.text()
    }

    /// Goes on from `offset`, in the same mode and state.
    ///
    /// # Errors
    /// [`ControlError::BadOffset`].
    #[inline]
    pub fn seek(&mut self, offset: usize) -> Result<(), ControlError> {
        self.cx.lexer.seek(offset)?;
        self.stand_between_items();
        Ok(())
    }

    /// The position, the modes and the state, to come back to with [`restore`](Self::restore).
    #[inline]
    pub fn save(&self) -> Saved<S>
    where
        S: Clone,
    {
        let Context { lexer, span, state, .. } = &self.cx;
        let kind = self.kind.map(|kind| lexer.grammar().index_of(kind) as u16);
        let last = Token { kind, start: span.start, end: span.end };
        Saved { checkpoint: lexer.save(), last, state: state.clone() }
    }

    /// Goes back, or forward, to what was saved.
    ///
    /// # Panics
    /// Where [`try_restore`](Self::try_restore) would fail.
    #[inline]
    #[track_caller]
    pub fn restore(&mut self, saved: &Saved<S>)
    where
        S: Clone,
    {
        if let Err(error) = self.try_restore(saved) {
            panic!("{error}");
        }
    }

    /// Goes back, or forward, to what any `Tokens` of this spec and input saved.
    ///
    /// # Errors
    /// As for [`Lexer::try_restore`].
    #[inline]
    pub fn try_restore(&mut self, saved: &Saved<S>) -> Result<(), ControlError>
    where
        S: Clone,
    {
        let Saved { checkpoint, last, state } = saved;
        self.cx.lexer.try_restore(checkpoint)?;
        self.kind = last.kind.and_then(|index| self.cx.lexer.grammar().kind_at(index.into()));
        self.cx.jump_to(last.span());
        self.cx.state.clone_from(state);
        Ok(())
    }

    /// Where the last item ended, and the next match will start.
    #[inline]
    pub fn offset(&self) -> usize {
        self.cx.lexer.offset()
    }

    /// The input from [`offset`](Self::offset) on. Under `tokens_bytes` it ends at the next invalid byte.
    #[inline]
    pub fn remainder(&self) -> &'s G::Text {
        self.cx.rest(self.offset())
    }

    /// The lexer underneath, which reads plain kinds and runs no callback.
    #[inline]
    pub fn lexer(&mut self) -> &mut Lexer<'s, G> {
        &mut self.cx.lexer
    }

    steering_methods!();

    #[inline(always)]
    pub(super) fn stand_between_items(&mut self) {
        self.kind = None;
        self.cx.jump_to(self.offset()..self.offset());
    }
}

impl<'s, G: Make<'s, T, E, S>, T, E: From<LexError>, S> Iterator for Tokens<'s, G, T, E, S> {
    type Item = Result<Token<T>, E>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let token = match self.cx.lexer.next() {
                Some(Ok(token)) => token,
                Some(Err(error)) => return Some(Err(self.fail(error))),
                None => {
                    self.stand_between_items();
                    return None;
                }
            };
            (self.kind, self.cx.span) = (Some(token.kind), token.span());
            if let Some(plain) = G::plain(token.kind) {
                return Some(Ok(token.with_kind(plain)));
            }
            match self.make(token) {
                Ok(Token { kind: Some(kind), start, end }) => {
                    return Some(Ok(Token { kind, start, end }));
                }
                Ok(_) => {}
                Err(error) => return Some(Err(error)),
            }
        }
    }

    #[cfg(feature = "alloc")]
    fn collect<B: FromIterator<Self::Item>>(mut self) -> B {
        let grammar = self.cx.lexer.grammar().clone();
        let mut collector = Collector::new(&grammar, &self.cx);
        // What is collected may stop at an error, so no callback may run past one unasked.
        while let Some(until) = collector.add_from_lanes(&mut self.cx) {
            loop {
                let Some(item) = self.next() else { return B::from_iter(collector.items) };
                if collector.add(item).is_break() || self.offset() >= until {
                    break;
                }
            }
        }
        B::from_iter(collector.items.into_iter().chain(self))
    }
}

impl<'s, G: Make<'s, T, E, S>, T, E: From<LexError>, S> FusedIterator for Tokens<'s, G, T, E, S> {}

impl<G: Typed, T, E, S> Steerable for Tokens<'_, G, T, E, S> {
    #[inline]
    fn current_mode(&self) -> ModeId {
        self.cx.current_mode()
    }

    #[inline]
    fn pushed_modes(&self) -> usize {
        self.cx.pushed_modes()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn carry_out(&mut self, request: Request) -> Result<(), ControlError> {
        self.cx.lexer.carry_out(request)
    }
}

impl<G: Typed, T, E, S: Clone> Clone for Tokens<'_, G, T, E, S> {
    #[inline]
    fn clone(&self) -> Self {
        Self { cx: self.cx.duplicate(), kind: self.kind, yields: PhantomData }
    }
}

impl<G: Typed, T, E, S: fmt::Debug> fmt::Debug for Tokens<'_, G, T, E, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens")
            .field("lexer", &self.cx.lexer)
            .field("state", &self.cx.state)
            .finish_non_exhaustive()
    }
}
