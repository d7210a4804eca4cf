//! Finds named groups in a match from a small automaton of their own: by the POSIX rules, in linear
//! time, and with no allocator.

use core::ops::Range;

use super::ids::ClassId;
use super::input::utf8::{self, Decoded};
use super::store::Store;

/// These bound the stack that finding groups takes, and the size of a module.
#[cfg(feature = "alloc")]
pub(crate) const MOST_STATES: usize = 1000;
#[cfg(feature = "alloc")]
pub(crate) const MOST_PARTS: usize = 500;

/// No match can follow.
const DEAD: u16 = 0;

/// Some patterns, cut into parts. Each *piece* of a pattern that a part asks about starts in one automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Groups {
    pub(crate) utf8: bool,
    /// Ascending from 0: the first character of each run that has one class, and that class.
    pub(crate) run_starts: Store<u32>,
    pub(crate) run_classes: Store<u16>,
    /// For each class, what assertions can know of such a character. There are at most eight contexts.
    pub(crate) contexts: Store<u8>,
    pub(crate) context_count: usize,
    /// For each piece, its first state after a character of each context.
    pub(crate) starts: Store<u16>,
    /// For each state, its successor on each class.
    pub(crate) next: Store<u16>,
    /// For each state, a bit for each context before which a match ends there.
    pub(crate) accepts: Store<u8>,
    /// Each names only earlier ones. The last is the whole.
    pub(crate) parts: Store<Part>,
}

/// How to find the groups in text that a part is known to match. Parts and pieces go by their index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Part {
    /// There are none.
    Plain,
    /// No rule matches the text.
    Mismatch,
    /// The text is the group with this number.
    Group { number: u16, body: u16 },
    /// Both parts match all of it.
    Both { first: u16, second: u16 },
    /// `then` if the piece `test` matches the text, and else `otherwise`.
    Either { test: u16, then: u16, otherwise: u16 },
    /// `head` takes the longest text that lets `tail` match the rest.
    Sequence { head: u16, head_piece: u16, tail: u16, tail_piece: u16 },
    /// `piece` is repeated, each time on the longest text that lets the rest match. `last` gets the last round.
    Rounds { piece: u16, last: u16 },
}

/// A match of a piece that is under way.
#[derive(Clone, Copy)]
struct Attempt {
    start: usize,
    state: u16,
}

/// The preferred come first. Of those that meet in one state only that one matters, so there is room for all.
struct Attempts<const STATES: usize> {
    all: [Attempt; STATES],
    count: usize,
    /// For each state, how far the text had been read when an attempt last came to it.
    visits: [usize; STATES],
}

impl<const STATES: usize> Attempts<STATES> {
    const NONE: Self =
        Self { all: [Attempt { start: 0, state: DEAD }; STATES], count: 0, visits: [0; STATES] };

    fn insert(&mut self, index: usize, attempt: Attempt) {
        self.all.copy_within(index..self.count, index + 1);
        self.all[index] = attempt;
        self.count += 1;
    }

    /// Has each read a character that ends at `pos`.
    fn step(&mut self, groups: &Groups, class: ClassId, pos: usize) {
        for index in 0..core::mem::take(&mut self.count) {
            let state = groups.step(self.all[index].state, class);
            if state != DEAD && core::mem::replace(&mut self.visits[usize::from(state)], pos) != pos
            {
                self.all[self.count] = Attempt { state, ..self.all[index] };
                self.count += 1;
            }
        }
    }

    /// The index of the first that can end before a character of this class.
    fn first_to_end(&self, groups: &Groups, ahead: ClassId) -> Option<usize> {
        self.all[..self.count].iter().position(|attempt| groups.accepts(attempt.state, ahead))
    }
}

impl Groups {
    /// The spans of the `GROUPS` groups in `text`, if a rule matches it. There are `STATES` states.
    pub fn find<const GROUPS: usize, const STATES: usize>(
        &self,
        text: &[u8],
    ) -> Option<[Option<Range<usize>>; GROUPS]> {
        let mut spans = [const { None }; GROUPS];
        (!self.utf8 || utf8::valid_len(text) == text.len()).then_some(())?;
        self.split::<STATES>(self.whole(), text, 0..text.len(), &mut spans)?;
        Some(spans)
    }

    /// The span of the one group in a match, which is empty if it took no part.
    pub(super) fn find_only<const STATES: usize>(&self, text: &[u8]) -> Range<usize> {
        let mut spans = [None];
        self.split::<STATES>(self.whole(), text, 0..text.len(), &mut spans);
        spans[0].take().unwrap_or_default()
    }

    fn whole(&self) -> u16 {
        self.parts.len() as u16 - 1
    }

