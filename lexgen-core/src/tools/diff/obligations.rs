//! What must be true of the rest of an input for a [`guesser`](super::guesser)'s guesses to be right.

use std::collections::BTreeSet;

use crate::automaton::description::{Automaton, Choice, StateId};
use crate::automaton::ids::ClassId;

/// A match that is still in its trailing context.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Promise {
    state: StateId,
    /// How many characters are to come.
    left: usize,
    /// What must apply after them, with no longer match.
    choice: Choice,
}

/// Its methods return `None` once the obligations cannot be met.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Obligations {
    /// States from which no match may end later.
    must_fail: BTreeSet<StateId>,
    /// A state that the next character must not lead on from.
    must_stop: Option<StateId>,
    /// Probes, with the verdicts that they must come to.
    verdicts: BTreeSet<(StateId, bool)>,
    promises: BTreeSet<Promise>,
}

pub(super) fn goes_on(automaton: &Automaton, state: StateId) -> bool {
    automaton.row(state).iter().any(|&next| next != StateId::DEAD)
}

impl Obligations {
    pub fn count(&self) -> usize {
        self.must_fail.len() + self.verdicts.len() + self.promises.len()
    }

    pub fn require(&mut self, probe: StateId, holds: bool) -> Option<()> {
        if probe <= StateId::HOLDS {
            return ((probe == StateId::HOLDS) == holds).then_some(());
        }
        self.verdicts.insert((probe, holds));
        (!self.verdicts.contains(&(probe, !holds))).then_some(())
    }

    /// Requires that no match ends in `state`, or after it.
    pub fn forbid(&mut self, automaton: &Automaton, state: StateId) -> Option<()> {
        self.forbid_later(automaton, state);
        automaton.accepts[state.index()].iter().try_for_each(|it| self.require(it.probe, false))
    }

    pub fn forbid_later(&mut self, automaton: &Automaton, state: StateId) {
        self.must_fail.extend(goes_on(automaton, state).then_some(state));
    }

    /// Requires that the next character leaves no match possible after `state`.
    pub fn stop_after(&mut self, automaton: &Automaton, state: StateId) {
        self.must_stop = goes_on(automaton, state).then_some(state);
    }

    /// Requires that the longest match ends `left` characters after `state`, by this choice.
    pub fn promise(
        &mut self,
        automaton: &Automaton,
        state: StateId,
        left: usize,
        choice: Choice,
    ) -> Option<()> {
        if left > 0 {
            self.promises.insert(Promise { state, left, choice });
            return goes_on(automaton, state).then_some(());
        }
        let choices = &automaton.accepts[state.index()];
        let rank = choices.iter().position(|&it| it == choice)?;
        choices[..rank].iter().try_for_each(|it| self.require(it.probe, false))?;
        self.forbid_later(automaton, state);
        self.require(choice.probe, true)
    }

    /// What is left after a character.
    pub fn after(&self, automaton: &Automaton, class: ClassId) -> Option<Self> {
        let next = |state: StateId| automaton.row(state)[class.index()];
        if self.must_stop.is_some_and(|state| next(state) != StateId::DEAD) {
            return None;
        }
        let mut rest = Self::default();
        for &(probe, holds) in &self.verdicts {
            rest.require(next(probe), holds)?;
        }
        for &state in &self.must_fail {
            rest.forbid(automaton, next(state))?;
        }
        for &Promise { state, left, choice } in &self.promises {
            rest.promise(automaton, next(state), left - 1, choice)?;
        }
        Some(rest)
    }

    pub fn are_met_by_end(&self, automaton: &Automaton) -> bool {
        self.after(automaton, ClassId::END).is_some()
    }
}
