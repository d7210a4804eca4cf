//! What the fast engines answer.

use crate::automaton::ids::{ActionId, ModeId};
use crate::automaton::plan::effect::{Effect, Fate, Step};
use crate::automaton::tables::Tables;

/// What a fast engine found. Each variant ends with two offsets, and all before the first was skipped.
#[derive(Clone, Copy, Debug)]
pub enum Found<L> {
    /// An item that leaves the modes alone: its [`Label`], start and end.
    Token(L, usize, usize),
    /// A match with at most one step: its label if it is an item, that step, and its start and end.
    Step(Option<L>, Step, usize, usize),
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
            Self::Step(label, step, start, end) => {
                Found::Step(label.map(relabel), step, start, end)
            }
            Self::Action(action, start, end) => Found::Action(action, start, end),
            Self::Defer(start, reached) => Found::Defer(start, reached),
        }
    }

    /// Makes a step of an action in `mode`, if it needs no more.
    #[inline(always)]
    pub(super) fn eased<K>(self, tables: &Tables, mode: ModeId, kind_at: impl KindAt<K>) -> Self
    where
        L: Label<K>,
    {
        let Self::Action(action, start, end) = self else { return self };
        let Some(effect) = Effect::of(tables.action(action), mode) else { return self };
        let label = match effect.fate {
            Fate::Token => kind_at(effect.kind.into()).map(L::token),
            // A `NoMatch` rule skips nothing.
            _ if start == end => None,
            Fate::SkippedKind => L::skipped(kind_at(effect.kind.into())),
            _ => L::skipped(None),
        };
        Self::Step(label, effect.step, start, end)
    }

    /// A match at `start..end` with this effect, unless the automaton must decide.
    #[inline(always)]
    pub(super) fn with_effect<K>(
        Effect { fate, kind, step }: Effect,
        start: usize,
        end: usize,
        kind_at: impl KindAt<K>,
    ) -> Option<Self>
    where
        L: Label<K>,
    {
        if fate >= if L::KEEPS_SKIPPED { Fate::Dropped } else { Fate::Unknown } {
            return None;
        }
        Some(Self::Step(L::of(fate, kind_at(kind.into())?), step, start, end))
    }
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

    /// Of either. The `kind` counts only if the fate has one.
    fn of(fate: Fate, kind: K) -> Option<Self>;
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
    fn of(fate: Fate, kind: K) -> Option<Self> {
        if matches!(fate, Fate::Token) { Some(kind) } else { None }
    }
}

/// Gives the kind with a number, which is also that of its plain token's action and column.
pub trait KindAt<K>: Fn(usize) -> Option<K> + Copy {}

impl<K, F: Fn(usize) -> Option<K> + Copy> KindAt<K> for F {}
