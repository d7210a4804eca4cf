//! What a lexer yields.

use core::{fmt, num::IntErrorKind, ops::Range};

use super::cause::{Cause, PackedCause};
use super::control::ControlError;
use super::detail::Detail;
use super::modes::MAX_MODE_DEPTH;
use crate::automaton::capture::LONGEST_GROUP;
use crate::automaton::ids::ModeId;
use crate::automaton::store::Message;

/// What a lexer yields: a token, or an error after which lexing goes on.
pub type Item<K> = Result<Token<K>, LexError>;

/// A kind, and the bytes of the input that it covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Token<K> {
    /// Which kind of token this is.
    pub kind: K,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset just past its last byte.
    pub end: usize,
}

impl<K> Token<K> {
    /// `start..end`.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The token's text. For bytes, index them with [`span`](Self::span).
    ///
    /// # Panics
    /// If `input` is not the text that was lexed, or a `Bytes` spec cut a character in two.
    #[inline]
    pub fn text<'s>(&self, input: &'s str) -> &'s str {
        &input[self.span()]
    }

    /// The same span under another kind.
    #[inline]
    pub fn with_kind<L>(&self, kind: L) -> Token<L> {
        Token { kind, start: self.start, end: self.end }
    }
}

/// A stretch of input that is not a token. Lexing goes on after it.
///
/// It displays as one line for the person who wrote the input. If the spec says what a kind or a mode
/// is `called`, that line uses the name, as in "this string is never closed"; this needs the `alloc`
/// feature. A generated module's `report` also shows the line of the input, and what was expected.
///
/// Two errors are equal if their spans and kinds are.
#[derive(Clone, Debug)]
// In an item, this order lays the span over a token's. With rustc's own order, a caller's loop spends
// about seven more instructions on each token. It is no promise to users.
#[repr(C)]
pub struct LexError {
    /// The offset of its first byte.
    pub start: usize,
    /// The offset just past its last byte.
    pub end: usize,
    /// What went wrong.
    pub kind: ErrorKind,
    detail: Detail,
}

/// What went wrong in a [`LexError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No rule matches at this character. Under `error_span: Prefix` the error may cover more.
    UnexpectedChar(char),
    /// No rule of a `Bytes` spec matches at this byte.
    UnexpectedByte(u8),
    /// This byte is not part of valid UTF-8. In an error that covers more, it is the first such.
    InvalidUtf8(u8),
    /// An `error` rule matched.
    Rule(Message),
    /// A `Pop` found the mode stack empty.
    UnmatchedPop,
    /// A `Push` went past [`MAX_MODE_DEPTH`].
    TooDeep,
    /// The input ended with text held or modes pushed.
    UnexpectedEnd,
    /// A line is indented less than the last, but to no level that is open.
    InconsistentDedent,
    /// A line is indented past [`MAX_INDENT_DEPTH`](crate::runtime::MAX_INDENT_DEPTH) levels.
    IndentTooDeep,
    /// A token's text does not parse as the value that it is to carry. The error's `source` says why.
    InvalidValue,
    /// A lexer refused what a callback asked.
    Control(ControlError),
    /// The caller's own, from [`LexError::custom`] or [`Context::error`](crate::runtime::Context::error).
    Custom(Message),
    /// A line's level depends on how wide a tab is.
    AmbiguousTabs,
    /// The text that a rule's `until` asks for never comes. The error covers the rest of the input.
    Unclosed,
    /// The group that a rule's `until` repeats, or that it is to remember, has over 255 bytes.
    GroupTooLong,
    /// With no `alloc` feature, a rule was to remember a ninth text, or over 512 bytes in all.
    TooMuchRemembered,
}

impl LexError {
    /// An error of this kind, in the start mode.
    pub fn new(kind: ErrorKind, span: Range<usize>) -> Self {
        Self::caused(kind, span, Cause::Evident, ModeId::MAIN)
    }

    #[inline]
    pub(crate) fn caused(kind: ErrorKind, span: Range<usize>, cause: Cause, mode: ModeId) -> Self {
        let Range { start, end } = span;
        Self { start, end, kind, detail: Detail::Lexing(PackedCause::new(cause, start), mode) }
    }

    pub(crate) fn with_detail(self, detail: Detail) -> Self {
        Self { detail, ..self }
    }

    #[inline]
    pub(crate) fn cause(&self) -> Cause {
        self.detail.cause().map_or(Cause::Evident, |cause| cause.unpack(self.start))
    }

