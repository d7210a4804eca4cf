//! The automaton as runs and plans see it: over ASCII bytes, with all else taken together.

use alloc::{collections::BTreeSet, vec::Vec};

use crate::automaton::description::{Automaton, Choice, StateId};
use crate::automaton::ids::{ActionId, ClassId};

/// A set of ASCII bytes, with a bit for each.
pub(super) type Bytes = u128;

pub(super) type States = BTreeSet<StateId>;

pub(super) fn bytes_where(test: impl Fn(u8) -> bool) -> Bytes {
    (0..0x80).filter(|&byte| test(byte)).fold(0, |set, byte| set | 1 << byte)
}

pub(super) fn has(set: Bytes, byte: u8) -> bool {
    set >> byte & 1 == 1
}

pub(super) fn members(mut set: Bytes) -> impl Iterator<Item = u8> + Clone {
    core::iter::from_fn(move || {
        let byte = (set != 0).then(|| set.trailing_zeros() as u8)?;
        set &= set - 1;
        Some(byte)
    })
}

pub(crate) struct Walker<'a> {
    pub(super) automaton: &'a Automaton,
    pub(super) classes: [ClassId; 128],
    /// The classes of the characters outside ASCII.
    pub(super) wide: Vec<ClassId>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(automaton: &'a Automaton) -> Self {
        let alphabet = &automaton.alphabet;
        let wide = alphabet.ranges().filter(|(range, _)| *range.end() >= 0x80);
        let mut wide: Vec<ClassId> = wide.map(|(_, class)| class).collect();
        wide.sort_unstable();
        wide.dedup();
        Self {
            automaton,
            classes: core::array::from_fn(|byte| alphabet.class_of(byte as u32)),
            wide,
        }
    }

    pub(super) fn step(&self, state: StateId, byte: u8) -> StateId {
        self.automaton.row(state)[self.classes[usize::from(byte)].index()]
    }

    /// The classes of these bytes, each once.
    pub(super) fn classes_of(&self, bytes: Bytes) -> Vec<ClassId> {
        let classes = members(bytes).map(|byte| self.classes[usize::from(byte)]);
        classes.collect::<BTreeSet<ClassId>>().into_iter().collect()
    }

    /// Where one of `classes` leads from any of `states`.
    pub(super) fn successors(&self, states: &States, classes: &[ClassId]) -> States {
        let rows = states.iter().map(|&state| self.automaton.row(state));
        rows.flat_map(|row| classes.iter().map(|class| row[class.index()])).collect()
    }

    /// Where a character that starts with `byte` leads from any of `states`.
    pub(super) fn after(&self, states: &States, byte: u8) -> States {
        let class = self.classes.get(usize::from(byte));
        self.successors(states, class.map_or(&self.wide[..], core::slice::from_ref))
    }

    /// Where any number of `classes` lead from any of `states`, unless that is to many places.
    pub(super) fn closure(&self, mut states: States, classes: &[ClassId]) -> Option<States> {
        const MOST_STATES: usize = 64;
        let mut latest = states.clone();
        while !latest.is_empty() {
            latest = self.successors(&latest, classes);
            latest.retain(|&state| states.insert(state));
            if states.len() > MOST_STATES {
                return None;
            }
        }
        Some(states)
    }

    /// The bytes that take `from` to `to`.
    pub(super) fn between(&self, from: StateId, to: StateId) -> Bytes {
        let row = self.automaton.row(from);
        bytes_where(|byte| row[self.classes[usize::from(byte)].index()] == to)
    }

    /// Whether every character outside ASCII takes `from` to `to`.
    pub(super) fn wide_between(&self, from: StateId, to: StateId) -> bool {
        self.wide.iter().all(|class| self.automaton.row(from)[class.index()] == to)
    }

    /// The action of a state that accepts whatever follows.
    pub(super) fn sure_action(&self, state: StateId) -> Option<ActionId> {
        match self.automaton.accepts[state.index()][..] {
            [Choice { action, probe: StateId::HOLDS }, ..] => Some(action),
            _ => None,
        }
    }

    pub(super) fn never_accepts(&self, state: StateId) -> bool {
        self.automaton.accepts[state.index()].is_empty()
    }
}
