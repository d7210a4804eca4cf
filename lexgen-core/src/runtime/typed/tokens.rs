//! The iterator over the user's own tokens.

use core::ops::{Deref, DerefMut, Range};
use core::{fmt, iter::FusedIterator, marker::PhantomData};

use super::context::Context;
use super::make::Make;
use super::source::{Source, Typed};
use crate::automaton::ids::ModeId;
use crate::runtime::cursor::control::{ControlError, Request};
use crate::runtime::cursor::item::{LexError, Token};
use crate::runtime::lexer::Lexer;
use crate::runtime::steer::{Steer, Steerable, steering_methods};

/// What a generated module's `tokens` returns: a lazy iterator of the user's tokens `T` and errors
/// `E`, with the state `S` that callbacks share. Lexing goes on after an error.
pub struct Tokens<'s, G: Typed, T, E, S> {
    cx: Context<'s, G, S>,
    yields: PhantomData<fn() -> (T, E)>,
}

/// What [`Tokens::spanned`] returns. It derefs to the [`Tokens`].
#[derive(Clone, Debug)]
pub struct Spanned<I>(I);

impl<'s, G: Make<'s, T, E, S>, T, E: From<LexError>, S> Tokens<'s, G, T, E, S> {
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(grammar: G, input: &'s G::Text, state: S) -> Self {
        let cx = Context { lexer: input.lexer(grammar), input, span: 0..0, state };
        Self { cx, yields: PhantomData }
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
        let last = self.span();
        let item = self.peek_over_span();
        self.cx.span = last;
        item
    }

    #[inline]
    fn peek_over_span(&mut self) -> Option<Result<Token<T>, E>>
    where
        S: Clone,
    {
        let token = match self.cx.lexer.peek()? {
            Ok(token) => token,
            Err(error) => return Some(Err(error.into())),
        };
        self.cx.span = token.span();
        match G::plain(token.kind) {
            Some(plain) => Some(Ok(token.with_kind(plain))),
            None if G::has_callback(token.kind) => self.peek_through_callback(),
            None => self.make(token).transpose(),
        }
    }

    fn peek_through_callback(&mut self) -> Option<Result<Token<T>, E>>
    where
        S: Clone,
    {
        let checkpoint = self.cx.lexer.save();
        let state = self.cx.state.clone();
        let item = self.next();
        self.cx.lexer.restore(&checkpoint);
        self.cx.state = state;
        item
    }

    /// The context must have the token's span.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn make(&mut self, token: Token<G::Kind>) -> Result<Option<Token<T>>, E> {
        let made = G::make(token.kind, &mut self.cx)?;
        Ok(made.map(|kind| Token { kind, start: token.start, end: self.cx.span.end }))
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

    /// The whole input.
    pub fn input(&self) -> &'s G::Text {
        self.cx.input
    }

    /// The bytes that the item last read covers, be it a token or an error. Before the first, and
    /// after the end or a `seek`, it is empty.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.cx.span()
    }

    /// The text of the item last read.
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
        self.cx.span = offset..offset;
        Ok(())
    }

    /// Where the last item ended, and the next match will start.
    #[inline]
    pub fn offset(&self) -> usize {
        self.cx.lexer.offset()
    }

    /// The input from [`offset`](Self::offset) on.
    #[inline]
    pub fn remainder(&self) -> &'s G::Text {
        &self.cx.input[self.offset()..]
    }

    /// The lexer underneath: to `save` and `restore` its position, or to read a bare kind.
    #[inline]
    pub fn lexer(&mut self) -> &mut Lexer<'s, G> {
        &mut self.cx.lexer
    }

    steering_methods!();
}

impl<'s, G: Make<'s, T, E, S>, T, E: From<LexError>, S> Iterator for Tokens<'s, G, T, E, S> {
    type Item = Result<Token<T>, E>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let token = match self.cx.lexer.next() {
                Some(Ok(token)) => token,
                Some(Err(error)) => {
                    self.cx.span = error.span();
                    return Some(Err(error.into()));
                }
                None => {
                    self.cx.span = self.offset()..self.offset();
                    return None;
                }
            };
            self.cx.span = token.span();
            if let Some(plain) = G::plain(token.kind) {
                return Some(Ok(token.with_kind(plain)));
            } else if let Some(item) = self.make(token).transpose() {
                return Some(item);
            }
        }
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

impl<G: Typed + Clone, T, E, S: Clone> Clone for Tokens<'_, G, T, E, S> {
    #[inline]
    fn clone(&self) -> Self {
        let Context { lexer, input, span, state } = &self.cx;
        let cx = Context {
            lexer: lexer.clone(),
            input: *input,
            span: span.clone(),
            state: state.clone(),
        };
        Self { cx, yields: PhantomData }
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

impl<T, E, I: Iterator<Item = Result<Token<T>, E>>> Iterator for Spanned<I> {
    type Item = Result<(usize, T, usize), E>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(|token| (token.start, token.kind, token.end)))
    }
}

impl<T, E, I: FusedIterator<Item = Result<Token<T>, E>>> FusedIterator for Spanned<I> {}

impl<I> Deref for Spanned<I> {
    type Target = I;

    fn deref(&self) -> &I {
        &self.0
    }
}

impl<I> DerefMut for Spanned<I> {
    fn deref_mut(&mut self) -> &mut I {
        &mut self.0
    }
}
