//! A stretch of a document's text: a token, skipped text or an error. A document has them all, whether
//! skipped text is among its items or not.

use alloc::vec::Vec;
use core::any::Any;
use core::ops::{Add, Range};

use super::keep::Stock;
use crate::automaton::ids::{KindId, ModeId};
use crate::runtime::cursor::item::LexError;
use crate::runtime::pieces::Scope;

pub(super) struct Entry<'m, K: Stock> {
    pub body: Body<'m, K>,
    pub span: Range<usize>,
    pub began_in: ModeId,
}

pub(super) enum Body<'m, K: Stock> {
    /// One that its kind alone makes.
    Token(KindId),
    Skipped(Option<KindId>),
    /// Of the rules of lexing.
    Error(LexError),
    /// What the making of a token gave.
    Made(Result<&'m K::Made, &'m K::Error>),
}

impl<K: Stock> Entry<'_, K> {
    pub fn is_item<V: Scope>(&self) -> bool {
        V::KEEPS_SKIPPED || !matches!(self.body, Body::Skipped(_))
    }

    /// Whether it gives the same item as `new` once it has moved on `by` so much, wrapping.
    pub fn is_same(&self, new: &Entry<'_, K>, by: usize) -> bool {
        let is_in_place =
            (self.span.start.wrapping_add(by)..self.span.end.wrapping_add(by)) == new.span;
        is_in_place
            && match (&self.body, &new.body) {
                (Body::Token(old), Body::Token(new)) => old == new,
                (Body::Skipped(old), Body::Skipped(new)) => old == new,
                (Body::Error(old), Body::Error(new)) => is_same_error(old, new, by),
                (Body::Made(Ok(old)), Body::Made(Ok(new))) => old == new,
                (Body::Made(Err(old)), Body::Made(Err(new))) => is_same_error(*old, *new, by),
                _ => false,
            }
    }
}

/// Nothing is known of the user's own errors, so no two count as the same.
pub(super) fn is_same_error(old: &dyn Any, new: &dyn Any, by: usize) -> bool {
    let both = old.downcast_ref::<LexError>().zip(new.downcast_ref::<LexError>());
    both.is_some_and(|(old, new)| old.clone().shifted(by) == *new && old.mode() == new.mode())
}

/// What the making of some tokens gave, in order.
pub(super) struct Products<K: Stock> {
    pub values: Vec<K::Made>,
    pub failures: Vec<K::Error>,
}

impl<K: Stock> Default for Products<K> {
    fn default() -> Self {
        Self { values: Vec::new(), failures: Vec::new() }
    }
}

/// How many entries of a segment there are, or come before a place in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub all: u16,
    pub unskipped: u16,
}

impl Counts {
    pub fn items<V: Scope>(self) -> usize {
        if V::KEEPS_SKIPPED { self.all } else { self.unskipped }.into()
    }
}

impl Add for Counts {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { all: self.all + other.all, unskipped: self.unskipped + other.unskipped }
    }
}
