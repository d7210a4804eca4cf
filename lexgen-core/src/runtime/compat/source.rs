//! What a [`Lexer`](super::Lexer) reads.

use core::fmt::Debug;
use core::ops::{Deref, Range};

pub(super) mod sealed {
    pub trait Bytes {
        const IS_STR: bool;

        fn source_bytes(&self) -> &[u8];
    }

    pub trait Front<'source>: Sized {
        /// The one that `bytes` start with, if they are enough.
        fn front_of(bytes: &'source [u8]) -> Option<Self>;
    }
}

/// What [`Source::read`] can return: a `u8` or a `&[u8; N]`. No other type can implement it.
pub trait Chunk<'source>: sealed::Front<'source> + Copy + Eq {}

impl Chunk<'_> for u8 {}

impl sealed::Front<'_> for u8 {
    #[inline]
    fn front_of(bytes: &[u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {}

impl<'source, const N: usize> sealed::Front<'source> for &'source [u8; N] {
    #[inline]
    fn front_of(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}

/// `str`, `[u8]`, or what derefs to one, such as `String`. No other type can implement it.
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

    /// As [`slice`](Self::slice). Unlike logos's, it is safe to call.
    ///
    /// # Panics
    /// If an end of `range` is no boundary.
    #[inline]
    #[track_caller]
    fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("a slice starts and ends at boundaries")
    }

    /// The byte or the bytes at `offset`, if the source has them all.
    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::front_of(self.source_bytes().get(offset..)?)
    }

    /// The byte at `offset`.
    ///
    /// # Panics
    /// If there is none.
    #[inline]
    #[track_caller]
    fn read_byte(&self, offset: usize) -> u8 {
        self.source_bytes()[offset]
    }

    #[doc(hidden)]
    #[inline]
    #[track_caller]
    fn read_byte_unchecked(&self, offset: usize) -> u8 {
        self.read_byte(offset)
    }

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

impl<T: Deref<Target: Source>> sealed::Bytes for T {
    const IS_STR: bool = T::Target::IS_STR;

    #[inline(always)]
    fn source_bytes(&self) -> &[u8] {
        T::Target::source_bytes(self)
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        T::Target::slice(self, range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        T::Target::is_boundary(self, index)
    }
}