    pub(crate) fn set_cause(&mut self, cause: Cause) {
        self.detail.set_cause(PackedCause::new(cause, self.start));
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn wording(&self) -> Option<super::wording::Wording> {
        self.detail.worded().map(|worded| worded.wording)
    }

    /// An error with a message of your own: a `&'static str`, or with `alloc` a `String`.
    pub fn custom(message: impl Into<Message>, span: Range<usize>) -> Self {
        Self::new(ErrorKind::Custom(message.into()), span)
    }

    /// If an `error` rule matched, its number among the spec's `error` rules, from 0. Rules with the
    /// same `name` and message count once. A generated module's `error_kind` gives the name.
    pub fn rule(&self) -> Option<usize> {
        match self.cause() {
            Cause::Rule { index, .. } => Some(index.into()),
            Cause::Evident | Cause::Opener(_) | Cause::NoMatch(_) | Cause::Unclosed { .. } => None,
        }
    }

    /// `start..end`.
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The mode that the lexer was in.
    pub fn mode(&self) -> ModeId {
        self.detail.mode()
    }

    /// If the input ended inside a pushed mode, the match or callback's token that pushed it. If it
    /// ended before the closer of an `until`, the match of that rule's pattern.
    ///
    /// A checkpoint remembers the openers of the four innermost modes. After a
    /// [`restore`](crate::runtime::Lexer::restore), the opener of a mode further out may have been
    /// overwritten by a later push, and the lexer then finds it by lexing again from the start. That is
    /// impossible if you have changed its modes or its position yourself, and this is then `None`. It
    /// is never a wrong place.
    pub fn opener(&self) -> Option<Range<usize>> {
        match self.cause() {
            Cause::Opener(span) | Cause::Unclosed { opener: span, .. } => Some(span),
            Cause::Evident | Cause::NoMatch(_) | Cause::Rule { .. } => None,
        }
    }

    /// Adds `by` to every offset, wrapping so that a negative distance works too.
    pub(crate) fn shifted(mut self, by: usize) -> Self {
        self.start = self.start.wrapping_add(by);
        self.end = self.end.wrapping_add(by);
        if let Some(cause @ PackedCause::Opener(_)) = self.detail.cause() {
            self.detail.set_cause(cause.shifted(by));
        }
        self
    }
}

#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn span_of<K>(item: &Item<K>) -> Range<usize> {
    item.as_ref().map_or_else(LexError::span, Token::span)
}

impl PartialEq for LexError {
    fn eq(&self, other: &Self) -> bool {
        self.span() == other.span() && self.kind == other.kind
    }
}

impl Eq for LexError {}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnexpectedChar(c) if c.is_ascii_graphic() => write!(f, "unexpected `{c}`"),
            Self::UnexpectedChar(c) => write!(f, "unexpected `{}`", c.escape_debug()),
            Self::UnexpectedByte(byte) if byte.is_ascii_graphic() => {
                write!(f, "unexpected `{}`", char::from(*byte))
            }
            Self::UnexpectedByte(byte) => write!(f, "unexpected byte 0x{byte:02X}"),
            Self::InvalidUtf8(byte) => write!(
                f,
                "byte 0x{byte:02X} is not valid UTF-8; the text may be in another encoding"
            ),
            Self::Rule(message) | Self::Custom(message) => message.fmt(f),
            Self::UnmatchedPop => f.write_str("this closes something that was never opened"),
            Self::TooDeep => write!(f, "this is nested more than {MAX_MODE_DEPTH} deep"),
            Self::UnexpectedEnd => f.write_str("unexpected end of input"),
            Self::InconsistentDedent => f.write_str("this indentation matches no outer level"),
            Self::IndentTooDeep => f.write_str("too many levels of indentation"),
            Self::AmbiguousTabs => {
                f.write_str("this indentation mixes tabs and spaces ambiguously")
            }
            Self::Unclosed => f.write_str("this is never closed"),
            Self::GroupTooLong => write!(f, "this delimiter is over {LONGEST_GROUP} bytes long"),
            Self::TooMuchRemembered => f.write_str("too many delimiters are open here"),
            Self::InvalidValue => f.write_str("this value is malformed or out of range"),
            Self::Control(error) => error.fmt(f),
        }
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "alloc")]
        if let Some(worded) = self.detail.worded() {
            return worded.fmt(f);
        }
        let overflow =
            if let Detail::BadInt(it, _) = &self.detail { Some(it.kind()) } else { None };
        match (overflow, self.detail.reason()) {
            (Some(IntErrorKind::PosOverflow), _) => f.write_str("number too large"),
            (Some(IntErrorKind::NegOverflow), _) => f.write_str("number too small"),
            (_, Some(reason)) => write!(f, "this value is not valid: {reason}"),
            (_, None) => self.kind.fmt(f),
        }
    }
}

impl core::error::Error for LexError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.detail.reason()
    }
}
