//! What a window scanner does in one mode with a slice that is no name, byte by byte.

use indexmap::IndexMap;

use super::exits::{Exit, Exits};
use super::literals::ranges;
use super::steps::Entry;
use crate::automaton::description::StateId;
use crate::automaton::ids::{ActionId, ModeId};
use crate::automaton::plan::WindowPlan;
use crate::automaton::plan::effect::{Effect, Fate};

const LONGEST_SIGN: usize = 3;
/// A sign that more bytes than this can prolong is the start of something longer.
const MOST_PROLONGING: usize = 16;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Arm {
    /// A match of `len` bytes, in the lexer's mode or in one that it hands over to.
    End {
        len: usize,
        found_in: ModeId,
        action: ActionId,
    },
    /// The byte after `len` decides.
    Next {
        len: usize,
        cases: Vec<(Vec<u8>, Arm)>,
        otherwise: Box<Arm>,
    },
    /// `rest` goes on from this entry, after `len` bytes.
    Rest {
        len: usize,
        entry: usize,
    },
    /// `rest` reads the whole match, since it depends on the text before or on a wide character.
    Whole,
    /// A blank, which needs this arm only if skipped text is kept.
    Drop(Box<Arm>),
    /// No pattern matches, and this rule takes over.
    NoMatch(ActionId),
    Defer,
}

impl Arm {
    /// Whether `rest` may be left to do this from the start of the match.
    pub fn may_read_whole(&self) -> bool {
        match self {
            Self::Whole | Self::NoMatch(_) => true,
            Self::Drop(kept) => kept.may_read_whole(),
            Self::End { .. } | Self::Next { .. } | Self::Rest { .. } | Self::Defer => false,
        }
    }
}

pub(super) struct Arms<'a> {
    pub exits: &'a Exits<'a>,
    /// Of `rest`. It starts with one for each mode and context.
    pub entries: Vec<Entry>,
}

