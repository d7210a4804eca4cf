//! What a caller's loop needs for a match that takes at most one step. It is inlined there, but not in a
//! debug build, where each call would add its own room to the caller's frame.

use core::ops::Range;

use super::slow::Pace;
use super::{Machine, Peeked};
use crate::automaton::hint::rarely;
use crate::automaton::input::Input;
use crate::automaton::plan::effect::{Change, Step};
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Event;
use crate::runtime::cursor::item::{Item, LexError, Token};
use crate::runtime::engine::found::{Found, Label, label_and_step};
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::engine::simd::IS_UNOPTIMISED;
use crate::runtime::engine::window::view::View;

/// If this were inlined, rustc would cut each token into the pieces that an event is made of.
#[inline(never)]
fn error_of(event: Option<Event>) -> Option<LexError> {
    if let Some(Event::Error(error)) = event { Some(error) } else { None }
}

#[inline(never)]
fn start_of_error(event: Option<Event>) -> Option<usize> {
    if let Some(Event::Error(error)) = &event { Some(error.start) } else { None }
}

#[inline(always)]
pub(super) fn scan<G: Grammar, L: Label<G::Kind>>(grammar: &G, view: &mut View<'_>) -> Found<L> {
    if IS_UNOPTIMISED {
        view.scan_by_tables(grammar.tables(), |index| grammar.kind_at(index))
    } else {
        grammar.scan_view(view)
    }
}

impl Machine {
    /// The next item, or `None` at the end of the input seen so far. If `L` keeps skipped text, the
    /// machine must too.
    #[inline(always)]
    pub fn next<G: Grammar, L: Label<G::Kind>>(
        &mut self,
        grammar: &G,
        input: &Input<'_>,
    ) -> Option<Item<L>> {
        self.next_or(grammar, input, error_of)
    }

    /// As [`Self::next`], but of an error it gives only the start, which spares two copies.
    #[inline(always)]
    pub fn next_or_start<G: Grammar>(
        &mut self,
        grammar: &G,
        input: &Input<'_>,
    ) -> Option<Result<Token<G::Kind>, usize>> {
        self.next_or(grammar, input, start_of_error)
    }

    /// `fault_of` gets any event that is no item and no skip.
    ///
    /// What the scanner found is matched only once, so that rustc sends each of its arms straight to
    /// one of these. All paths meet before the position and the window's starts are stored, which lets
    /// rustc keep those in registers across the caller's loop.
    #[inline(always)]
    fn next_or<G: Grammar, L: Label<G::Kind>, E>(
        &mut self,
        grammar: &G,
        input: &Input<'_>,
        fault_of: impl Fn(Option<Event>) -> Option<E>,
    ) -> Option<Result<Token<L>, E>> {
        let (tables, kind_at) = (grammar.tables(), |index: usize| grammar.kind_at(index));
        let (token, starts) = 'item: loop {
            let mut starts = self.window.starts;
            let (action, end) = 'slowly: {
                let (label, start, end, step) = 'step: {
                    if self.has_peeked() {
                        rarely();
                        let Peeked { kind, start, end, has_step, step, plan } = self.peeked;
                        self.window.plan = plan;
                        let kind = L::token(kind_at(kind.into())?);
                        if !G::HAS_STEPS || !has_step {
                            break 'item (Token { kind, start, end }, starts);
                        }
                        break 'step (Some(kind), start, end, step);
                    }
                    let mut view = View::new(&mut self.window, &input.bytes, &mut self.cursor);
                    let found = scan(grammar, &mut view);
                    starts = view.starts;
                    match found {
                        Found::Token(kind, start, end) => {
                            break 'item (Token { kind, start, end }, starts);
                        }
                        Found::Step(kind, start, end, step) => (Some(kind), start, end, step),
                        Found::Pass(start, end, step) => (None, start, end, step),
                        Found::Action(action, start, end) => {
                            let (rule, mode) = (tables.action(action), self.cursor.mode());
                            let Some((label, step)) =
                                label_and_step(rule, mode, start == end, kind_at)
                            else {
                                self.cursor.pass_token(start);
                                break 'slowly (Some(action), end);
                            };
                            (label, start, end, step)
                        }
                        Found::Defer(start, reached) => {
                            // The end of the input comes this way too. Unless it is marked, rustc lays out
                            // each bounds check as if it often failed.
                            rarely();
                            if self.is_quietly_over(tables, start) {
                                return None;
                            }
                            break 'slowly (None, reached);
                        }
                    }
                };
                self.window.starts = starts;
                if G::HAS_STEPS && !self.follow(tables, step, start..end) {
                    self.cursor.pass_token(start);
                    break 'slowly (None, start);
                } else if let Some(kind) = label {
                    break 'item (Token { kind, start, end }, self.window.starts);
                }
                // Or rustc would take this loop for the hot one, and not the caller's.
                rarely();
                self.cursor.pass_token(end);
                continue 'item;
            };
            rarely();
            let (label, start) = match self.next_slowly(grammar, input, action, end, Pace::Item) {
                Some(Event::Token { kind, start }) => {
                    (Some(L::token(kind_at(kind.into())?)), start)
                }
                Some(Event::Skipped { kind, start }) => {
                    (L::skipped(kind.and_then(|it| kind_at(it.into()))), start)
                }
                Some(Event::Held) => continue,
                event => return fault_of(event).map(Err),
            };
            if let Some(kind) = label {
                break (Token { kind, start, end: self.cursor.pos() }, self.window.starts);
            }
        };
        self.window.starts = starts;
        self.cursor.pass_token(token.end);
        Some(Ok(token))
    }

    /// Takes the step of the match at `span`, which the window has passed. Returns false, and changes
    /// nothing, if the step fails.
    #[inline(always)]
    fn follow(&mut self, tables: &Tables, step: Step, span: Range<usize>) -> bool {
        if step.change == Change::Within {
            self.cursor.pass_switch(step.found_in, step.to, span.end);
            return true;
        }
        self.follow_apart(tables, step, span)
    }

    /// Inlined, this would take registers that a caller's loop needs for each token.
    #[inline(never)]
    fn follow_apart(&mut self, tables: &Tables, step: Step, span: Range<usize>) -> bool {
        let is_taken = self.cursor.pass_step(step, span);
        if is_taken {
            self.window.enter(tables, self.cursor.mode(), self.cursor.pos());
        }
        is_taken
    }

    /// Moves on to `start`, where the fast path has stopped. Returns whether the input ends there,
    /// and leaves no item.
    #[inline(always)]
    fn is_quietly_over(&mut self, tables: &Tables, start: usize) -> bool {
        self.cursor.pass_token(start.max(self.cursor.pos()));
        let is_over = start == self.window.visible
            && self.window.masks.is_whole
            && self.cursor.finish_quietly(tables);
        if is_over {
            self.window.seek(start);
        }
        is_over
    }
}
