//! What a [`Lexer`](super::Lexer) reads.

use core::fmt::Debug;
use core::ops::Range;

pub(super) mod sealed {
    pub trait Bytes {
        const IS_STR: bool;

        fn source_bytes(&self) -> &[u8];
    }
}

/// `str` or `[u8]`, for code that is generic over both. No other type can implement it.
#[allow(clippy::len_without_is_empty, reason = "logos has none")]
pub trait Source: sealed::Bytes {
    /// A part of it: `&str` or `&[u8]`.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// Its length in bytes.
    #[inline]
    fn len(&self) -> usize {
        self.source_bytes().len()
    }

    /// The part in `range`, if both its ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// Whether a slice may start or end at `index`.
    fn is_boundary(&self, index: usize) -> bool;

    /// The first boundary from `index` on. Past the end, it is `index`.
    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        (index..=self.len()).find(|&at| self.is_boundary(at)).unwrap_or(index)
    }
}

impl sealed::Bytes for str {
    const IS_STR: bool = true;

    #[inline(always)]
    fn source_bytes(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }
}

impl sealed::Bytes for [u8] {
    const IS_STR: bool = false;

    #[inline(always)]
    fn source_bytes(&self) -> &[u8] {
        self
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= self.len()
    }
}
