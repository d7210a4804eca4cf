//! Finds a token's named groups from a generated module's own small automaton: by the POSIX rules,
//! in linear time, and with no allocator.

use core::ops::Range;

use crate::automaton::input::utf8::{self, Decoded};

/// No match can follow.
const DEAD: u16 = 0;

/// One kind's rules, cut into parts. Each part's pattern is a state of one automaton.
#[allow(missing_docs)]
pub struct Groups {
    pub utf8: bool,
    /// Ascending from 0: the first character of each run that has one class, and that class.
    pub run_starts: &'static [u32],
    pub run_classes: &'static [u16],
    pub class_count: usize,
    /// For each state, its successor on each class.
    pub next: &'static [u16],
    pub accepts: &'static [bool],
    /// The last is the whole.
    pub parts: &'static [Part],
}

/// How to find the groups in text that a part is known to match. Other parts go by their index.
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
    /// `then` if the state `test` matches the text, and else `otherwise`.
    Either { test: u16, then: u16, otherwise: u16 },
    /// `head` takes the longest text that lets `tail` match the rest.
    Sequence { head: u16, head_state: u16, tail: u16, tail_state: u16 },
}

/// A match of a sequence's tail that is under way.
#[derive(Clone, Copy)]
struct Attempt {
    start: usize,
    state: u16,
}

impl Groups {
    /// The spans of the `GROUPS` groups in `text`, if a rule matches it. There are `STATES` states.
    pub fn find<const GROUPS: usize, const STATES: usize>(
        &self,
        text: &[u8],
    ) -> Option<[Option<Range<usize>>; GROUPS]> {
        let mut spans = [const { None }; GROUPS];
        self.split::<STATES>(self.parts.len() as u16 - 1, text, 0..text.len(), &mut spans)?;
        Some(spans)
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
                let chosen =
                    if self.matches(test, &text[span.clone()])? { then } else { otherwise };
                self.split::<STATES>(chosen, text, span, spans)
            }
            Part::Sequence { head, head_state, tail, tail_state } => {
                let head_len =
                    self.longest_head::<STATES>(head_state, tail_state, &text[span.clone()])?;
                let middle = span.start + head_len;
                self.split::<STATES>(head, text, span.start..middle, spans)?;
                self.split::<STATES>(tail, text, middle..span.end, spans)
            }
        }
    }

    /// `None` if the text is not valid UTF-8.
    fn matches(&self, mut state: u16, mut text: &[u8]) -> Option<bool> {
        while !text.is_empty() && state != DEAD {
            state = self.step(state, self.take_class(&mut text)?);
        }
        Some(self.accepts[usize::from(state)])
    }

    /// Tries the tail from each place where the head may end. Of attempts that meet in one state
    /// only the latest matters, so there are never more than `STATES`.
    #[inline(never)]
    fn longest_head<const STATES: usize>(
        &self,
        mut head: u16,
        tail: u16,
        text: &[u8],
    ) -> Option<usize> {
        let mut attempts = [Attempt { start: 0, state: DEAD }; STATES];
        let mut count = 0;
        // For each state, how far the text had been read when an attempt last came to it.
        let mut visits = [0; STATES];
        let mut rest = text;
        loop {
            if self.accepts[usize::from(head)] {
                attempts[count] = Attempt { start: text.len() - rest.len(), state: tail };
                count += 1;
            }
            if rest.is_empty() {
                let has_matched = |attempt: &&Attempt| self.accepts[usize::from(attempt.state)];
                return attempts[..count].iter().rfind(has_matched).map(|attempt| attempt.start);
            }
            let class = self.take_class(&mut rest)?;
            let pos = text.len() - rest.len();
            head = self.step(head, class);
            for attempt in attempts[..count].iter_mut().rev() {
                let state = self.step(attempt.state, class);
                let is_first = core::mem::replace(&mut visits[usize::from(state)], pos) != pos;
                attempt.state = if is_first { state } else { DEAD };
            }
            count = drop_dead(&mut attempts[..count]);
        }
    }

    fn take_class(&self, text: &mut &[u8]) -> Option<u16> {
        let (value, len) = match utf8::decode(text) {
            _ if !self.utf8 => (text[0].into(), 1),
            Decoded::Char(value, len) => (value, len),
            Decoded::Invalid | Decoded::Short => return None,
        };
        *text = &text[len..];
        Some(self.run_classes[self.run_starts.partition_point(|&first| first <= value) - 1])
    }

    fn step(&self, state: u16, class: u16) -> u16 {
        self.next[usize::from(state) * self.class_count + usize::from(class)]
    }
}

/// Moves the attempts that are alive to the front, in order, and returns their number.
fn drop_dead(attempts: &mut [Attempt]) -> usize {
    let mut count = 0;
    for index in 0..attempts.len() {
        if attempts[index].state != DEAD {
            attempts[count] = attempts[index];
            count += 1;
        }
    }
    count
}
