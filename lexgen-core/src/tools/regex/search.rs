//! Runs of the lazy DFA over a stretch of text. Assertions see the text beyond the stretch.

use std::ops::Range;

use super::lazy::{Lazy, State};
use crate::automaton::input::meter::count_read;
use crate::compiler::syntax::Expr;
use crate::compiler::term::Direction::{Backward, Forward};
use crate::runtime::engine::guard::memo::Memo;

/// A path that is read in vain for no more than this many bytes is not worth remembering.
const SHORT_PATH: usize = 64;

/// A set of offsets.
pub(super) struct Offsets {
    first: usize,
    words: Vec<u64>,
}

impl Offsets {
    #[inline]
    pub fn contains(&self, offset: usize) -> bool {
        self.words[(offset - self.first) / 64] >> ((offset - self.first) % 64) & 1 == 1
    }

    pub fn first_from(&self, offset: usize) -> Option<usize> {
        let (word, bit) = ((offset - self.first) / 64, (offset - self.first) % 64);
        let mut words = self.words.iter().enumerate().skip(word);
        words.find_map(|(index, &bits)| {
            let bits = if index == word { bits >> bit << bit } else { bits };
            (bits != 0).then(|| self.first + 64 * index + bits.trailing_zeros() as usize)
        })
    }
}

/// A point on a path through the DFA.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub state: State,
    pub pos: usize,
}

/// Whether the paths through some points come to a match, which keeps a series of searches linear.
/// It holds for one generation of the cache.
pub(super) struct Outcomes {
    memo: Memo<State, bool>,
    generation: usize,
    /// What to add to an index into the text, to get an offset that lasts.
    base: usize,
}

impl Outcomes {
    pub fn new() -> Self {
        Self { memo: Memo::new(), generation: 0, base: 0 }
    }

    /// The text now starts at this offset.
    pub fn slide_to(&mut self, base: usize) {
        if base < self.base {
            // A stream's offsets have wrapped.
            self.memo = Memo::new();
        }
        self.memo.forget_before(base);
        self.base = base;
    }

    /// The outcome of the path that has just stepped from `from` to `at`, if that is known.
    #[inline]
    pub fn get(&self, lazy: &Lazy, from: usize, at: Point) -> Option<bool> {
        let pos = self.base.checked_add(at.pos)?;
        let is_key =
            self.memo.reaches_row(self.base + from, pos) && self.generation == lazy.generation;
        is_key.then(|| self.memo.get(at.state, pos)).flatten()
    }

    /// Reads a path again to record it, as far as `until`. The cache must still hold all of it.
    pub fn record(
        &mut self,
        lazy: &mut Lazy,
        text: &[u8],
        mut at: Point,
        until: usize,
        outcome: bool,
    ) {
        if until - at.pos <= SHORT_PATH || self.base.checked_add(until).is_none() {
            return;
        }
        if !self.memo.reaches_row(self.base + at.pos, self.base + until - 1) {
            return;
        }
        if self.generation != lazy.generation {
            self.memo = Memo::new();
            self.generation = lazy.generation;
        }
        loop {
            let from = at.pos;
            let (class, len) = lazy.read(text, from, Forward);
            if from + len >= until {
                return;
            }
            at = Point { state: lazy.next(at.state, class), pos: from + len };
            if self.memo.reaches_row(self.base + from, self.base + at.pos) {
                self.memo.insert(at.state, self.base + at.pos, outcome);
            }
        }
    }
}

impl Lazy {
    /// Whether `expr` matches exactly `text[span]`.
    pub fn matches(&mut self, expr: &Expr, text: &[u8], span: Range<usize>) -> bool {
        self.load(expr, Forward);
        let start = self.start(self.read(text, span.start, Backward).0);
        let state = self.run(start, &text[span.clone()]);
        self.accepts(state, self.read(text, span.end, Forward).0)
    }

    pub fn run(&mut self, mut state: State, text: &[u8]) -> State {
        let mut at = 0;
        while at < text.len() && state != State::DEAD {
            let (class, len) = self.read(text, at, Forward);
            (state, at) = (self.next(state, class), at + len);
        }
        state
    }

    /// The offsets within `span` from which `expr` matches up to its end.
    pub fn starts(&mut self, expr: &Expr, text: &[u8], span: Range<usize>) -> Offsets {
        self.load(expr, Backward);
        let mut words = vec![0; span.len() / 64 + 1];
        let (mut state, mut at) = (self.start(self.read(text, span.end, Forward).0), span.end);
        while state != State::DEAD {
            let (class, len) = self.read(text, at, Backward);
            words[(at - span.start) / 64] |=
                u64::from(self.accepts(state, class)) << ((at - span.start) % 64);
            if at < span.start + len.max(1) {
                break;
            }
            (state, at) = (self.next(state, class), at - len);
        }
        Offsets { first: span.start, words }
    }

    /// The end of the loaded pattern's longest match that starts at `span.start`, stays within
    /// `span`, and ends where `may_end` allows. Runs that share `failures` must share all but the start.
    pub fn longest(
        &mut self,
        text: &[u8],
        span: Range<usize>,
        mut may_end: impl FnMut(usize) -> bool,
        failures: &mut Outcomes,
    ) -> Option<usize> {
        let state = self.start(self.read(text, span.start, Backward).0);
        let mut at = Point { state, pos: span.start };
        let mut end = None;
        let mut anchor = at;
        let mut anchor_generation = self.generation;
        while at.state != State::DEAD {
            let (class, len) = self.read(text, at.pos, Forward);
            if self.accepts(at.state, class) && may_end(at.pos) {
                end = Some(at.pos);
                anchor = at;
                anchor_generation = self.generation;
            }
            let from = at.pos;
            if from + len.max(1) > span.end {
                break;
            }
            at = Point { state: self.next(at.state, class), pos: from + len };
            if failures.get(self, from, at).is_some() {
                break;
            }
        }
        count_read(at.pos - span.start);
        if anchor_generation == self.generation {
            failures.record(self, text, anchor, at.pos, false);
        }
        end
    }
}
