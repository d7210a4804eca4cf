//! Runs of the lazy DFA over a stretch of text. Assertions see the text beyond the stretch.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::lazy::{Lazy, State};
use crate::syntax::Expr;
use crate::term::Direction::{Backward, Forward};

/// Runs that failed are remembered once in this many bytes.
const CHECKPOINT_BYTES: usize = 64;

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

/// Points from which [`Lazy::longest`] found nothing, which keep a series of such runs linear.
#[derive(Default)]
pub(super) struct Failures {
    points: FxHashSet<(usize, State, usize)>,
    /// The points passed since the last match.
    trail: Vec<(usize, State, usize)>,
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
        failures: &mut Failures,
    ) -> Option<usize> {
        let (mut state, mut at, mut end) =
            (self.start(self.read(text, span.start, Backward).0), span.start, None);
        while state != State::DEAD {
            let (class, len) = self.read(text, at, Forward);
            if self.accepts(state, class) && may_end(at) {
                end = Some(at);
                failures.trail.clear();
            }
            if at + len.max(1) > span.end {
                break;
            }
            if at % CHECKPOINT_BYTES < len {
                if failures.points.contains(&(self.generation, state, at)) {
                    break;
                }
                failures.trail.push((self.generation, state, at));
            }
            (state, at) = (self.next(state, class), at + len);
        }
        failures.points.extend(failures.trail.drain(..));
        end
    }

    /// Whether `expr` matches some text that starts at `at`.
    pub fn matches_from(&mut self, expr: &Expr, text: &[u8], mut at: usize) -> bool {
        self.load(expr, Forward);
        let mut state = self.start(self.read(text, at, Backward).0);
        loop {
            let (class, len) = self.read(text, at, Forward);
            if self.accepts(state, class) || state == State::DEAD || len == 0 {
                return self.accepts(state, class);
            }
            (state, at) = (self.next(state, class), at + len);
        }
    }
}
