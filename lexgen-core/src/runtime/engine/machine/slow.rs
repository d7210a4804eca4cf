//! The slow path: every match that the fast path left.

use core::ops::Range;

use super::Machine;
use super::parts::Part;
use crate::automaton::ids::{ActionId, Row};
use crate::automaton::input::Input;
use crate::automaton::tables::{Accept, Point, Symbol, Tables};
use crate::runtime::cursor::cause::{Cause, FailedScan};
use crate::runtime::cursor::item::LexError;
use crate::runtime::cursor::{Cursor, Event};
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::engine::plain::NeedsInput;

/// Past this many bytes, vectors would find the end of an error sooner.
const LONGEST_SHORT_ERROR: usize = 64;

/// How far the slow path goes at a time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pace {
    Match,
    /// On for as long as text is held, and to the last error at the end of the input.
    Item,
}

impl Machine {
    /// Takes what the fast path has left. At the cursor, that has found `action` and its `end`, or else
    /// has read as far as `end`.
    ///
    /// It takes its input by reference, so that the caller need not keep that in registers.
    #[inline(never)]
    pub(super) fn next_slowly<G: Grammar>(
        &mut self,
        grammar: &G,
        &input: &Input<'_>,
        mut action: Option<ActionId>,
        mut end: usize,
        pace: Pace,
    ) -> Option<Event> {
        let tables = grammar.tables();
        if action.is_none() {
            if let Some(scan) = self.short_failure(tables, input) {
                return Some(Event::Error(self.take_short_failure(tables, input, scan)));
            }
        }
        loop {
            match action.and_then(|action| self.take_part::<G>(tables, input, action, end)) {
                Some(Part::Token { kind, start }) => return Some(Event::Token { kind, start }),
                Some(Part::Skipped { kind, start }) => return Some(Event::Skipped { kind, start }),
                Some(Part::Held) => {
                    (action, end) = self.pass_held(tables, input);
                    continue;
                }
                None => {}
            }
            match self.take_match::<G>(tables, input, action, end) {
                // These are made anew, so that only their own fields are copied.
                Ok(Event::Token { kind, start }) => {
                    self.reopen_apart(tables, input);
                    return Some(Event::Token { kind, start });
                }
                Ok(Event::Skipped { kind, start }) => {
                    self.reopen_apart(tables, input);
                    return Some(Event::Skipped { kind, start });
                }
                Ok(Event::Held) if self.cursor.holds_text() && pace == Pace::Item => {
                    (action, end) = (None, self.cursor.pos());
                }
                Ok(event) => {
                    self.reopen_apart(tables, input);
                    return Some(event);
                }
                Err(NeedsInput) => {
                    self.close();
                    if pace == Pace::Match {
                        return None;
                    }
                    return self.finish(grammar, input).map(Event::Error);
                }
            }
        }
    }

