//! Finds in one mode the words, blanks, strings and signs that most languages are made of.
//!
//! Any choice of roles is right, since each meaning is then proved against the automaton. A poor
//! choice only leaves more to be scanned.

use alloc::{vec, vec::Vec};

use super::meaning::Verdict;
use super::role;
use crate::runtime::tables::automaton::StateId;
use crate::runtime::tables::ids::ModeId;
use crate::runtime::tables::walker::{Bytes, Walker, bytes_where, has, members};

/// A state that loops on this many bytes reads text, as in a comment or a string.
const TEXT_LOOP: u32 = 96;
/// The longest sign that gets a place in the dictionary.
const LONGEST_SIGN: usize = 4;
const MOST_SIGNS: usize = 256;

/// One mode's view of the automaton.
pub(super) struct Mode<'w> {
    pub walker: &'w Walker<'w>,
    /// Where each byte leads from the start; `None` if that depends on what came before.
    firsts: [Option<StateId>; 128],
}

impl<'w> Mode<'w> {
    pub fn new(walker: &'w Walker<'w>, mode: ModeId) -> Self {
        let first = |byte: usize| {
            let contexts = 0..walker.automaton.context_count() as u8;
            let mut states =
                contexts.map(|it| walker.step(walker.automaton.start(mode, it), byte as u8));
            states.next().filter(|&first| states.all(|other| other == first))
        };
        Self { walker, firsts: core::array::from_fn(first) }
    }

    /// Where a match that starts with `byte` is, if one can and that is certain.
    pub fn first(&self, byte: u8) -> Option<StateId> {
        self.firsts[usize::from(byte)].filter(|&state| state != StateId::DEAD)
    }

    pub fn walk(&self, text: &[u8]) -> Option<StateId> {
        let (&first, rest) = text.split_first()?;
        let state =
            rest.iter().fold(self.first(first)?, |state, &byte| self.walker.step(state, byte));
        (state != StateId::DEAD).then_some(state)
    }

    /// The state that an ordinary name loops in, if it starts with `prefix`.
    pub fn name_after(&self, prefix: &[u8]) -> Option<StateId> {
        let samples: [&[u8]; 2] = [b"zqzqzqzq", b"ZQZQZQZQ"];
        let mut states = samples.into_iter().filter_map(|it| self.walk(&[prefix, it].concat()));
        states.find(|&state| self.walker.between(state, state) != 0)
    }

    /// One verdict for `first` followed by any number of `rest`, if there is one.
    pub fn uniform(&self, first: u8, rest: Bytes, joining: Bytes) -> Option<Verdict> {
        let states = self.walker.closure([self.first(first)?].into(), rest)?;
        Verdict::of_all(self.walker, &states, joining)
    }
}

/// The bytes that play each [`role`]. In a reading, only one of the quotes plays its own.
#[derive(Clone, Copy, Default)]
pub(super) struct Roles {
    pub word: Bytes,
    pub blank: Bytes,
    pub quote: Bytes,
    pub left: Bytes,
    pub right: Bytes,
    pub digit: Bytes,
    pub opener: Bytes,
}

impl Roles {
    pub fn of(&self, byte: u8, quoting: Option<&Quoting>) -> u8 {
        let quote = quoting.map_or(0, |it| 1 << it.quote);
        let roles = [
            (self.word, role::WORD),
            (self.blank, role::BLANK),
            (quote, role::QUOTE),
            (self.left, role::LEFT),
            (self.right, role::RIGHT),
            (self.digit, role::DIGIT),
            (self.opener | self.quote & !quote, role::OPENER),
            (quote | quoting.map_or(0, |it| it.quoted), role::QUOTED),
        ];
        roles.iter().filter(|(set, _)| has(*set, byte)).map(|(_, role)| role).sum()
    }
}

pub(super) struct Commenting {
    pub first: u8,
    pub second: Option<u8>,
    pub ends: Bytes,
    pub wide: bool,
    pub verdict: Verdict,
    /// Whether it is silent, and whatever may prolong it is an opener.
    pub is_droppable: bool,
}

pub(super) struct Quoting {
    pub quote: u8,
    /// The bytes that may stand between two.
    pub quoted: Bytes,
    pub verdict: Verdict,
    pub wide: bool,
}

pub(super) struct Shapes {
    pub roles: Roles,
    /// The state that an ordinary name loops in.
    pub name: Option<StateId>,
    /// At most two.
    pub quotings: Vec<Quoting>,
    pub commenting: Option<Commenting>,
    /// If every run of blanks is skipped, a verdict that says what may prolong one.
    pub skipped_blanks: Option<Verdict>,
    /// The runs of signs that are whole matches.
    pub signs: Vec<Vec<u8>>,
}

impl Shapes {
    pub fn new(mode: &Mode<'_>) -> Self {
        let mut shapes = Self {
            roles: Roles::default(),
            name: None,
            quotings: Vec::new(),
            commenting: None,
            skipped_blanks: None,
            signs: Vec::new(),
        };
        shapes.find_words(mode);
        shapes.find_blanks(mode);
        shapes.find_quotes(mode);
        shapes.find_signs(mode);
        shapes.commenting = shapes.find_comment(mode);
        shapes
    }

    /// NUL pads keys and windows, so it never joins or starts anything.
    fn unclaimed(&self) -> Bytes {
        !(1 | self.roles.word | self.roles.blank | self.roles.quote)
    }

