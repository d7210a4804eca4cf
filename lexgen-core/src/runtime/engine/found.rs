//! What the fast engines answer.

use crate::automaton::ids::ActionId;

/// What a fast engine found. Each variant ends with two offsets, and all before the first was skipped.
#[derive(Clone, Copy, Debug)]
pub enum Found<K> {
    /// A plain token: its kind, start and end.
    Token(K, usize, usize),
    /// Any other match: its action, start and end.
    Action(ActionId, usize, usize),
    /// A match left to the slow path: its start, and how far the engine read.
    Defer(usize, usize),
}

/// Gives the kind of an action that is a plain token.
pub trait KindAt<K>: Fn(usize) -> Option<K> + Copy {}

impl<K, F: Fn(usize) -> Option<K> + Copy> KindAt<K> for F {}

/// A [`KindAt`] for a caller that wants every match as a `Token`, with its action for a kind.
#[inline(always)]
pub(super) fn any_action(index: usize) -> Option<ActionId> {
    Some(ActionId(index as u16))
}