    /// Moves past the next match, held ones too, or past an unmatched character. After the last comes
    /// [`Self::finish`].
    pub fn next_match<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Event> {
        self.next_slowly(grammar, &input, None, 0, Pace::Match)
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

    /// Out of line, to keep the slow path small.
    #[inline(never)]
    fn reopen_apart(&mut self, tables: &Tables, input: Input<'_>) {
        self.reopen(tables, input);
    }

    /// The scan at the cursor, if it is short and passes no state that accepts, as most errors' do. The
    /// general way copies an error several times, which takes longer than finding it.
    #[inline(always)]
    fn short_failure(&self, tables: &Tables, input: Input<'_>) -> Option<FailedScan> {
        let pos = self.cursor.pos();
        if tables.extras.has_on_rules(self.cursor.mode()) || self.sentry.is_guarded() {
            return None;
        }
        // Text that an error covers is not read again, so that needs no guard.
        let most = if tables.extras.errors_span_prefix {
            LONGEST_SHORT_ERROR
        } else {
            tables.backtrack_limit
        };
        let limit = self.window.visible.min(pos + most);
        let start = self.cursor.start(tables, input);
        let mut last = Point { pos, state: tables.start(start) };
        while last.pos < limit {
            let Symbol { class, len } = tables.read(input, last.pos)?;
            match tables.next(last.state, class) {
                Row::DEAD => return Some(FailedScan { pos, start, last }),
                state if tables.accept(state) == Accept::Never => {
                    last = Point { pos: last.pos + len, state }
                }
                _ => break,
            }
        }
        None
    }

    /// Moves past the error of such a scan.
    #[inline(always)]
    fn take_short_failure(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        scan: FailedScan,
    ) -> LexError {
        self.reach = self.reach.max(scan.last.pos);
        self.sentry.count_steps(scan.last.pos + 1 - scan.pos);
        let (kind, end) = self.cursor.unexpected(tables, input, scan.last.pos);
        self.window.seek(end);
        self.cursor.refuse(kind, end, Cause::NoMatch(scan)).in_words(tables, input)
    }

    /// Moves past the match at the cursor, which the fast path has `found` or deferred.
    #[inline(always)]
    fn take_match<G: Grammar>(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        found: Option<ActionId>,
        end: usize,
    ) -> Result<Event, NeedsInput> {
        let is_gate = G::HAS_ECHOES && found == tables.extras.echoes.gate;
        let Some(action) = found.filter(|_| !is_gate) else {
            self.sentry.count_steps(end.saturating_sub(self.cursor.pos()));
            return self.take_deferred::<G>(tables, input);
        };
        self.take_found::<G>(tables, input, action, end)
    }

    /// Moves past the match at the cursor whose pattern ends at `end`.
    #[inline(always)]
    fn take_found<G: Grammar>(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        action: ActionId,
        end: usize,
    ) -> Result<Event, NeedsInput> {
        self.reach = self.reach.max(end);
        let take = |machine: &mut Self| match tables.closer(action).filter(|_| G::HAS_UNTIL) {
            Some(closer) => machine.take_until(tables, input, (action, end), closer),
            None => Ok(machine.cursor.advance(tables, input.bytes, action, end)),
        };
        match tables.extras.memo(tables.action(action).then).filter(|_| G::HAS_ECHOES) {
            Some(memo) => self.take_remembering(tables, input, (action, end), memo, take),
            None => take(self),
        }
    }

    /// Finds the match at the cursor, and moves past it. At the end of the bytes there is none, but
    /// for an `on` rule's.
    #[inline(always)]
    fn take_deferred<G: Grammar>(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
    ) -> Result<Event, NeedsInput> {
        let (pos, mode) = (self.cursor.pos(), self.cursor.mode());
        let is_before_mark = self.cursor.is_before_mark(tables, input);
        let mut event = if pos == input.bytes.len() {
            self.cursor.meet_end(tables, input).ok_or(NeedsInput)?
        } else if is_before_mark && !tables.spells_out_mark(mode) {
            // A scan may be waiting for the rest of its bytes.
            self.sentry.redirect(0, 0);
            self.cursor.skip_mark()
        } else {
            let start = self.cursor.start(tables, input);
            let other = tables.extras.on_other(mode).filter(|_| G::HAS_OTHER && !is_before_mark);
            let scan = if G::HAS_ECHOES && !tables.extras.echoes.of(mode).is_empty() {
                self.scan_with_echoes(tables, input, other)?
            } else {
                let point = Point { pos, state: tables.start(start) };
                self.sentry.scan(self.simd(), tables, input, &mut self.trusted, point)?
            };
            self.reach = self.reach.max(scan.reach);
            if let Some(action) = scan.action.or(other) {
                let is_other = G::HAS_OTHER && scan.action.is_none();
                let end = if is_other { self.end_of_other(tables, input, pos)? } else { scan.end };
                self.take_found::<G>(tables, input, action, end)?
            } else if is_before_mark {
                self.cursor.skip_mark()
            } else {
                self.cursor.reject(tables, input, FailedScan { pos, start, last: scan.last })
            }
        };
        if tables.utf8 {
            self.check_text(&mut event, input, mode);
        }
        Ok(event)
    }

    /// Finds the opener of the last error by lexing from the start, when it has been overwritten.
    /// That is done at most once.
    #[cold]
    #[inline(never)]
    fn recover_opener<G: Grammar>(&mut self, grammar: &G, bytes: &[u8]) -> Cause {
        let final_opener = &mut self.sentry.make_guard().final_opener;
        if Range::is_empty(final_opener) {
            let mut again = Self::keeping_skipped(grammar.tables(), Cursor::new());
            let depth = self.cursor.depth();
            while again.next_match(grammar, Input::whole(bytes)).is_some() {
                let cursor = &again.cursor;
                // One rule may push more modes than a lexer with no allocator keeps openers for.
                let innermost = || cursor.openers().next_back().flatten();
                let opener = match cursor.opener_at(depth) {
                    _ if cursor.depth() < depth => None,
                    None if Range::is_empty(final_opener) => innermost(),
                    None => continue,
                    known => known,
                };
                *final_opener = opener.unwrap_or_default();
            }
        }
        if Range::is_empty(final_opener) {
            Cause::Evident
        } else {
            Cause::Opener(final_opener.clone())
        }
    }
}