    fn find_words(&mut self, mode: &Mode<'_>) {
        let loops = |state: &StateId| mode.walker.between(*state, *state);
        self.name = mode.name_after(&[]);
        let plain = || bytes_where(|byte| byte.is_ascii_alphanumeric());
        self.roles.word = self.name.as_ref().map_or_else(plain, loops) & !1;
        let starts_number = |byte: u8| {
            byte.is_ascii_digit() && (self.name.is_none() || mode.first(byte) != self.name)
        };
        self.roles.digit = self.roles.word & bytes_where(starts_number);
    }

    fn find_blanks(&mut self, mode: &Mode<'_>) {
        let Some(state) = mode.first(b' ').filter(|_| has(self.unclaimed(), b' ')) else { return };
        let walker = mode.walker;
        let blanks = bytes_where(|byte| mode.first(byte) == Some(state)) & self.unclaimed();
        let loops = blanks & walker.between(state, state);
        let is_silent = walker
            .sure_action(state)
            .is_some_and(|it| walker.automaton.actions[it.index()].is_silent());
        let stays_or_ends = blanks & !loops & !walker.between(state, StateId::DEAD) == 0;
        let verdict = Verdict::of(walker, state, blanks).filter(|_| is_silent && stays_or_ends);
        self.skipped_blanks = verdict.filter(|it| it.exits.ascii & self.roles.word == 0);
        self.roles.blank = if self.skipped_blanks.is_some() { blanks } else { loops };
        self.roles.opener = self.skipped_blanks.map_or(0, |it| it.exits.ascii);
    }

    fn find_quotes(&mut self, mode: &Mode<'_>) {
        let walker = mode.walker;
        for quote in members(self.unclaimed() & !self.roles.opener) {
            let (Some(opened), Some(inside)) = (mode.first(quote), mode.walk(&[quote, b'z']))
            else {
                continue;
            };
            let quoted = walker.between(opened, inside) & walker.between(inside, inside);
            let verdict = Verdict::of(walker, walker.step(inside, quote), 0);
            if let Some(verdict) =
                verdict.filter(|_| quoted.count_ones() >= 64 && !has(quoted, quote))
            {
                let wide =
                    walker.wide_between(opened, inside) && walker.wide_between(inside, inside);
                self.quotings.push(Quoting { quote, quoted, verdict, wide });
                self.roles.quote |= 1 << quote;
            }
            if self.quotings.len() == 2 {
                return;
            }
        }
    }

    fn find_comment(&self, mode: &Mode<'_>) -> Option<Commenting> {
        let walker = mode.walker;
        let comment = |first: u8, second: Option<u8>| {
            let text: Vec<u8> = [first].into_iter().chain(second).collect();
            let state = mode.walk(&text)?;
            let action = walker.sure_action(state)?;
            let ends = !walker.between(state, state);
            let places = members(ends).fold(0u16, |places, byte| places | 1 << (byte % 16));
            let fits = has(ends, b'\n')
                && places.count_ones() == ends.count_ones()
                && !text.iter().chain(&[0]).any(|&byte| has(ends, byte));
            let verdict = Verdict::of(walker, state, !ends).filter(|_| fits)?;
            let is_silent = walker.automaton.actions[action.index()].is_silent();
            let is_droppable = is_silent && verdict.exits.ascii & !self.roles.opener == 0;
            let wide = walker.wide_between(state, state);
            Some(Commenting { first, second, ends, wide, verdict, is_droppable })
        };
        let prolong_blanks = self.skipped_blanks.map_or(0, |it| it.exits.ascii);
        let firsts = members(self.roles.opener & self.unclaimed() & !prolong_blanks);
        let found = firsts.filter_map(|it| comment(it, None).or_else(|| comment(it, Some(it))));
        // Where `#` stands beside `//` or `--`, it is mostly the rarer form.
        found.min_by_key(|comment| comment.second.is_none())
    }

    fn find_signs(&mut self, mode: &Mode<'_>) {
        let walker = mode.walker;
        let is_plain = |state: StateId| Verdict::of(walker, state, 0).is_some();
        let reads_text = |state: StateId| {
            let ordinary = walker.step(state, b'z');
            ordinary != StateId::DEAD
                && walker.between(ordinary, ordinary).count_ones() >= TEXT_LOOP
        };
        let opens_text = |state: StateId| {
            let mut next = members(self.unclaimed()).map(|byte| walker.step(state, byte));
            reads_text(state) || next.any(reads_text)
        };
        let is_opener =
            |byte: u8| mode.first(byte).is_none_or(|it| !is_plain(it) || opens_text(it));
        self.roles.opener |= 1 | bytes_where(is_opener) & self.unclaimed();
        // As a pair of signs, CR LF would join each line's end to a sign such as `:` before it.
        if mode.walk(b"\r\n").is_some() {
            self.roles.opener |= 1 << b'\r' & self.unclaimed();
        }

        let signs = self.unclaimed() & !self.roles.opener;
        let mut pending: Vec<Vec<u8>> = members(signs).map(|byte| vec![byte]).collect();
        let mut done = 0;
        while let Some(text) = pending.get(done).cloned() {
            done += 1;
            let Some(state) = mode.walk(&text) else { continue };
            if text.len() < LONGEST_SIGN && pending.len() < MOST_SIGNS {
                let goes_on = members(signs & !walker.between(state, StateId::DEAD));
                pending.extend(goes_on.map(|byte| [&text[..], &[byte]].concat()));
            }
            if is_plain(state) {
                for pair in text.windows(2) {
                    self.roles.left |= 1 << pair[0];
                    self.roles.right |= 1 << pair[1];
                }
                self.signs.push(text);
            }
        }
    }
}
