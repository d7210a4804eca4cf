//! Decides one lookahead at many places in one input, in linear time.

use std::task::Poll;

use super::lazy::{Lazy, State};
use super::search::{Outcomes, Point};
use crate::automaton::input::Input;
use crate::automaton::input::meter::count_read;
use crate::automaton::input::utf8::{self, Decoded};
use crate::compiler::spec::Spec;
use crate::compiler::syntax::Expr;
use crate::compiler::term::Direction::{Backward, Forward};

/// The part of an input that can be seen.
#[derive(Clone, Copy)]
pub(super) struct View<'s> {
    /// Assertions see nothing before its bytes.
    pub input: Input<'s>,
    /// The offset of its first byte.
    pub base: usize,
}

impl View<'_> {
    /// Whether the character at this index, or the end of the input, has arrived.
    #[inline]
    pub fn can_read(&self, index: usize, utf8: bool) -> bool {
        let rest = &self.input.bytes[index..];
        self.input.complete || !(rest.is_empty() || utf8 && utf8::decode(rest) == Decoded::Short)
    }
}

/// A search that ran out of input. Its offsets count from the start of the whole input.
struct Paused {
    start: Point,
    at: Point,
    generation: usize,
}

pub(super) struct Lookahead {
    lazy: Lazy,
    outcomes: Outcomes,
    paused: Option<Paused>,
}

impl Lookahead {
    pub fn new(body: &Expr, spec: &Spec) -> Self {
        let mut lazy = Lazy::new(body, spec.utf8);
        if spec.utf8 {
            lazy.replace_invalid();
        }
        lazy.load(body, Forward);
        Self { lazy, outcomes: Outcomes::new(), paused: None }
    }

    /// Another input is to come.
    pub fn forget(&mut self) {
        self.outcomes = Outcomes::new();
        self.paused = None;
    }

    /// Whether the body matches some text that starts at index `pos` of the view.
    pub fn matches_from(&mut self, view: View<'_>, pos: usize) -> Poll<bool> {
        let bytes = view.input.bytes;
        let lazy = &mut self.lazy;
        let moved = |point: Point, by: usize| Point { pos: point.pos.wrapping_add(by), ..point };
        self.outcomes.slide_to(view.base);
        let resumed = self.paused.take_if(|it| it.start.pos == view.base.wrapping_add(pos));
        let Paused { start, at, generation } = resumed.unwrap_or_else(|| {
            let state = lazy.start(lazy.read(bytes, pos, Backward).0);
            let start = moved(Point { state, pos }, view.base);
            Paused { start, at: start, generation: lazy.generation }
        });
        let mut at = moved(at, view.base.wrapping_neg());
        let matches = loop {
            if at.state == State::DEAD || lazy.always_accepts(at.state) {
                break at.state != State::DEAD;
            } else if !view.can_read(at.pos, lazy.classes.alphabet.utf8) {
                self.paused = Some(Paused { start, at: moved(at, view.base), generation });
                return Poll::Pending;
            }
            let from = at.pos;
            let (class, len) = lazy.read(bytes, from, Forward);
            count_read(len);
            if lazy.accepts(at.state, class) || len == 0 {
                break lazy.accepts(at.state, class);
            }
            at = Point { state: lazy.next(at.state, class), pos: from + len };
            if let Some(known) = self.outcomes.get(lazy, from, at) {
                break known;
            }
        };
        if generation == lazy.generation {
            self.outcomes.record(lazy, bytes, Point { pos, ..start }, at.pos, matches);
        }
        Poll::Ready(matches)
    }
}
