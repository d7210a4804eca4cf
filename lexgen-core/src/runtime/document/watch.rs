//! A callback's run that depended on more than its token, so that an edit anywhere on one side may change it.
//!
//! Nobody can tell how much of the `remainder` a callback has read. So it is run again, with no lexing, and only
//! if it then leaves the lexer otherwise is the text after it lexed again.

use alloc::boxed::Box;

use super::entry::{Counts, Products, is_same_error};
use super::keep::{ContextOf, Keep};
use crate::automaton::ids::{KindId, ModeId};
use crate::runtime::cursor::Cursor;
use crate::runtime::cursor::item::Token;
use crate::runtime::cursor::modes::Modes;
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::typed::looks::Seen;

/// Its offsets count from a segment's start.
#[derive(Clone)]
pub(super) struct Watch<S> {
    /// The match, as the callback got it.
    pub token: Token<KindId>,
    /// Where the callback left it.
    pub end: usize,
    pub seen: Seen,
    pub outcome: Outcome,
    /// The entries before its own.
    pub place: Counts,
    pub began_in: ModeId,
    pub before: Stand<S>,
    pub after: Stand<S>,
}

/// With the index among the [`Products`].
#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Value(usize),
    Failure(usize),
    Skipped,
}

/// What a callback can see and change, but for the text.
#[derive(Clone)]
pub(super) struct Stand<S> {
    outer: Box<[ModeId]>,
    mode: ModeId,
    state: S,
}

impl<S> Stand<S> {
    pub fn new(modes: &Modes, state: S) -> Self {
        Self { outer: modes.outer().into(), mode: modes.current, state }
    }
}

/// What running a callback again has shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Same,
    /// Its item has another value or error, which is now stored.
    Replaced,
    /// It must be lexed again, and so must what follows.
    Diverged,
}

impl<S: Clone + PartialEq> Watch<S> {
    /// Runs the callback again, in a segment that has moved on `by` so much and now starts at `base`.
    pub fn recheck<G: Grammar, K: Keep<G, State = S>>(
        &mut self,
        keep: &K,
        cx: &mut ContextOf<'_, G, K>,
        products: &mut Products<K>,
        (base, by): (usize, usize),
    ) -> Verdict {
        let Some(kind) = cx.lexer.grammar().kind_at(self.token.kind.index()) else {
            return Verdict::Diverged;
        };
        let span = base + self.token.start..base + self.token.end;
        let modes = Modes::new(self.before.outer.iter().copied(), self.before.mode);
        let mut cursor = Cursor::resume(span.end, &modes, false);
        cursor.take_as_found_in(self.began_in);
        cx.lexer.machine_mut().stand_at(cursor);
        cx.jump_to(span);
        cx.state.clone_from(&self.before.state);
        let made = keep.make(kind, cx);

        let (seen, modes) = (cx.take_seen(), cx.lexer.machine().cursor().modes());
        let ends_alike = cx.span.end == base + self.end
            && seen.popped_to == self.seen.popped_to
            && (modes.outer(), modes.current) == (&*self.after.outer, self.after.mode)
            && cx.state == self.after.state;
        self.seen = seen;
        let is_same = match (made, self.outcome) {
            _ if !ends_alike => return Verdict::Diverged,
            (Ok(None), Outcome::Skipped) => true,
            (Ok(Some(new)), Outcome::Value(index)) => {
                let stored = &mut products.values[index];
                core::mem::replace(stored, new) == *stored
            }
            (Err(new), Outcome::Failure(index)) => {
                let stored = &mut products.failures[index];
                is_same_error(&core::mem::replace(stored, new), stored, by)
            }
            _ => return Verdict::Diverged,
        };
        if is_same { Verdict::Same } else { Verdict::Replaced }
    }
}
