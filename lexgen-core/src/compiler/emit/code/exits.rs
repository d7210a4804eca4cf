//! What a state does with a byte, in the terms that generated code has.

use indexmap::IndexSet;

use crate::automaton::description::{Automaton, Choice, StateId};
use crate::automaton::ids::{ActionId, ClassId, ModeId};
use crate::automaton::plan::effect::Effect;
use crate::automaton::plan::{Meaning, WindowPlan};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Exit {
    /// Takes the character and goes on.
    Take(StateId),
    /// The match ends before it.
    End(ActionId),
    /// The tables must decide.
    Defer,
}

pub(super) struct Exits<'a> {
    pub automaton: &'a Automaton,
    /// By byte.
    classes: Vec<Vec<ClassId>>,
}

impl<'a> Exits<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        Self { automaton, classes: byte_classes(automaton) }
    }

    /// For the first byte of a match.
    pub fn at_start(&self, state: StateId, byte: u8) -> Exit {
        self.common(byte, |class| match self.automaton.row(state)[class.index()] {
            StateId::DEAD => Exit::Defer,
            next => Exit::Take(next),
        })
    }

    /// Whether no character that starts with `byte` leads anywhere.
    pub fn is_dead(&self, state: StateId, byte: u8) -> bool {
        let row = self.automaton.row(state);
        self.classes[usize::from(byte)].iter().all(|class| row[class.index()] == StateId::DEAD)
    }

    /// The mode's `NoMatch` rule, if the fast path can follow it.
    pub fn no_match(&self, mode: ModeId) -> Option<ActionId> {
        self.automaton.extras.quick_no_match(&self.automaton.actions, mode)
    }

    /// What the plan has for a slice that starts with `byte`, unless that is a plain token.
    pub fn effect(&self, plan: &WindowPlan, mode: ModeId, byte: u8) -> Option<Effect> {
        let meaning = plan.first(byte);
        if meaning == Meaning::UNKNOWN {
            return Some(Effect::UNKNOWN);
        }
        let is_plain = meaning.column.index() < self.automaton.kinds.len();
        plan.effects.get(meaning.column, mode).copied().filter(|_| !is_plain)
    }

    /// For a later byte.
    pub fn inside(&self, state: StateId, byte: u8) -> Exit {
        let automaton = self.automaton;
        self.common(byte, |class| match automaton.row(state)[class.index()] {
            StateId::DEAD => automaton.action_before(state, class).map_or(Exit::Defer, Exit::End),
            next if is_continuation(automaton, state, byte, next) => Exit::Defer,
            next => Exit::Take(next),
        })
    }

    /// The action if the input ends in `state`.
    pub fn at_end(&self, state: StateId) -> Option<ActionId> {
        self.automaton.action_before(state, ClassId::END)
    }

    /// The action, if a match ends in `state` whatever follows.
    pub fn ending(&self, state: StateId) -> Option<ActionId> {
        let is_last = || self.automaton.row(state).iter().all(|&it| it == StateId::DEAD);
        match self.automaton.accepts[state.index()][..] {
            [Choice { action, probe: StateId::HOLDS }] if is_last() => Some(action),
            _ => None,
        }
    }

    /// The exit that all the classes of `byte` share.
    fn common(&self, byte: u8, exit: impl Fn(ClassId) -> Exit) -> Exit {
        let mut exits = self.classes[usize::from(byte)].iter().copied().map(exit);
        exits.next().filter(|&first| exits.all(|other| other == first)).unwrap_or(Exit::Defer)
    }
}

/// Whether a match that could end in `state` may go on only past a backslash and a line end. That
/// is rare, and where it may split any token it takes several states for each of the others.
fn is_continuation(automaton: &Automaton, state: StateId, byte: u8, next: StateId) -> bool {
    let accepts = |state: StateId| !automaton.accepts[state.index()].is_empty();
    let after_newline = || automaton.row(next)[automaton.alphabet.class_of(b'\n'.into()).index()];
    byte == b'\\' && accepts(state) && !accepts(next) && after_newline() != StateId::DEAD
}

/// The classes that each byte may stand for. Direct code sees only valid UTF-8, and treats all
/// characters outside ASCII alike or not at all.
fn byte_classes(automaton: &Automaton) -> Vec<Vec<ClassId>> {
    let alphabet = &automaton.alphabet;
    let wide: IndexSet<ClassId> =
        alphabet.ranges().filter(|(range, _)| *range.end() >= 0x80).map(|it| it.1).collect();
    let classes = |byte: u32| match byte {
        0x80.. if alphabet.utf8 => wide.iter().copied().collect(),
        _ => vec![alphabet.class_of(byte)],
    };
    (0..256).map(classes).collect()
}
