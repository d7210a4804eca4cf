//! What a caller's loop needs for a match that takes at most one step. It is inlined there, but not in a
//! debug build, where each call would add its own room to the caller's frame.

use super::Machine;
use super::peeked::Peeked;
use super::slow::Pace;
use crate::automaton::hint::rarely;
use crate::automaton::input::Input;
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Event;
use crate::runtime::cursor::item::{Item, LexError, Token};
use crate::runtime::engine::found::{Found, Label};
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::engine::simd::IS_UNOPTIMISED;
use crate::runtime::engine::window::batch::{Batch, Fill};
use crate::runtime::engine::window::view::View;

/// If this were inlined, rustc would cut each token into the pieces that an event is made of.
#[inline(never)]
fn error_of(event: Option<Event>) -> Option<LexError> {
    if let Some(Event::Error(error)) = event { Some(error) } else { None }
}

impl Machine {
    /// What the fast path finds next, and the window's starts after that.
    #[inline(always)]
    fn scan<G: Grammar, L: Label<G::Kind>>(
        &mut self,
        grammar: &G,
        input: &Input<'_>,
    ) -> (Found<L>, u64) {
        let kind_at = |index: usize| grammar.kind_at(index);
        let mut view = View::new(&mut self.window, &input.bytes, &self.cursor);
        let found = if IS_UNOPTIMISED {
            view.scan_by_tables(grammar.tables(), kind_at)
        } else {
            grammar.scan_view(&mut view)
        };
        (found.eased(grammar.tables(), view.mode(), kind_at), view.starts)
    }

    /// The next item, or `None` at the end of the input seen so far. If `L` keeps skipped text, the
    /// machine must too.
    ///
    /// All paths meet before anything is stored, which lets the compiler keep the position and the
    /// window's starts in registers across the caller's loop.
    #[inline(always)]
    pub fn next<G: Grammar, L: Label<G::Kind>>(
        &mut self,
        grammar: &G,
        input: &Input<'_>,
    ) -> Option<Item<L>> {
        let tables = grammar.tables();
        let (token, starts) = loop {
            let (mut found, mut starts) = self.scan(grammar, input);
            if let (Found::Defer(..), Some(peeked)) = (found, self.peeked) {
                (found, starts) = self.take_peeked(grammar, peeked);
            }
            let (action, end) = match found {
                Found::Token(kind, start, end) => break (Token { kind, start, end }, starts),
                Found::Step(label, step, start, end) => {
                    self.window.starts = starts;
                    if !G::HAS_STEPS
                        || self.window.follow(tables, &mut self.cursor, step, start..end)
                    {
                        let Some(kind) = label else {
                            self.cursor.pass_token(end);
                            continue;
                        };
                        break (Token { kind, start, end }, self.window.starts);
                    }
                    self.cursor.pass_token(start);
                    (None, start)
                }
                Found::Action(action, start, end) => {
                    self.cursor.pass_token(start);
                    (Some(action), end)
                }
                Found::Defer(start, reached) => {
                    // The end of the input comes this way too. Unless it is marked, rustc lays out
                    // each bounds check as if it often failed.
                    rarely();
                    self.cursor.pass_token(start.max(self.cursor.pos()));
                    if start == self.window.visible
                        && self.window.masks.is_whole
                        && self.cursor.finish_quietly(tables)
                    {
                        self.window.seek(start);
                        return None;
                    }
                    (None, reached)
                }
            };
            rarely();
            let (label, start) = match self.next_slowly(grammar, input, action, end, Pace::Item) {
                Some(Event::Token { kind, start }) => {
                    (L::token(grammar.kind_at(kind.into())?), start)
                }
                Some(Event::Skipped { kind, start }) => {
                    match L::skipped(kind.and_then(|it| grammar.kind_at(it.into()))) {
                        Some(label) => (label, start),
                        None => continue,
                    }
                }
                Some(Event::Held) => continue,
                event => return error_of(event).map(Err),
            };
            break (Token { kind: label, start, end: self.cursor.pos() }, self.window.starts);
        };
        self.window.starts = starts;
        self.cursor.pass_token(token.end);
        Some(Ok(token))
    }

    /// Whether [`Self::fill`] is of use here. In a mode with no names, `next` is faster.
    #[inline(always)]
    pub fn can_fill(&self, tables: &Tables) -> bool {
        tables.plans.get(self.window.plan).is_some_and(|plan| plan.run_bytes.has_names)
    }

    /// Moves past some of the tokens that come next, and puts them in `batch`.
    pub fn fill(&mut self, tables: &Tables, input: Input<'_>, batch: &mut Batch) {
        batch.len = 0;
        let Self { window, cursor, .. } = self;
        if let Some(plan) = tables.plans.get(window.plan).filter(|_| window.visible > 0) {
            let (simd, input) = (window.simd, input.bytes);
            simd.run(Fill::<true> { window, cursor, tables, plan, input, batch });
        }
    }

    /// The next item without moving past it.
    #[inline(always)]
    pub fn peek<G: Grammar>(&mut self, grammar: &G, input: &Input<'_>) -> Option<Item<G::Kind>> {
        let pos = self.cursor.pos();
        if let Some(peeked) = self.peeked {
            return Some(Ok(peeked.token(grammar.kind_at(peeked.kind.into())?, pos)));
        }
        let (found, starts) = self.scan::<G, G::Kind>(grammar, input);
        let seen = match found {
            Found::Token(kind, start, end) => Some((Token { kind, start, end }, None)),
            Found::Step(Some(kind), step, start, end) if self.cursor.can_take(step) => {
                Some((Token { kind, start, end }, Some(step)))
            }
            _ => None,
        };
        if let Some((token, step)) = seen {
            let numbered = token.with_kind(grammar.index_of(token.kind) as u16);
            self.peeked = Peeked::new(numbered, step, pos, starts, self.window.visible);
            if self.peeked.is_some() {
                self.window.hide();
                return Some(Ok(token));
            }
        }
        rarely();
        self.peek_slowly(grammar, input)
    }

    #[inline(never)]
    fn peek_slowly<G: Grammar>(&mut self, grammar: &G, input: &Input<'_>) -> Option<Item<G::Kind>> {
        self.window.seek(self.cursor.pos());
        let snapshot = self.cursor.snapshot();
        let item = self.next(grammar, input);
        self.restore(grammar.tables(), *input, &snapshot);
        item
    }

    /// What `peek` found, and the window's starts after that.
    #[inline(always)]
    fn take_peeked<G: Grammar, L: Label<G::Kind>>(
        &mut self,
        grammar: &G,
        peeked: Peeked,
    ) -> (Found<L>, u64) {
        self.peeked = None;
        self.window.visible = peeked.visible.get();
        let Token { kind, start, end } =
            peeked.token(grammar.kind_at(peeked.kind.into()).map(L::token), self.cursor.pos());
        let found = match (kind, peeked.step.filter(|_| G::HAS_STEPS)) {
            (Some(kind), None) => Found::Token(kind, start, end),
            (Some(kind), Some(step)) => Found::Step(Some(kind), step, start, end),
            (None, _) => Found::Defer(start, start),
        };
        (found, peeked.starts)
    }
}
