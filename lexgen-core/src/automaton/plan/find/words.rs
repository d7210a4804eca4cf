//! Finds a mode's word bytes, and lists the words that are no ordinary names.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use super::verdict::{Followers, Verdict};
use crate::automaton::description::StateId;
use crate::automaton::ids::{ClassId, Outcome};
use crate::automaton::plan::{CASE_BIT, KEY_LEN, LONG_KEY, key_of};
use crate::automaton::walker::{Bytes, States, Walker, has, members};

/// What words are made of. With no bytes, there are none.
#[derive(Clone, Copy, Default)]
pub(super) struct Words {
    pub bytes: Followers,
    /// Whether they are names, and not errors, held text, or text that may hold spaces.
    pub are_names: bool,
    ignores_case: Option<bool>,
}

/// The words that are no ordinary names, by key. With no verdict, one is left to the automaton.
pub(super) type Entries = BTreeMap<u64, Option<Verdict>>;

/// The words that start with one byte.
pub(super) struct WordList {
    /// On those with no entry.
    pub usual: Verdict,
    pub entries: Entries,
}

/// The bytes that are one and the same in a key.
struct Letter {
    in_key: u8,
    classes: Vec<ClassId>,
}

pub(super) struct WordFinder<'w> {
    walker: &'w Walker<'w>,
    bytes: Followers,
    letters: Vec<Letter>,
    /// Of all word bytes.
    classes: Vec<ClassId>,
    /// Kept from one family to the next, since most have the same verdict.
    latest: Option<Ordinary>,
}

/// The states through which every word is an ordinary name, as far as they are known.
struct Ordinary {
    /// On such a name.
    usual: Verdict,
    known: Vec<Option<bool>>,
}

/// The state that an ordinary name loops in, once it has come to `state`.
fn name_after(walker: &Walker<'_>, state: StateId) -> Option<StateId> {
    let samples: [&[u8]; 2] = [b"zqzqzqzq", b"ZQZQZQZQ"];
    let walk = |sample: &[u8]| sample.iter().fold(state, |state, &byte| walker.step(state, byte));
    let is_name = |&end: &StateId| !walker.never_accepts(end) && walker.between(end, end) != 0;
    samples.into_iter().map(walk).find(is_name)
}

/// Whether most keywords may be written in either case, to judge by their second letters. `None` if
/// they do not tell.
fn mostly_ignores_case(walker: &Walker<'_>, start: StateId, name: StateId) -> Option<bool> {
    let mut balance: isize = 0;
    for first in (b'a'..=b'z').chain(b'A'..=b'Z') {
        let state = walker.step(start, first);
        for second in b'a'..=b'z' {
            let next = walker.step(state, second);
            if next != walker.step(state, second ^ CASE_BIT) {
                balance -= 1;
            } else if next != name && next != StateId::DEAD {
                balance += 1;
            }
        }
    }
    (balance != 0).then_some(balance > 0)
}

impl Words {
    /// Of the mode with these start states.
    pub fn of(walker: &Walker<'_>, starts: &States) -> Self {
        let with_name = |&start: &StateId| Some((start, name_after(walker, start)?));
        let Some((start, name)) = starts.iter().find_map(with_name) else { return Self::default() };
        // NUL pads keys, and without its case bit a space would be NUL.
        let ascii: Bytes = walker.between(name, name) & !1;
        let is_text = has(ascii, b' ');
        let automaton = walker.automaton;
        let is_token = automaton.accepts[name.index()].iter().any(|choice| {
            matches!(automaton.actions[choice.action.index()].outcome, Outcome::Token(_))
        });
        Self {
            bytes: Followers { ascii, wide: walker.wide_between(name, name) },
            are_names: is_token && !is_text,
            ignores_case: mostly_ignores_case(walker, start, name).filter(|_| !is_text),
        }
    }

    pub fn ignores_case(self) -> bool {
        self.ignores_case == Some(true)
    }

    /// For a family with these words that takes in a mode with `others`, if both can keep their names.
    pub fn shared_with(self, others: Self) -> Option<Self> {
        if !others.are_names {
            return Some(self);
        }
        let ignores_case = self.ignores_case.or(others.ignores_case);
        let ascii = self.bytes.ascii & others.bytes.ascii;
        let bytes = Followers { ascii, wide: self.bytes.wide && others.bytes.wide };
        let agree = others.ignores_case.is_none_or(|own| Some(own) == ignores_case);
        (self.are_names && agree && ascii != 0).then_some(Self { bytes, ignores_case, ..self })
    }
}

