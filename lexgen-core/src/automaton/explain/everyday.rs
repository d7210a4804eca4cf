//! The words that a spec's `called` gives to kinds and modes, for messages to end users.

use alloc::{sync::Arc, vec, vec::Vec};
use core::num::NonZeroU16;

use crate::automaton::description::{Automaton, GivenNames, StateId};
use crate::automaton::ids::{ActionId, ModeId, Outcome};
use crate::automaton::store::{Joined, Store, Texts};

/// One of a spec's everyday names, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NameId(NonZeroU16);

impl NameId {
    /// As files and modules store it, where 0 is none.
    pub fn from_number(number: u16) -> Option<Self> {
        NonZeroU16::new(number).map(Self)
    }

    pub fn number(id: Option<Self>) -> u16 {
        id.map_or(0, |id| id.0.get())
    }

    pub fn index(self) -> usize {
        usize::from(self.0.get() - 1)
    }
}

/// As [`GivenNames`], laid out.
#[derive(Clone)]
pub(crate) struct EverydayNames {
    pub texts: Texts,
    pub by_action: Store<u16>,
    pub by_mode: Store<u16>,
    /// The name that every match within reach of the state has. Errors do not count.
    pub by_state: Store<u16>,
}

impl EverydayNames {
    pub const NONE: Self = Self {
        texts: Texts::Static(Joined("", &[])),
        by_action: Store::Static(&[]),
        by_mode: Store::Static(&[]),
        by_state: Store::Static(&[]),
    };

    pub fn lay_out(automaton: &Automaton) -> Self {
        let GivenNames { texts, by_action, by_mode } = &automaton.everyday;
        if texts.is_empty() {
            return Self::NONE;
        }
        Self {
            texts: Texts::Owned(texts.iter().cloned().map(Arc::new).collect()),
            by_action: by_action.iter().copied().collect(),
            by_mode: by_mode.iter().copied().collect(),
            by_state: names_by_state(automaton)
                .into_iter()
                .map(Option::unwrap_or_default)
                .collect(),
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.texts.len() == 0
    }

    pub fn of_action(&self, action: ActionId) -> Option<NameId> {
        NameId::from_number(*self.by_action.get(action.index())?)
    }

    pub fn of_mode(&self, mode: ModeId) -> Option<NameId> {
        NameId::from_number(*self.by_mode.get(mode.index())?)
    }

    pub fn text(&self, name: NameId) -> &str {
        self.texts.get(name.index()).unwrap_or_default()
    }
}

/// `None` where no match is within reach, and 0 where the matches have different names or none. A
/// state's entry changes at most twice, so this takes linear time.
fn names_by_state(automaton: &Automaton) -> Vec<Option<u16>> {
    let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); automaton.state_count()];
    let mut pending: Vec<(StateId, u16)> = Vec::new();
    for (state, _) in automaton.by_depth() {
        for next in automaton.row(state).iter().filter(|&&next| next != StateId::DEAD) {
            if sources[next.index()].last() != Some(&state) {
                sources[next.index()].push(state);
            }
        }
        for action in automaton.accepts[state.index()].iter().map(|it| it.action.index()) {
            if !matches!(automaton.actions[action].outcome, Outcome::Error(_)) {
                pending.push((state, automaton.everyday.by_action[action]));
            }
        }
    }
    let mut names = vec![None; automaton.state_count()];
    while let Some((state, name)) = pending.pop() {
        let known = names[state.index()];
        let joined = if known.is_none_or(|known| known == name) { name } else { 0 };
        if known != Some(joined) {
            names[state.index()] = Some(joined);
            pending.extend(sources[state.index()].iter().map(|&source| (source, joined)));
        }
    }
    names
}