impl Arms<'_> {
    /// For a slice that starts with `byte`, in a mode of the `family` that has this plan.
    pub fn first(&mut self, plan: &WindowPlan, family: &[ModeId], mode: ModeId, byte: u8) -> Arm {
        let exits = self.exits;
        let starts = exits.automaton.starts_of(mode);
        let exit = exits.at_start(starts[0], byte);
        let arm = match exit {
            _ if starts.iter().all(|&start| exits.is_dead(start, byte)) => {
                return self.missed(plan, family, mode, byte);
            }
            _ if starts.iter().any(|&start| exits.at_start(start, byte) != exit) => Arm::Whole,
            Exit::Defer => Arm::Defer,
            Exit::Take(state) if self.is_character(byte) => {
                let live: Vec<u8> = (0..=u8::MAX).filter(|&it| !exits.is_dead(state, it)).collect();
                let may_miss = exits.automaton.accepts[state.index()].is_empty()
                    && live.len() <= MOST_PROLONGING
                    && exits.no_match(mode).is_some();
                let own = self.after(mode, state, &[byte]);
                if may_miss {
                    let otherwise = Box::new(self.missed(plan, family, mode, byte));
                    Arm::Next { len: 1, cases: vec![(live, own)], otherwise }
                } else {
                    own
                }
            }
            Exit::Take(_) | Exit::End(_) => Arm::Whole,
        };
        let effect = exits.effect(plan, mode, byte);
        if effect.is_some_and(|it| it.fate == Fate::Dropped && it.stays_in(mode)) {
            return Arm::Drop(Box::new(arm));
        }
        arm
    }

    /// Where no pattern of `mode` matches.
    fn missed(&mut self, plan: &WindowPlan, family: &[ModeId], mode: ModeId, byte: u8) -> Arm {
        let Some(action) = self.exits.no_match(mode) else { return Arm::Defer };
        match self.exits.automaton.heir(mode).filter(|heir| family.contains(heir)) {
            Some(heir) => {
                let arm = self.first(plan, family, heir, byte);
                self.inherited(arm, action)
            }
            None => Arm::NoMatch(action),
        }
    }

    /// An heir's arm, for the mode whose `no_match` rule hands over to it. A token needs no step of its
    /// own for that, and all else is read again after one.
    fn inherited(&self, arm: Arm, no_match: ActionId) -> Arm {
        match arm {
            Arm::End { found_in, action, .. } => {
                let effect = Effect::of(self.exits.automaton.actions[action.index()], found_in);
                if effect.is_some_and(|it| it.fate == Fate::Token) {
                    arm
                } else {
                    Arm::NoMatch(no_match)
                }
            }
            Arm::Next { len, cases, otherwise } => {
                let inherit = |(bytes, arm)| (bytes, self.inherited(arm, no_match));
                let otherwise = Box::new(self.inherited(*otherwise, no_match));
                Arm::Next { len, cases: cases.into_iter().map(inherit).collect(), otherwise }
            }
            Arm::Defer => Arm::Defer,
            Arm::Rest { .. } | Arm::Whole | Arm::Drop(_) | Arm::NoMatch(_) => {
                Arm::NoMatch(no_match)
            }
        }
    }

    /// For a text such as `text`, which has led to `state`.
    fn after(&mut self, mode: ModeId, state: StateId, text: &[u8]) -> Arm {
        let len = text.len();
        let end = |action: ActionId| Arm::End { len, found_in: mode, action };
        if let Some(action) = self.exits.ending(state) {
            return end(action);
        }
        let Some((action, exits)) = self.few_exits(state).filter(|_| len <= LONGEST_SIGN) else {
            return Arm::Rest { len, entry: self.entry_inside(state, text) };
        };
        let case = |(exit, bytes): (Exit, Vec<u8>)| {
            let Exit::Take(next) = exit else { return (bytes, Arm::Defer) };
            let arm = self.after(mode, next, &[text, &bytes[..1]].concat());
            (bytes, arm)
        };
        Arm::Next {
            len,
            cases: exits.into_iter().map(case).collect(),
            otherwise: Box::new(end(action)),
        }
    }

    /// If a match nearly always ends in `state`: its action, and what the few other bytes do.
    fn few_exits(&self, state: StateId) -> Option<(ActionId, IndexMap<Exit, Vec<u8>>)> {
        let action = self.exits.at_end(state)?;
        let mut exits: IndexMap<Exit, Vec<u8>> = IndexMap::new();
        for byte in 0..=u8::MAX {
            let exit = match self.exits.inside(state, byte) {
                Exit::End(own) if own == action => continue,
                Exit::Take(next) if next != state && self.is_character(byte) => Exit::Take(next),
                Exit::Defer => Exit::Defer,
                Exit::Take(_) | Exit::End(_) => return None,
            };
            exits.entry(exit).or_default().push(byte);
        }
        let tests = |(exit, bytes): (&Exit, &Vec<u8>)| match exit {
            Exit::Take(_) => bytes.len(),
            Exit::End(_) | Exit::Defer => ranges(bytes).len(),
        };
        (exits.iter().map(tests).sum::<usize>() <= MOST_PROLONGING).then_some((action, exits))
    }

    fn entry_inside(&mut self, state: StateId, text: &[u8]) -> usize {
        let is_same = |it: &Entry| matches!(it, Entry::Inside { state: own, .. } if *own == state);
        self.entries.iter().position(is_same).unwrap_or_else(|| {
            self.entries.push(Entry::Inside { state, example: text.into() });
            self.entries.len() - 1
        })
    }

    /// Has `rest` read only those of the mode's matches that start with one of `only`.
    pub fn narrow_entries(&mut self, mode: ModeId, only: &[u8]) {
        let count = self.exits.automaton.context_count();
        for entry in &mut self.entries[mode.index() * count..][..count] {
            if let Entry::Start { bytes, .. } = entry {
                *bytes = only.into();
            }
        }
    }

    fn is_character(&self, byte: u8) -> bool {
        byte.is_ascii() || !self.exits.automaton.alphabet.utf8
    }
}
