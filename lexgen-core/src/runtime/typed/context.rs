//! What a callback may see and do.

use core::{any::type_name, fmt, ops::Range, str::FromStr};

#[cfg(feature = "alloc")]
use super::looks::Seen;
use super::looks::{Looks, Side};
use super::readable::Readable;
use super::source::{Source, Typed};
use crate::automaton::ids::{ModeId, Then};
use crate::automaton::store::Message;
use crate::runtime::cursor::cause::Cause;
use crate::runtime::cursor::control::{ControlError, Request};
use crate::runtime::cursor::detail::Detail;
use crate::runtime::cursor::item::{ErrorKind, LexError};
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::lexer::Lexer;
use crate::runtime::steer::{Steer, Steerable};

/// The token that a callback is to make, the lexer behind it, and the user's state.
///
/// Text is `&str`, or `&[u8]` under `Bytes`. What the lexer refuses comes back as a [`LexError`]
/// over the token, so that `?` passes it on.
///
/// In a [document](crate::runtime::Document), a callback that calls `remainder` or `extend` runs again after each
/// edit that lies after its token. One that calls `span` or makes an error runs again after each edit before it, and
/// one that calls `input` after any edit. So a callback must depend on nothing but its context.
pub struct Context<'s, G, S, X: ?Sized = <G as Typed>::Text> {
    pub(crate) lexer: Lexer<'s, G>,
    pub(crate) span: Range<usize>,
    pub(crate) state: S,
    readable: Readable<'s, X>,
    looks: Looks,
}

/// For whoever runs the callbacks.
impl<'s, G: Grammar, S, X: Source + ?Sized> Context<'s, G, S, X> {
    /// `front` is the lexer's input, up to any invalid byte.
    #[inline(always)]
    pub(crate) fn new(lexer: Lexer<'s, G>, front: &'s X, state: S) -> Self {
        Self { lexer, span: 0..0, state, readable: Readable::new(front), looks: Looks::default() }
    }

    /// The input, up to any invalid byte.
    #[inline(always)]
    pub(crate) fn front(&self) -> &'s X {
        self.readable.front
    }

    #[inline(always)]
    pub(super) fn rest(&self, offset: usize) -> &'s X {
        self.readable.rest(self.lexer.input(), offset)
    }

    /// Sets the span after an error or a jump, which may have passed invalid UTF-8.
    #[inline(always)]
    pub(crate) fn jump_to(&mut self, span: Range<usize>) {
        self.readable.follow(self.lexer.input(), span.end);
        self.span = span;
    }

    /// What callbacks have asked about since the last call.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn take_seen(&mut self) -> Seen {
        self.looks.take()
    }

    #[inline]
    pub(super) fn duplicate(&self) -> Self
    where
        S: Clone,
    {
        Self {
            lexer: self.lexer.clone(),
            span: self.span.clone(),
            state: self.state.clone(),
            readable: self.readable.clone(),
            looks: Looks::default(),
        }
    }
}

impl<'s, G: Grammar, S, X: Source + ?Sized> Context<'s, G, S, X> {
    /// The token's text.
    #[inline]
    pub fn text(&self) -> &'s X {
        self.readable.text(self.lexer.input(), self.span.clone())
    }

    /// The bytes of the input that the token covers.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.looks.note(Side::Behind);
        self.span.clone()
    }

    /// The input after the token. Under `tokens_bytes` it ends at the next invalid byte.
    #[inline]
    pub fn remainder(&self) -> &'s X {
        self.looks.note(Side::Ahead);
        self.rest(self.span.end)
    }

    /// The whole input. Under `tokens_bytes` it ends at the first invalid byte, which may lie before the token; a
    /// callback that is to run there uses [`input_bytes`](Self::input_bytes).
    #[inline]
    pub fn input(&self) -> &'s X {
        self.looks.note(Side::Behind);
        self.looks.note(Side::Ahead);
        self.front()
    }

    /// The whole input, be it valid UTF-8 or not.
    #[inline]
    pub fn input_bytes(&self) -> &'s [u8] {
        self.looks.note(Side::Behind);
        self.looks.note(Side::Ahead);
        self.lexer.input()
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
        let refusal =
            |_| self.with_overflow(self.error_of(ErrorKind::InvalidValue), type_name::<V>());
        self.parse_with_reason().map_err(refusal)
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
    pub(super) fn parse_with_reason<V: FromStr>(&self) -> Result<V, Option<V::Err>> {
        self.text().to_str().ok_or(None)?.parse().map_err(Some)
    }

    /// The error of `Parse`. As an `error` rule's, it has the mode that the token was found in.
    #[cold]
    pub(super) fn invalid_value(&self) -> LexError {
        let mode = self.lexer.machine().cursor().began_in(self.span.start);
        LexError::caused(ErrorKind::InvalidValue, self.span(), Cause::Evident, mode)
    }

    /// An error over the token. The message is a `&'static str`. A `String`, as from `format!`,
    /// needs lexgen-core's `alloc` feature.
    pub fn error(&self, message: impl Into<Message>) -> LexError {
        self.error_of(ErrorKind::Custom(message.into()))
    }

    /// Adds the next `len` bytes to the token.
    ///
    /// # Errors
    /// If that passes the end of the input, or under `Utf8` ends inside a character. Also if the bytes are not
    /// valid UTF-8, and then the error covers them.
    #[inline]
    pub fn extend(&mut self, len: usize) -> Result<(), LexError> {
        self.looks.note(Side::Ahead);
        let old_end = self.span.end;
        self.end_at(old_end.saturating_add(len))?;
        if self.readable.is_in_front(self.span.end) { Ok(()) } else { self.check_from(old_end) }
    }

    #[cold]
    fn check_from(&mut self, offset: usize) -> Result<(), LexError> {
        self.jump_to(self.span.clone());
        let added = &self.lexer.input()[offset..self.span.end];
        match added.get(X::front_of(added).as_ref().len()) {
            Some(&byte) => Err(self.error_of(ErrorKind::InvalidUtf8(byte))),
            None => Ok(()),
        }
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
        Steer::pop_mode(self).map_err(|error| self.refusal(error))
    }

    #[inline]
    fn end_at(&mut self, end: usize) -> Result<(), LexError> {
        let request = Request::Resize { item: self.span.clone(), end };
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

impl<G: Grammar, S, X: ?Sized> Steerable for Context<'_, G, S, X> {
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
        let request = match request {
            Request::ChangeMode(Then::Push(mode)) => {
                Request::Open { mode: ModeId(mode), opener: self.span.clone() }
            }
            Request::ChangeMode(Then::Pop) => {
                self.looks.note_pop(self.lexer.depth().saturating_sub(1));
                request
            }
            other => other,
        };
        self.lexer.carry_out(request)
    }
}

impl<G, S: fmt::Debug, X: ?Sized> fmt::Debug for Context<'_, G, S, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("span", &self.span)
            .field("state", &self.state)
            .finish_non_exhaustive()
    }
}