    fn split<const STATES: usize>(
        &self,
        part: u16,
        text: &[u8],
        span: Range<usize>,
        spans: &mut [Option<Range<usize>>],
    ) -> Option<()> {
        match self.parts[usize::from(part)] {
            Part::Plain => Some(()),
            Part::Mismatch => None,
            Part::Group { number, body } => {
                spans[usize::from(number)] = Some(span.clone());
                self.split::<STATES>(body, text, span, spans)
            }
            Part::Both { first, second } => {
                self.split::<STATES>(first, text, span.clone(), spans)?;
                self.split::<STATES>(second, text, span, spans)
            }
            Part::Either { test, then, otherwise } => {
                let chosen = if self.matches(test, text, span.clone()) { then } else { otherwise };
                self.split::<STATES>(chosen, text, span, spans)
            }
            Part::Sequence { head, head_piece, tail, tail_piece } => {
                let middle =
                    self.end_of_head::<STATES>(head_piece, tail_piece, text, span.clone())?;
                self.split::<STATES>(head, text, span.start..middle, spans)?;
                self.split::<STATES>(tail, text, middle..span.end, spans)
            }
            Part::Rounds { piece, last } => {
                let start = self.start_of_last_round::<STATES>(piece, text, span.clone())?;
                self.split::<STATES>(last, text, start..span.end, spans)
            }
        }
    }

    fn matches(
        &self,
        piece: u16,
        text: &[u8],
        Range { start: mut pos, end }: Range<usize>,
    ) -> bool {
        let mut state = self.begin(piece, text, pos).state;
        while pos < end && state != DEAD {
            let (class, len) = self.read(text, pos);
            (state, pos) = (self.step(state, class), pos + len);
        }
        self.accepts(state, self.read(text, pos).0)
    }

    /// Tries the tail from each place where the head may end.
    #[inline(never)]
    fn end_of_head<const STATES: usize>(
        &self,
        head: u16,
        tail: u16,
        text: &[u8],
        Range { start: mut pos, end }: Range<usize>,
    ) -> Option<usize> {
        let (mut head, mut tails) = (self.begin(head, text, pos).state, Attempts::<STATES>::NONE);
        loop {
            let (class, len) = self.read(text, pos);
            if self.accepts(head, class) {
                tails.insert(0, self.begin(tail, text, pos));
            }
            if pos >= end {
                return tails.first_to_end(self, class).map(|index| tails.all[index].start);
            }
            (head, pos) = (self.step(head, class), pos + len);
            tails.step(self, class, pos);
        }
    }

    /// A round that goes on is preferred to one that begins where it could have ended.
    #[inline(never)]
    fn start_of_last_round<const STATES: usize>(
        &self,
        piece: u16,
        text: &[u8],
        Range { start: mut pos, end }: Range<usize>,
    ) -> Option<usize> {
        let mut rounds = Attempts::<STATES>::NONE;
        rounds.insert(0, self.begin(piece, text, pos));
        while pos < end {
            let (class, len) = self.read(text, pos);
            pos += len;
            rounds.step(self, class, pos);
            match rounds.first_to_end(self, self.read(text, pos).0) {
                ended if pos >= end => return ended.map(|index| rounds.all[index].start),
                Some(index) => rounds.insert(index + 1, self.begin(piece, text, pos)),
                None => {}
            }
        }
        Some(end)
    }

    fn begin(&self, piece: u16, text: &[u8], start: usize) -> Attempt {
        let before = match start.checked_sub(1).filter(|_| self.context_count > 1) {
            Some(last) if self.utf8 => self.read(text, utf8::char_start(text, last)).0,
            Some(last) => self.read(text, last).0,
            None => ClassId::END,
        };
        let context = usize::from(self.contexts[before.index()]);
        Attempt { start, state: self.starts[usize::from(piece) * self.context_count + context] }
    }

    /// The class of the character at `pos`, and its length. Invalid UTF-8 is read as the lexer does.
    fn read(&self, text: &[u8], pos: usize) -> (ClassId, usize) {
        let (value, len) = match text[pos..] {
            [] => return (ClassId::END, 0),
            [byte, ..] if byte.is_ascii() || !self.utf8 => (byte.into(), 1),
            _ => match utf8::decode(&text[pos..]) {
                Decoded::Char(value, len) => (value, len),
                Decoded::Invalid | Decoded::Short => (char::REPLACEMENT_CHARACTER.into(), 1),
            },
        };
        let run = self.run_starts.partition_point(|&first| first <= value) - 1;
        (ClassId(self.run_classes[run]), len)
    }

    fn step(&self, state: u16, class: ClassId) -> u16 {
        self.next[usize::from(state) * self.contexts.len() + class.index()]
    }

    fn accepts(&self, state: u16, ahead: ClassId) -> bool {
        self.accepts[usize::from(state)] >> self.contexts[ahead.index()] & 1 == 1
    }
}
