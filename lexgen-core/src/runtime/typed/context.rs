//! What a callback may see and do.

use core::{any::type_name, fmt, ops::Range, str::FromStr};

use super::source::{Source, Typed};
use crate::automaton::ids::{ModeId, Then};
use crate::automaton::store::Message;
use crate::runtime::cursor::cause::Cause;
use crate::runtime::cursor::control::{ControlError, Request};
use crate::runtime::cursor::detail::Detail;
use crate::runtime::cursor::item::{ErrorKind, LexError};
use crate::runtime::lexer::Lexer;
use crate::runtime::steer::{Steer, Steerable};

/// The token that a callback is to make, the lexer behind it, and the user's state.
///
/// Text is `&str`, or `&[u8]` under `Bytes`. What the lexer refuses comes back as a [`LexError`]
/// over the token, so that `?` passes it on.
pub struct Context<'s, G: Typed, S> {
    pub(super) lexer: Lexer<'s, G>,
    pub(super) input: &'s G::Text,
    pub(super) span: Range<usize>,
    pub(super) state: S,
}

impl<'s, G: Typed, S> Context<'s, G, S> {
    /// The token's text.
    #[inline]
    pub fn text(&self) -> &'s G::Text {
        &self.input[self.span()]
    }

    /// The bytes of the input that the token covers.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The input after the token.
    #[inline]
    pub fn remainder(&self) -> &'s G::Text {
        &self.input[self.span.end..]
    }

    /// The whole input.
    #[inline]
    pub fn input(&self) -> &'s G::Text {
        self.input
    }

    /// The user's state.
    #[inline]
    pub fn state(&mut self) -> &mut S {
        &mut self.state
    }

    /// Parses the token's text. The error tells if an integer is out of range. Unlike `Parse`, it
    /// cannot keep other reasons, since `FromStr` promises nothing about them.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidValue`].
    #[inline]
    pub fn parse<V: FromStr>(&self) -> Result<V, LexError> {
        self.parse_with_reason().map_err(|(error, _)| self.with_overflow(error, type_name::<V>()))
    }

    /// Digits that an integer type refuses are out of its range, and so out of the narrowest one's.
    #[cold]
    fn with_overflow(&self, error: LexError, type_name: &str) -> LexError {
        let width = type_name.strip_prefix(['i', 'u']);
        let is_integer = matches!(width, Some("8" | "16" | "32" | "64" | "128" | "size"));
        let text = self.text().to_str().unwrap_or_default();
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        match text.parse::<i8>() {
            Err(reason) if is_integer && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                error.with_detail(Detail::BadInt(reason, self.mode()))
            }
            _ => error,
        }
    }

    /// There is no reason if the text is not UTF-8.
    #[inline(always)]
    pub(super) fn parse_with_reason<V: FromStr>(&self) -> Result<V, (LexError, Option<V::Err>)> {
        let reason = match self.text().to_str().map(str::parse) {
            Some(Ok(value)) => return Ok(value),
            Some(Err(reason)) => Some(reason),
            None => None,
        };
        Err((self.error_of(ErrorKind::InvalidValue), reason))
    }

    /// An error over the token. The message is a `&'static str`. A `String`, as from `format!`,
    /// needs lexgen-core's `alloc` feature.
    pub fn error(&self, message: impl Into<Message>) -> LexError {
        self.error_of(ErrorKind::Custom(message.into()))
    }

    /// Adds the next `len` bytes to the token.
    ///
    /// # Errors
    /// If that passes the end of the input, or under `Utf8` ends inside a character.
    #[inline]
    pub fn extend(&mut self, len: usize) -> Result<(), LexError> {
        self.end_at(self.span.end.saturating_add(len))
    }

    /// Gives back the token's last `len` bytes, to be lexed again. A callback that gives back all
    /// of them must change the mode or the state, or it is called for ever.
    ///
    /// # Errors
    /// If the token is shorter, or under `Utf8` that ends it inside a character.
    #[inline]
    pub fn shrink(&mut self, len: usize) -> Result<(), LexError> {
        let end = self.span.end.checked_sub(len);
        self.end_at(end.ok_or_else(|| self.refusal(ControlError::BadOffset))?)
    }

    /// The mode that the next match will use.
    #[inline]
    pub fn mode(&self) -> ModeId {
        self.lexer.mode()
    }

    /// How many modes are pushed.
    #[inline]
    pub fn depth(&self) -> usize {
        self.lexer.depth()
    }

    /// Replaces the current mode, as `Switch` does.
    ///
    /// # Errors
    /// If the mode belongs to another spec.
    #[inline]
    pub fn switch_mode(&mut self, mode: ModeId) -> Result<(), LexError> {
        self.lexer.switch_mode(mode).map_err(|error| self.refusal(error))
    }

    /// Enters a mode, as `Push` does. If it is never left, the error points to this token.
    ///
    /// # Errors
    /// If the mode belongs to another spec, or too many are pushed.
    #[inline]
    pub fn push_mode(&mut self, mode: ModeId) -> Result<(), LexError> {
        Steer::push_mode(self, mode).map_err(|error| self.refusal(error))
    }

    /// Leaves the current mode, as `Pop` does.
    ///
    /// # Errors
    /// If none is pushed.
    #[inline]
    pub fn pop_mode(&mut self) -> Result<(), LexError> {
        self.lexer.pop_mode().map_err(|error| self.refusal(error))
    }

    #[inline]
    fn end_at(&mut self, end: usize) -> Result<(), LexError> {
        let request = Request::Resize { item: self.span(), end };
        self.lexer.carry_out(request).map_err(|error| self.refusal(error))?;
        self.span.end = end;
        Ok(())
    }

    fn refusal(&self, error: ControlError) -> LexError {
        self.error_of(ErrorKind::Control(error))
    }

    #[cold]
    fn error_of(&self, kind: ErrorKind) -> LexError {
        LexError::caused(kind, self.span(), Cause::Evident, self.mode())
    }
}

impl<G: Typed, S> Steerable for Context<'_, G, S> {
    #[inline]
    fn current_mode(&self) -> ModeId {
        self.lexer.current_mode()
    }

    #[inline]
    fn pushed_modes(&self) -> usize {
        self.lexer.pushed_modes()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn carry_out(&mut self, request: Request) -> Result<(), ControlError> {
        self.lexer.carry_out(match request {
            Request::ChangeMode(Then::Push(mode)) => {
                Request::Open { mode: ModeId(mode), opener: self.span() }
            }
            other => other,
        })
    }
}

impl<G: Typed, S: fmt::Debug> fmt::Debug for Context<'_, G, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("span", &self.span)
            .field("state", &self.state)
            .finish_non_exhaustive()
    }
}
