//! The text that tokens borrow: `str` under `Utf8`, and `[u8]` under `Bytes`.

use core::ops::{Index, Range, RangeFrom};

use crate::runtime::engine::grammar::Grammar;
use crate::runtime::lexer::Lexer;

/// It cannot be named outside the crate.
pub trait Source:
    Index<Range<usize>, Output = Self> + Index<RangeFrom<usize>, Output = Self> + 'static
{
    fn lexer<G: Grammar>(&self, grammar: G) -> Lexer<'_, G>;
    fn to_str(&self) -> Option<&str>;
}

impl Source for str {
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
    #[inline(always)]
    fn lexer<G: Grammar>(&self, grammar: G) -> Lexer<'_, G> {
        Lexer::from_bytes(grammar, self)
    }

    #[inline]
    fn to_str(&self) -> Option<&str> {
        core::str::from_utf8(self).ok()
    }
}

/// A generated grammar whose spec has a `rust` section.
pub trait Typed: Grammar {
    /// `str` or `[u8]`.
    type Text: Source + ?Sized;
}
