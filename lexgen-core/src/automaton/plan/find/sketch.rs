//! What each slice is in one mode, when text is cut as its family cuts it.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use super::blanks::Dropping;
use super::families::{Family, Member};
use super::hash::MOST_KEYWORDS;
use super::verdict::{Followers, Verdict};
use super::words::{WordFinder, WordList};
use crate::automaton::ids::{ClassId, ModeId};
use crate::automaton::plan::effect::{Effect, Fate, Step};
use crate::automaton::plan::key_of;
use crate::automaton::walker::{Bytes, States, Walker, has, members};

/// Stands for every byte outside ASCII.
pub(super) const WIDE: u8 = 0x80;
/// More signs of two bytes with one first byte are a pattern, such as the start of a comment.
const MOST_PAIRS: usize = 8;

/// A slice has this effect, unless one of `unless` follows.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub effect: Effect,
    pub unless: Followers,
}

/// Where it has no reading, the automaton decides.
pub(super) struct Sketch {
    pub mode: ModeId,
    /// Of the runs that have no entry, by their first byte, up to [`WIDE`].
    pub runs: Vec<Option<Reading>>,
    /// Of each byte alone. If it makes runs, that holds only where the run ends.
    pub alone: Vec<Option<Reading>>,
    /// Of keywords and of signs of two bytes, by key.
    pub entries: BTreeMap<u64, Option<Reading>>,
}

impl Family {
    /// The bytes of the runs that `first` starts.
    pub fn run_of(&self, first: u8) -> Followers {
        let blanks = Followers { ascii: self.blanks.bytes, wide: false };
        [self.words.bytes, blanks].into_iter().find(|run| run.contains(first)).unwrap_or_default()
    }

    /// The bytes that are in no run. NUL pads a window, and is left out.
    fn signs(&self) -> Bytes {
        !(self.words.bytes.ascii | self.blanks.bytes | 1)
    }

    fn reading(&self, walker: &Walker<'_>, mode: ModeId, verdict: Verdict) -> Option<Reading> {
        let effect = Effect::of(walker.automaton.actions[verdict.action.index()], mode)?;
        Some(Reading { effect: effect.among(&self.modes), unless: verdict.unless })
    }
}

impl Sketch {
    /// By the mode's own rules. Listing its keywords uses up some of the `visits`.
    pub fn new(walker: &Walker<'_>, family: &Family, member: &Member, visits: &mut usize) -> Self {
        let blank = vec![None; usize::from(WIDE) + 1];
        let mut sketch =
            Self { mode: member.id, runs: blank.clone(), alone: blank, entries: BTreeMap::new() };
        sketch.add_words(walker, family, &member.starts, visits);
        let read = |states: &States, joining: Followers| {
            family.reading(walker, member.id, Verdict::of_all(walker, states, joining)?)
        };
        for first in 0..WIDE {
            let after = walker.after(&member.starts, first);
            let index = usize::from(first);
            sketch.alone[index] = read(&after, family.run_of(first));
            if has(family.blanks.bytes, first) {
                let states = walker.closure(after, &walker.classes_of(family.blanks.bytes));
                sketch.runs[index] = states.and_then(|it| read(&it, family.run_of(first)));
            } else if !has(family.signs(), first) {
                continue;
            } else if member.blanks.dropping == Dropping::Always && has(member.blanks.bytes, first)
            {
                let effect = Effect::new(Fate::Dropped, 0, Step::stay(member.id));
                sketch.alone[index] = Some(Reading { effect, unless: Followers::default() });
            } else {
                let pair = |second: u8| {
                    let reading = read(&walker.after(&after, second), Followers::default())?;
                    let is_token = reading.effect.fate == Fate::Token;
                    is_token.then_some((key_of(&[first, second]), Some(reading)))
                };
                let pairs: Vec<_> = members(family.signs()).filter_map(pair).collect();
                if pairs.len() <= MOST_PAIRS {
                    sketch.entries.extend(pairs);
                }
            }
        }
        sketch
    }

    fn add_words(
        &mut self,
        walker: &Walker<'_>,
        family: &Family,
        starts: &States,
        visits: &mut usize,
    ) {
        let mut finder = WordFinder::new(walker, family.words);
        let (mode, bytes) = (self.mode, family.words.bytes);
        let read = |verdict: Verdict| family.reading(walker, mode, verdict);
        for first in members(bytes.ascii).chain(bytes.wide.then_some(WIDE)) {
            // A list of words takes about a visit for each state. A pattern may take any number.
            let allowance = (*visits).min(64 + 2 * walker.automaton.state_count());
            let mut left = allowance;
            let list = finder.starting_with(first, walker.after(starts, first), &mut left);
            *visits -= allowance - left;
            let has_room = |it: &WordList| self.entries.len() + it.entries.len() <= MOST_KEYWORDS;
            let Some(WordList { usual, entries }) = list.filter(has_room) else { continue };
            self.runs[usize::from(first)] = read(usual);
            for (key, verdict) in entries {
                self.entries.insert(key, verdict.and_then(read));
            }
        }
    }

    /// Takes the heir's reading of each slice in which no match of the mode's own ends. It holds
    /// unless such a match may go on past the slice.
    pub fn inherit(&mut self, walker: &Walker<'_>, family: &Family, member: &Member, heir: &Self) {
        let missed = |states: &States| {
            let is_missed = states.iter().all(|&state| walker.never_accepts(state));
            is_missed.then(|| Followers::prolonging(walker, states))
        };
        let spoilt = |reading: Option<Reading>, more: Followers| {
            reading.map(|it| Reading { unless: it.unless.union(more), ..it })
        };
        for first in 0..=WIDE {
            let index = usize::from(first);
            let after = walker.after(&member.starts, first);
            let Some(prolonging) = missed(&after) else { continue };
            self.alone[index] = spoilt(heir.alone[index], prolonging);

            let run = family.run_of(first);
            let mut classes: Vec<ClassId> = walker.classes_of(run.ascii);
            classes.extend(walker.wide.iter().filter(|_| run.wide));
            let past_run = walker.closure(after.clone(), &classes).and_then(|it| missed(&it));
            let Some(past_run) = past_run else { continue };
            self.runs[index] = spoilt(heir.runs[index], past_run);
            for (&key, &reading) in &heir.entries {
                let [head, second, ..] = key.to_le_bytes();
                if head != first {
                    continue;
                } else if !has(family.signs(), first) {
                    self.entries.insert(key, spoilt(reading, past_run));
                } else if let Some(past_pair) = missed(&walker.after(&after, second)) {
                    self.entries.insert(key, spoilt(reading, past_pair));
                }
            }
        }
    }
}
