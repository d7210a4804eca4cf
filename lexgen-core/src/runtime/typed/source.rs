//! The text that tokens borrow: `str` under `Utf8`, and `[u8]` under `Bytes`.

use core::ops::Range;
use core::str::{Utf8Error, from_utf8};

use crate::runtime::engine::grammar::Grammar;
use crate::runtime::lexer::Lexer;

/// It cannot be named outside the crate.
pub trait Source: AsRef<[u8]> + 'static {
    /// The longest start of `bytes` that is such text.
    fn front_of(bytes: &[u8]) -> &Self;

    fn part(&self, span: Range<usize>) -> Option<&Self>;
    fn lexer<G: Grammar>(&self, grammar: G) -> Lexer<'_, G>;
    fn to_str(&self) -> Option<&str>;
}

impl Source for str {
    fn front_of(bytes: &[u8]) -> &Self {
        let valid = |error: Utf8Error| from_utf8(&bytes[..error.valid_up_to()]);
        from_utf8(bytes).or_else(valid).unwrap_or_default()
    }

    #[inline(always)]
    fn part(&self, span: Range<usize>) -> Option<&Self> {
        self.get(span)
    }

    #[inline(always)]
    fn lexer<G: Grammar>(&self, grammar: G) -> Lexer<'_, G> {
        Lexer::new(grammar, self)
    }

    #[inline]
    fn to_str(&self) -> Option<&str> {
        Some(self)
    }
}

impl Source for [u8] {
    fn front_of(bytes: &[u8]) -> &Self {
        bytes
    }

    #[inline(always)]
    fn part(&self, span: Range<usize>) -> Option<&Self> {
        self.get(span)
    }

    #[inline(always)]
    fn lexer<G: Grammar>(&self, grammar: G) -> Lexer<'_, G> {
        Lexer::from_bytes(grammar, self)
    }

    #[inline]
    fn to_str(&self) -> Option<&str> {
        from_utf8(self).ok()
    }
}

/// An input as the user gave it.
pub enum Given<'s, X: ?Sized> {
    /// Known to be text.
    Text(&'s X),
    /// It may hold invalid UTF-8.
    Bytes(&'s [u8]),
}

/// How a kind becomes the user's token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// The kind alone tells.
    Plain,
    /// By `Text` or `Parse`, from its text.
    Value,
    /// By a callback, which may change the lexer and the state.
    Callback,
}

/// A generated grammar whose spec has a `rust` section.
pub trait Typed: Grammar {
    /// `str` or `[u8]`.
    type Text: Source + ?Sized;

    /// Whether any kind has one.
    const HAS_CALLBACKS: bool;

    /// For the kind with this number.
    fn way(kind: usize) -> Way;
}
