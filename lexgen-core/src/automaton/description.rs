//! The automaton apart from any engine: what the compiler makes and a `.lxt` file holds.

use alloc::{string::String, vec::Vec};
use core::ops::RangeInclusive;

#[cfg(feature = "build")]
use super::echoes::{EchoId, Half};
use super::extras::Extras;
#[cfg(feature = "build")]
use super::ids::StartId;
use super::ids::{Action, ActionId, ClassId, ModeId, Outcome, Then};
use crate::automaton::input::utf8::MAX_CHAR_LEN;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StateId(pub u32);

impl StateId {
    /// No match can follow. In a probe: the lookahead fails.
    pub const DEAD: Self = Self(0);
    /// In a probe: the lookahead holds, whatever follows.
    pub const HOLDS: Self = Self(1);

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// An action that applies if `probe`, run over the text after the match, reaches `HOLDS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Choice {
    pub action: ActionId,
    pub probe: StateId,
}

/// A partition of the characters (or bytes) into classes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Alphabet {
    pub utf8: bool,
    /// Counts `ClassId::END` and `ClassId::INVALID` too.
    pub class_count: usize,
    /// Ascending from 0: each class holds from its value up to the next entry's.
    pub runs: Vec<(u32, ClassId)>,
}

impl Alphabet {
    /// The classes below this number stand for no character.
    pub const FIRST_CLASS: usize = 2;

    pub fn last_value(&self) -> u32 {
        if self.utf8 { char::MAX.into() } else { u8::MAX.into() }
    }

    pub fn class_of(&self, value: u32) -> ClassId {
        self.runs[self.runs.partition_point(|&(first, _)| first <= value) - 1].1
    }

    pub fn ranges(&self) -> impl Iterator<Item = (RangeInclusive<u32>, ClassId)> {
        let lasts = self.runs.iter().skip(1).map(|&(next, _)| next - 1).chain([self.last_value()]);
        self.runs.iter().zip(lasts).map(|(&(first, class), last)| (first..=last, class))
    }

    pub fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.class_count as u16).map(ClassId)
    }
}

/// A spec's `called`. The numbers count `texts` from 1, with 0 for none. With no name, all is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct GivenNames {
    pub texts: Vec<String>,
    pub by_action: Vec<u16>,
    pub by_mode: Vec<u16>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Automaton {
    pub name: String,
    pub kinds: Vec<String>,
    pub modes: Vec<String>,
    pub messages: Vec<String>,
    pub actions: Vec<Action>,
    pub alphabet: Alphabet,
    /// For each class, what assertions can know about the position that follows it.
    pub contexts: Vec<u8>,
    /// The start state for each mode and context.
    pub starts: Vec<StateId>,
    /// For each state, its successor on each class.
    pub next: Vec<StateId>,
    /// For each state, what matches there: the first choice that applies.
    pub accepts: Vec<Vec<Choice>>,
    pub extras: Extras,
    pub everyday: GivenNames,
    /// Beside `starts`: the probe that holds where a run of `Other` text ends, since a rule matches
    /// or the valid text is over. Empty if no mode has such a rule.
    pub other_stops: Vec<StateId>,
    /// Empty if there are no [echoes](super::echoes). Else as `starts` but with no gates, and then the same
    /// for each half of each echo.
    pub echo_starts: Vec<StateId>,
}

impl Automaton {
    pub fn context_count(&self) -> usize {
        self.starts.len() / self.modes.len()
    }

    /// One for each context.
    pub fn starts_of(&self, mode: ModeId) -> &[StateId] {
        &self.starts[mode.index() * self.context_count()..][..self.context_count()]
    }

    /// As `starts`, but with no gates.
    #[cfg(feature = "build")]
    pub fn ungated_starts(&self) -> &[StateId] {
        self.echo_starts.get(..self.starts.len()).unwrap_or(&self.starts)
    }

    /// One for each context.
    #[cfg(feature = "build")]
    pub fn half_starts(&self, echo: EchoId, half: Half) -> &[StateId] {
        let count = self.context_count();
        &self.echo_starts[half.row(echo, self.modes.len()) * count..][..count]
    }

    /// The mode that this one silently hands over to, wherever none of its patterns matches.
    pub fn heir(&self, mode: ModeId) -> Option<ModeId> {
        match self.actions[self.extras.quick_no_match(&self.actions, mode)?.index()] {
            Action { outcome: Outcome::Skip(_), then: Then::Switch(heir) } => Some(ModeId(heir)),
            _ => None,
        }
    }

    #[cfg(feature = "build")]
    pub fn start(&self, mode: ModeId, context: u8) -> StateId {
        self.starts[StartId::new(mode, context, self.context_count()).index()]
    }

    #[cfg(feature = "compiler")]
    pub fn other_stop(&self, mode: ModeId, context: u8) -> StateId {
        self.other_stops[StartId::new(mode, context, self.context_count()).index()]
    }

    /// What a byte of invalid UTF-8 is read as. Under `Bytes` there is none.
    pub fn invalid_class(&self) -> ClassId {
        match self.alphabet.utf8 {
            true => self.alphabet.class_of(char::REPLACEMENT_CHARACTER.into()),
            false => ClassId::INVALID,
        }
    }

    /// As `Tables::spells_out_mark`.
    #[cfg(feature = "compiler")]
    pub fn spells_out_mark(&self, mode: ModeId) -> bool {
        let start = self.row(self.start(mode, self.contexts[ClassId::END.index()]));
        let state_after = |c: char| start[self.alphabet.class_of(c.into()).index()];
        crate::automaton::input::mark::is_spelled_out(state_after)
    }

    pub fn state_count(&self) -> usize {
        self.accepts.len()
    }

    /// The states that read tokens, nearest first, with their distances from a start state.
    pub fn by_depth(&self) -> Vec<(StateId, usize)> {
        let mut seen = alloc::vec![false; self.state_count()];
        seen[StateId::DEAD.index()] = true;
        let mut order = Vec::new();
        let starts = [&self.starts[..], &self.echo_starts].concat();
        let mut targets = starts.as_slice();
        let mut depth = 0;
        for done in 0.. {
            for &target in targets {
                if !core::mem::replace(&mut seen[target.index()], true) {
                    order.push((target, depth));
                }
            }
            let Some(&(state, distance)) = order.get(done) else { break };
            targets = self.row(state);
            depth = distance + 1;
        }
        order
    }

    /// How many bytes a scan may read in vain before the linear-time guard takes note. Any constant
    /// keeps time linear. This one leaves alone most scans that ran in no loop.
    pub fn backtrack_limit(&self) -> usize {
        self.by_depth().last().map_or(0, |&(_, depth)| depth) + 2 * MAX_CHAR_LEN
    }

    /// The action for a token that ends in `state` before a character of class `ahead`, if that
    /// character is enough to tell that there is one.
    pub fn action_before(&self, state: StateId, ahead: ClassId) -> Option<ActionId> {
        let verdicts = self.accepts[state.index()]
            .iter()
            .map(|it| (it.action, self.row(it.probe)[ahead.index()]));
        let (action, verdict) =
            verdicts.into_iter().find(|&(_, verdict)| verdict != StateId::DEAD)?;
        (verdict == StateId::HOLDS).then_some(action)
    }

    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.next[state.index() * self.alphabet.class_count..][..self.alphabet.class_count]
    }
}
