//! Own tokens in the form that LALRPOP takes.

use core::iter::FusedIterator;
use core::ops::{Deref, DerefMut};

use crate::runtime::cursor::item::Token;

/// What [`Tokens::spanned`](crate::runtime::Tokens::spanned) returns. It derefs to the `Tokens`.
#[derive(Clone, Debug)]
pub struct Spanned<I>(pub(super) I);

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
