//! Own tokens, with the skipped text between them.

use core::ops::Range;

use super::make::Make;
use super::source::Typed;
use super::tokens::{Saved, Tokens};
use crate::runtime::cursor::control::ControlError;
use crate::runtime::cursor::item::{LexError, Token};
use crate::runtime::pieces::Piece;
use crate::runtime::with_skipped::{Lexing, Rewind, WithSkipped};

impl<'s, G: Make<'s, T, E, S>, T, E: From<LexError>, S> Tokens<'s, G, T, E, S> {
    /// Yields skipped text too, so that the items cover the rest of the input exactly. That includes what a
    /// callback skips.
    #[inline]
    pub fn with_skipped(self) -> WithSkipped<'s, G, Self> {
        WithSkipped::new(self)
    }
}

impl<'s, G: Make<'s, T, E, S>, T, E: From<LexError>, S> Lexing<G::Kind> for Tokens<'s, G, T, E, S> {
    type Token = T;
    type Error = E;

    #[inline]
    fn keep_skipped(&mut self) {
        self.cx.lexer.keep_skipped();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_piece(&mut self) -> Option<Result<Token<Piece<T, G::Kind>>, E>> {
        loop {
            let piece = match self.cx.lexer.next_piece() {
                Some(Ok(piece)) => piece,
                Some(Err(error)) => return Some(Err(self.fail(error))),
                None => {
                    self.stand_between_items();
                    return None;
                }
            };
            self.cx.span = piece.span();
            let kind = match piece.kind {
                Piece::Token(kind) => kind,
                Piece::Skipped(kind) => {
                    self.kind = kind;
                    return Some(Ok(piece.with_kind(Piece::Skipped(kind))));
                }
            };
            self.kind = Some(kind);
            if let Some(plain) = G::plain(kind) {
                return Some(Ok(piece.with_kind(Piece::Token(plain))));
            }
            match self.make(piece.with_kind(kind)) {
                Ok(Token { kind: None, start, end }) if start == end => {}
                Ok(Token { kind: made, start, end }) => {
                    let kind = made.map_or(Piece::Skipped(Some(kind)), Piece::Token);
                    return Some(Ok(Token { kind, start, end }));
                }
                Err(error) => return Some(Err(error)),
            }
        }
    }

    #[inline]
    fn position(&self) -> usize {
        self.offset()
    }

    #[inline]
    fn go_to(&mut self, offset: usize) -> Result<(), ControlError> {
        self.seek(offset)
    }
}

impl<G: Typed, T, E, S: Clone> Rewind for Tokens<'_, G, T, E, S> {
    type Saved = Saved<S>;

    #[inline]
    fn saved(&self) -> Saved<S> {
        self.save()
    }

    #[inline]
    fn rewind(&mut self, saved: &Saved<S>) -> Result<(), ControlError> {
        self.try_restore(saved)
    }
}

impl<'s, G: Typed, T, E, S> WithSkipped<'s, G, Tokens<'s, G, T, E, S>> {
    /// As [`Tokens::kind`]. Skipped text has one if its rule has a name.
    #[inline]
    pub fn kind(&self) -> Option<G::Kind> {
        self.inner.kind()
    }

    /// The bytes that the item last read covers, be it a piece or an error.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.inner.span()
    }

    /// As [`Tokens::text`].
    #[inline]
    pub fn text(&self) -> &'s G::Text {
        self.inner.text()
    }

    /// The state that callbacks share.
    pub fn state(&self) -> &S {
        self.inner.state()
    }

    /// The same, to change.
    pub fn state_mut(&mut self) -> &mut S {
        self.inner.state_mut()
    }

    /// The same, to keep.
    pub fn into_state(self) -> S {
        self.inner.into_state()
    }
}
