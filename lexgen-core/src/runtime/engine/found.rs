//! What the fast engines answer.

use crate::automaton::ids::ActionId;
use crate::automaton::tables::Tables;

/// What a fast engine found. Each variant ends with two offsets, and all before the first was skipped.
#[derive(Clone, Copy, Debug)]
pub enum Scanned<K> {
    /// A plain token: its kind, start and end.
    Token(K, usize, usize),
    /// Any other match: its action, start and end.
    Action(u16, usize, usize),
    /// A match left to the plain loop: its start, and how far the engine read.
    Defer(usize, usize),
}

/// Gives the kind of an action that is a plain token.
pub trait KindAt<K>: Fn(usize) -> Option<K> + Copy {}

impl<K, F: Fn(usize) -> Option<K> + Copy> KindAt<K> for F {}

/// Where one match ends, and its action. Unlike an enum, it is returned in two registers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    /// Or [`Self::DEFERRED`].
    pub action: usize,
    /// If the match is deferred, how far the engine read.
    pub end: usize,
}

impl Found {
    const DEFERRED: usize = usize::MAX;

    /// A match with the action of this number.
    #[inline(always)]
    pub const fn new(action: u16, end: usize) -> Self {
        Self { action: action as usize, end }
    }

    /// The match is left to the plain loop, after reading as far as `end`.
    #[inline(always)]
    pub const fn deferred(end: usize) -> Self {
        Self { action: Self::DEFERRED, end }
    }

    #[inline(always)]
    pub fn action_id(self) -> Option<ActionId> {
        (self.action != Self::DEFERRED).then_some(ActionId(self.action as u16))
    }

    #[inline(always)]
    pub fn is_silent(self, tables: &Tables) -> bool {
        self.action_id().is_some_and(|action| tables.action(action).is_silent())
    }

    /// For a match at `start`. `kind` is the one that has the action's number, if any does.
    #[inline(always)]
    pub fn scanned<K>(self, kind: Option<K>, start: usize) -> Scanned<K> {
        match kind {
            Some(kind) => Scanned::Token(kind, start, self.end),
            None if self.action == Self::DEFERRED => Scanned::Defer(start, self.end),
            None => Scanned::Action(self.action as u16, start, self.end),
        }
    }
}