impl<'w> WordFinder<'w> {
    pub fn new(walker: &'w Walker<'w>, words: Words) -> Self {
        let (bytes, ignores_case) = (words.bytes, words.ignores_case());
        let ascii = bytes.ascii;
        let mut alike: BTreeMap<u8, Bytes> = BTreeMap::new();
        for byte in members(ascii) {
            let in_key = if ignores_case { byte & !CASE_BIT } else { byte };
            *alike.entry(in_key).or_default() |= 1 << byte;
        }
        let letter = |(in_key, bytes)| Letter { in_key, classes: walker.classes_of(bytes) };
        let mut classes = walker.classes_of(ascii);
        classes.extend(walker.wide.iter().filter(|_| bytes.wide));
        Self {
            walker,
            bytes,
            letters: alike.into_iter().map(letter).collect(),
            classes,
            latest: None,
        }
    }

    /// The words whose first byte is `first`, and leads to one of `states`. `None` if the odd ones
    /// among them are a pattern and no list, or if listing them takes more than the `visits` left.
    pub fn starting_with(
        &mut self,
        first: u8,
        states: States,
        visits: &mut usize,
    ) -> Option<WordList> {
        // A name's kind may go by its first byte, as with `_a`, `$a` and `A`.
        let name = name_after(self.walker, *states.first()?)?;
        let usual = Verdict::of(self.walker, name, self.bytes)?;
        let mut ordinary = self.latest.take().filter(|it| it.usual == usual).unwrap_or_else(|| {
            Ordinary { usual, known: vec![None; self.walker.automaton.state_count()] }
        });
        // No entry holds a byte outside ASCII.
        let entries = if first.is_ascii() {
            self.list(&mut ordinary, first, states, visits)
        } else {
            states.iter().all(|&state| self.is_ordinary(&mut ordinary, state, 0)).then(Entries::new)
        };
        self.latest = Some(ordinary);
        Some(WordList { usual, entries: entries? })
    }

    fn list(
        &self,
        ordinary: &mut Ordinary,
        first: u8,
        states: States,
        visits: &mut usize,
    ) -> Option<Entries> {
        let usual = ordinary.usual;
        let mut entries = Entries::new();
        let mut pending = vec![(vec![first], states)];
        while let Some((text, states)) = pending.pop() {
            *visits = visits.checked_sub(1)?;
            let mut is_odd_after = |classes: &[ClassId]| {
                let rows = states.iter().map(|&state| self.walker.automaton.row(state));
                let mut nexts = rows.flat_map(|row| classes.iter().map(|it| row[it.index()]));
                !nexts.all(|next| self.is_ordinary(ordinary, next, 0))
            };
            if text.len() == KEY_LEN {
                if is_odd_after(&self.classes) {
                    entries.insert(key_of(&text) & LONG_KEY, None);
                }
            } else if self.bytes.wide && is_odd_after(&self.walker.wide) {
                return None;
            } else {
                for letter in self.letters.iter().filter(|it| is_odd_after(&it.classes)) {
                    let next = self.walker.successors(&states, &letter.classes);
                    if next == states || next.contains(&StateId::DEAD) {
                        return None;
                    }
                    pending.push(([&text[..], &[letter.in_key]].concat(), next));
                }
            }
            let verdict = Verdict::of_all(self.walker, &states, self.bytes);
            if !verdict.is_some_and(|own| usual.covers(own)) {
                entries.insert(key_of(&text), verdict);
            }
        }
        Some(entries)
    }

    /// It errs toward false, which only costs entries.
    fn is_ordinary(&self, ordinary: &mut Ordinary, state: StateId, depth: usize) -> bool {
        const DEEPEST: usize = 40;
        if let Some(known) = ordinary.known[state.index()] {
            return known;
        }
        ordinary.known[state.index()] = Some(false);
        let row = self.walker.automaton.row(state);
        let mut nexts = self.classes.iter().map(|class| row[class.index()]);
        let answer = depth < DEEPEST
            && Verdict::of(self.walker, state, self.bytes)
                .is_some_and(|it| ordinary.usual.covers(it))
            && nexts.all(|next| next == state || self.is_ordinary(ordinary, next, depth + 1));
        ordinary.known[state.index()] = Some(answer);
        answer
    }
}
