//! What a caller's loop needs for a plain token. It is inlined there, but not in a debug build, where
//! each call would add its own room to the caller's frame.

use super::Machine;
use crate::automaton::hint::rarely;
use crate::automaton::input::Input;
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Event;
use crate::runtime::cursor::item::{Item, LexError, Token};
use crate::runtime::engine::found::{Found, any_action};
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::engine::simd::IS_UNOPTIMISED;
use crate::runtime::engine::window::batch::{Batch, Fill};
use crate::runtime::engine::window::view::View;

#[inline(always)]
fn scan<G: Grammar>(grammar: &G, view: &mut View<'_>, pos: usize) -> Found<G::Kind> {
    if IS_UNOPTIMISED {
        view.scan_by_tables(grammar.tables(), |index| grammar.kind_at(index))
    } else {
        grammar.scan_view(view, pos)
    }
}

/// If this were inlined, rustc would cut each token into the pieces that an event is made of.
#[inline(never)]
fn error_of(event: Option<Event>) -> Option<LexError> {
    if let Some(Event::Error(error)) = event { Some(error) } else { None }
}

impl Machine {
    /// The next item, or `None` at the end of the input seen so far.
    ///
    /// All paths meet before anything is stored, which lets the compiler keep the position and the
    /// window's starts in registers across the caller's loop.
    #[inline(always)]
    pub fn next<G: Grammar>(&mut self, grammar: &G, input: &Input<'_>) -> Option<Item<G::Kind>> {
        let (token, starts) = 'token: {
            let mut view = View::new(&mut self.window, &input.bytes);
            let (action, end) = match scan(grammar, &mut view, self.cursor.pos()) {
                Found::Token(kind, start, end) => {
                    break 'token (Token { kind, start, end }, view.starts);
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
                        && self.cursor.finish_quietly(grammar.tables())
                    {
                        self.window.seek(start);
                        return None;
                    }
                    (None, reached)
                }
            };
            rarely();
            let event = self.next_slowly(grammar, input, action, end);
            let Some(Event::Token { kind, start }) = event else { return error_of(event).map(Err) };
            let kind = grammar.kind_at(kind.into())?;
            (Token { kind, start, end: self.cursor.pos() }, self.window.starts)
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

    /// Moves past some of the plain tokens that come next, and puts them in `batch`.
    pub fn fill(&mut self, tables: &Tables, input: Input<'_>, batch: &mut Batch) {
        batch.len = 0;
        if let Some(plan) = tables.plans.get(self.window.plan).filter(|_| self.window.visible > 0) {
            let (simd, pos) = (self.window.simd, self.cursor.pos());
            let end = simd.run(Fill {
                window: &mut self.window,
                tables,
                plan,
                input: input.bytes,
                pos,
                batch,
            });
            self.cursor.pass_token(end);
        }
    }

    /// Moves past the next match, skipped or held ones too, or past an unmatched character. After
    /// the last comes [`Self::finish`].
    #[inline(always)]
    pub fn next_match<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Event> {
        debug_assert!(self.window.keeps_skipped());
        let (tables, pos) = (grammar.tables(), self.cursor.pos());
        let mut view = View::new(&mut self.window, &input.bytes);
        let found = view.scan_by_tables(tables, any_action);
        self.window.starts = view.starts;
        let (action, end) = match found {
            Found::Token(action, _, end) => (Some(action), end),
            Found::Action(..) | Found::Defer(..) => (None, pos),
        };
        if let Some(event) = action.and_then(|it| Event::of_plain(tables, it, pos)) {
            self.cursor.pass_token(end);
            return Some(event);
        }
        self.next_slowly(grammar, &input, action, end)
    }

    /// The next item without moving past it.
    #[inline]
    pub fn peek<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Item<G::Kind>> {
        let scanned =
            scan(grammar, &mut View::new(&mut self.window, &input.bytes), self.cursor.pos());
        self.window.seek(self.cursor.pos());
        match scanned {
            Found::Token(kind, start, end) => Some(Ok(Token { kind, start, end })),
            _ => self.peek_slowly(grammar, input),
        }
    }

    /// The error at the end of the input, if that has come and there is one.
    #[inline(always)]
    pub fn finish<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<LexError> {
        let mut error = self.cursor.finish(input)?;
        if self.cursor.can_recover_opener() {
            error.set_cause(self.recover_opener(grammar, input.bytes));
        }
        Some(error.in_words(grammar.tables(), input))
    }

    #[inline(never)]
    fn peek_slowly<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Item<G::Kind>> {
        let snapshot = self.cursor.snapshot();
        let item = self.next(grammar, &input);
        self.restore(grammar.tables(), input, &snapshot);
        item
    }
}
