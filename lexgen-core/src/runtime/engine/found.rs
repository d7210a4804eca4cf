//! What the fast engines answer.

use crate::automaton::ids::{Action, ActionId, ModeId};
use crate::automaton::plan::effect::{Effect, Fate, Step};

/// What a fast engine found. Each variant has two offsets, and all before the first was skipped.
#[derive(Clone, Copy, Debug)]
// Like fields lie in like places, or rustc would pack and unpack them where variants meet.
#[repr(u8)]
pub enum Found<L> {
    /// An item that leaves the modes alone: its [`Label`], start and end.
    Token(L, usize, usize),
    /// An item, and its step.
    Step(L, usize, usize, Step),
    /// A match that is no item: its start, end and step.
    Pass(usize, usize, Step),
    /// Any match: its action, start and end. That of a `NoMatch` rule is empty.
    Action(ActionId, usize, usize),
    /// A match left to the slow path: its start, and how far the engine read.
    Defer(usize, usize),
}

impl<L> Found<L> {
    /// The same, with another label.
    #[inline(always)]
    pub fn map<M>(self, relabel: impl FnOnce(L) -> M) -> Found<M> {
        match self {
            Self::Token(label, start, end) => Found::Token(relabel(label), start, end),
            Self::Step(label, start, end, step) => Found::Step(relabel(label), start, end, step),
            Self::Pass(start, end, step) => Found::Pass(start, end, step),
            Self::Action(action, start, end) => Found::Action(action, start, end),
            Self::Defer(start, reached) => Found::Defer(start, reached),
        }
    }
}

/// The label, if it is an item, and the step of a match in `mode`. `None` if it needs the slow path.
#[inline(always)]
pub(super) fn label_and_step<K, L: Label<K>>(
    action: Action,
    mode: ModeId,
    is_empty: bool,
    kind_at: impl KindAt<K>,
) -> Option<(Option<L>, Step)> {
    let Effect { fate, kind, step } = Effect::of(action, mode)?;
    let label = match fate {
        Fate::Token => kind_at(kind.into()).map(L::token),
        // A `NoMatch` rule skips nothing.
        _ if is_empty => None,
        Fate::SkippedKind => L::skipped(kind_at(kind.into())),
        _ => L::skipped(None),
    };
    Some((label, step))
}

/// What a caller wants to know of each item: its kind `K`, or else which piece of the input it is. The
/// scanner is compiled for each, so that neither pays for the other.
pub trait Label<K>: Copy {
    /// Whether skipped text is an item.
    const KEEPS_SKIPPED: bool;

    /// Of a token.
    fn token(kind: K) -> Self;

    /// Of skipped text, if that is an item.
    fn skipped(kind: Option<K>) -> Option<Self>;

    /// Of an item with this fate. The `kind` counts only if that has one.
    fn of(fate: Fate, kind: K) -> Self;
}

impl<K: Copy> Label<K> for K {
    const KEEPS_SKIPPED: bool = false;

    #[inline(always)]
    fn token(kind: K) -> Self {
        kind
    }

    #[inline(always)]
    fn skipped(_: Option<K>) -> Option<Self> {
        None
    }

    #[inline(always)]
    fn of(_: Fate, kind: K) -> Self {
        kind
    }
}

/// Gives the kind with a number, which is also that of its plain token's action and column.
pub trait KindAt<K>: Fn(usize) -> Option<K> + Copy {}

impl<K, F: Fn(usize) -> Option<K> + Copy> KindAt<K> for F {}
