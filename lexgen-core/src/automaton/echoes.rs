//! Remembered text. A rule with a [`Memo`] remembers a group, and an [`Echo`] is a rule that has `\k<name>`.
//!
//! No automaton can match an echo, so it is kept apart: a *head* before the text and a *tail* after it,
//! each with start states of its own. Wherever one may start, a mode's start state leads to the *gate*, an
//! action that no fast path follows. The slow path then tries the echoes beside the mode's other rules.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::capture::Capture;
use super::case::Case;
use super::ids::{ActionId, ModeId};
use super::store::Store;

/// Of a spec's echoes, and so of the names that they ask for.
#[cfg(feature = "alloc")]
pub(crate) const MAX_ECHOES: usize = 256;

/// The name of a group that is remembered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextName(pub u8);

/// An echo's place among the spec's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EchoId(pub u8);

impl EchoId {
    #[inline]
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a rule remembers as it enters a mode.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Memo {
    pub name: TextName,
    pub capture: Capture,
}

/// A rule with `\k<name>`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Echo {
    pub name: TextName,
    pub case: Case,
    pub is_shortest: bool,
    pub action: ActionId,
}

/// The part of an echo's pattern on one side of its `\k<name>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Half {
    Head,
    Tail,
}

impl Half {
    /// Which row of start states is this half's, after those of so many modes.
    pub const fn row(self, echo: EchoId, mode_count: usize) -> usize {
        mode_count + 2 * echo.index() + self as usize
    }
}

/// All is empty if a spec has none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Echoes {
    pub all: Store<Echo>,
    /// Those of each mode in turn, in order of priority.
    pub by_mode: Store<EchoId>,
    /// Where each mode's end in that.
    pub ends: Store<u32>,
    pub gate: Option<ActionId>,
    /// The actions after the gate are copies, for matches that an echo may tie with and come after. This has
    /// the first such echo for each. With any other action, an echo wins a tie.
    pub outranked: Store<EchoId>,
}

impl Echoes {
    #[cfg(feature = "alloc")]
    pub const NONE: Self = Self {
        all: Store::Static(&[]),
        by_mode: Store::Static(&[]),
        ends: Store::Static(&[]),
        gate: None,
        outranked: Store::Static(&[]),
    };

    /// `lists` are those of each mode.
    #[cfg(feature = "alloc")]
    pub fn new(all: Vec<Echo>, lists: &[Vec<EchoId>], gate: ActionId) -> Self {
        let ends = lists.iter().scan(0, |end, list| {
            *end += list.len() as u32;
            Some(*end)
        });
        Self {
            all: all.into_iter().collect(),
            by_mode: lists.concat().into_iter().collect(),
            ends: ends.collect(),
            gate: Some(gate),
            ..Self::NONE
        }
    }

    /// In order of priority.
    #[inline]
    pub fn of(&self, mode: ModeId) -> &[EchoId] {
        let Some(&end) = self.ends.get(mode.index()) else { return &[] };
        let start = self.ends.get(mode.index().wrapping_sub(1)).copied().unwrap_or(0);
        &self.by_mode[start as usize..end as usize]
    }

    /// Whether a match with this action comes before the last of a mode's first `echoes`.
    pub fn outranks(&self, action: ActionId, echoes: &[EchoId]) -> bool {
        let copy = self.gate.and_then(|gate| action.index().checked_sub(gate.index() + 1));
        copy.and_then(|index| self.outranked.get(index)).is_some_and(|first| echoes.contains(first))
    }
}
