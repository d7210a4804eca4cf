//! An input as text for tokens to borrow, though it may hold invalid UTF-8.

use core::ops::Range;

use super::source::Source;

/// The stretches of an input that are known to be text. Each method takes that input as `bytes`.
pub(super) struct Readable<'s, X: ?Sized> {
    /// Up to the first invalid byte. Mostly that is all.
    pub front: &'s X,
    /// Another, up to an invalid byte or the end. Without it each `remainder` would check the text again.
    later: &'s X,
    later_start: usize,
}

impl<'s, X: Source + ?Sized> Readable<'s, X> {
    #[inline(always)]
    pub fn new(front: &'s X) -> Self {
        Self { front, later: front, later_start: 0 }
    }

    #[inline(always)]
    pub fn is_in_front(&self, offset: usize) -> bool {
        offset <= self.front.as_ref().len()
    }

    /// The text at `span`, up to any invalid byte.
    #[inline(always)]
    pub fn text(&self, bytes: &'s [u8], span: Range<usize>) -> &'s X {
        self.front.part(span.clone()).unwrap_or_else(|| checked(bytes, span))
    }

    /// The text from `offset` on, up to any invalid byte.
    #[inline(always)]
    pub fn rest(&self, bytes: &'s [u8], offset: usize) -> &'s X {
        tail(self.front, offset).unwrap_or_else(|| self.later_rest(bytes, offset))
    }

    /// The lexer has come to `offset`, perhaps past an invalid byte.
    #[inline(always)]
    pub fn follow(&mut self, bytes: &'s [u8], offset: usize) {
        if !self.is_in_front(offset) {
            self.follow_later(bytes, offset);
        }
    }

    #[cold]
    #[inline(never)]
    fn follow_later(&mut self, bytes: &'s [u8], offset: usize) {
        if self.known_rest(offset).is_none() {
            (self.later, self.later_start) = (X::front_of(&bytes[offset..]), offset);
        }
    }

    #[cold]
    fn later_rest(&self, bytes: &'s [u8], offset: usize) -> &'s X {
        self.known_rest(offset).unwrap_or_else(|| X::front_of(&bytes[offset..]))
    }

    fn known_rest(&self, offset: usize) -> Option<&'s X> {
        tail(self.later, offset.checked_sub(self.later_start)?)
    }
}

#[inline(always)]
fn tail<X: Source + ?Sized>(text: &X, offset: usize) -> Option<&X> {
    text.part(offset..text.as_ref().len())
}

#[cold]
#[inline(never)]
fn checked<X: Source + ?Sized>(bytes: &[u8], span: Range<usize>) -> &X {
    X::front_of(&bytes[span])
}

impl<X: ?Sized> Clone for Readable<'_, X> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}
