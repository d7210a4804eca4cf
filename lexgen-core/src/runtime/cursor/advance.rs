//! How the input moves a cursor: a match, text that nothing matches, and the end.

use core::ops::Range;

use super::cause::{Cause, FailedScan};
use super::item::{ErrorKind, LexError};
use super::modes::MAX_MODE_DEPTH;
use super::stack::StackError;
use super::{Cursor, Event, Provenance};
use crate::automaton::ids::{Action, ActionId, ModeId, Outcome, Then};
use crate::automaton::input::Input;
use crate::automaton::input::mark::BYTE_ORDER_MARK;
use crate::automaton::input::utf8::{self, Decoded};
use crate::automaton::plan::effect::{Change, Step};
use crate::automaton::tables::Tables;

impl Cursor {
    /// Moves past a token that leaves the mode alone. No text may be held.
    #[inline(always)]
    pub fn pass_token(&mut self, end: usize) {
        self.pos = end;
    }

    /// Moves to `end`, past matches that have at most switched, and have led to `mode`. Nobody may ask
    /// how the last of them came about.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn pass_tokens(&mut self, end: usize, mode: ModeId) {
        self.stack.switch(mode);
        self.pos = end;
    }

    /// Has the item that ends here count as one match in `mode`, for a caller who asks about one that lanes passed.
    #[cfg(feature = "alloc")]
    pub fn take_as_found_in(&mut self, mode: ModeId) {
        self.pass_switch(mode, self.mode(), self.pos);
    }

    /// Takes the step of a match in `found_in` that leads to the mode `to`. The caller is still to move
    /// on to its `end`. No text may be held.
    #[inline(always)]
    pub fn pass_switch(&mut self, found_in: ModeId, to: ModeId, end: usize) {
        self.unusual = Provenance { end, mode: found_in, is_one_match: true, changed_stack: false };
        self.stack.switch(to);
    }

    /// Whether [`Self::pass_step`] would succeed.
    #[inline(always)]
    pub fn can_take(&self, step: Step) -> bool {
        match step.change {
            Change::Within | Change::Switch => true,
            Change::Push => self.depth() < MAX_MODE_DEPTH,
            Change::Pop => self.depth() > 0,
        }
    }

    /// Moves past the match at `span`, and takes its step. It is not for held text. Returns false, and
    /// changes nothing, if the step fails.
    #[inline(always)]
    pub fn pass_step(&mut self, step: Step, span: Range<usize>) -> bool {
        let Step { found_in: mode, change, to } = step;
        let (end, is_one_match) = (span.end, !span.is_empty());
        let changed_stack = match change {
            Change::Within | Change::Switch => {
                self.stack.switch(to);
                false
            }
            Change::Push if self.stack.push(mode, to, span).is_ok() => true,
            Change::Pop if self.stack.pop().is_ok() => true,
            Change::Push | Change::Pop => return false,
        };
        self.unusual = Provenance { end, mode, is_one_match, changed_stack };
        self.pos = end;
        true
    }

    /// Moves past the match that ends at `end`, takes its step, and `holds` its text or ends the item.
    /// Returns where that starts; or `None`, and changes nothing, if the step fails.
    #[inline(always)]
    pub fn pass_part(&mut self, step: Step, end: usize, holds: bool) -> Option<usize> {
        let start = self.item_start();
        if !self.pass_step(step, self.pos..end) {
            return None;
        }
        self.unusual.is_one_match = self.held == 0;
        if self.held == 0 {
            self.held_in = step.found_in;
        }
        self.held = if holds { end - start } else { 0 };
        Some(start)
    }

    /// Moves to `end`, past matches that only add to the text that is held.
    #[inline(always)]
    pub fn pass_held(&mut self, end: usize) {
        self.held += end - self.pos;
        self.pos = end;
    }

    /// Moves past the match that starts here in `bytes`, and ends at `end`.
    #[inline(never)]
    pub fn advance(
        &mut self,
        tables: &Tables,
        bytes: &[u8],
        action: ActionId,
        end: usize,
    ) -> Event {
        let Action { outcome, then } = tables.action(action);
        let steps = tables.extras.steps(&then);
        let (mode, depth) = (self.mode(), self.depth());
        let end = tables.end_without_context(bytes, self.pos..end, then);
        let span = self.pos..end;
        let start = self.take_item(end, steps);
        let followed = self.stack.follow_all(steps, span.clone());
        self.conclude(tables, start..span.start, (mode, depth), followed.map(|()| outcome))
    }

    /// What becomes of the text that was `held` and the match from there to here, which was in `mode` at `depth`.
    #[inline(always)]
    fn conclude(
        &mut self,
        tables: &Tables,
        held: Range<usize>,
        (mode, depth): (ModeId, usize),
        outcome: Result<Outcome, StackError>,
    ) -> Event {
        let start = held.start;
        let mut cause = Cause::Evident;
        let kind = match outcome {
            Ok(Outcome::Token(kind)) => return Event::Token { kind, start },
            Ok(Outcome::Skip(kind)) => return Event::Skipped { kind, start },
            Ok(Outcome::More) => {
                if held.is_empty() {
                    self.held_in = mode;
                }
                self.held = self.pos - start;
                return Event::Held;
            }
            Ok(Outcome::Error(index)) => {
                let left =
                    (self.depth() < depth).then(|| self.stack.opener(self.depth())).flatten();
                let held = u32::try_from(held.len()).unwrap_or(u32::MAX);
                cause = Cause::Rule { index, held, left_since: left.map(|opener| opener.end) };
                ErrorKind::Rule(tables.messages.message(index.into()))
            }
            Err(StackError::Full) => ErrorKind::TooDeep,
            Err(StackError::Empty) => ErrorKind::UnmatchedPop,
        };
        Event::Error(LexError::caused(kind, start..self.pos, cause, mode))
    }

    /// Follows a `NoMatch` or `End` rule, unless it would pop what was never pushed.
    fn match_empty(&mut self, tables: &Tables, id: ActionId) -> Option<Event> {
        let Action { outcome, then } = tables.action(id);
        let steps = tables.extras.steps(&then);
        let (mode, depth) = (self.mode(), self.depth());
        self.stack.follow_all(steps, self.pos..self.pos).ok()?;
        let start = self.pos - core::mem::take(&mut self.held);
        self.unusual = Provenance { end: self.pos, mode, is_one_match: false, changed_stack: true };
        if start == self.pos && matches!(outcome, Outcome::Skip(_) | Outcome::More) {
            return Some(Event::Held);
        }
        Some(self.conclude(tables, start..self.pos, (mode, depth), Ok(outcome)))
    }

    /// Follows the rule that meets the end of the input, if that has come and there is one.
    #[cold]
    pub fn meet_end(&mut self, tables: &Tables, input: Input<'_>) -> Option<Event> {
        if !self.is_at_end(input) {
            return None;
        }
        let action = tables.extras.at_end(self.mode())?;
        let event = self.match_empty(tables, action)?;
        self.ended = tables.action(action).then == Then::Stay;
        Some(event)
    }

    /// Moves past the byte-order mark that the cursor [is before](Self::is_before_mark).
    pub fn skip_mark(&mut self) -> Event {
        self.pos = BYTE_ORDER_MARK.len_utf8();
        self.origin = self.pos;
        Event::Skipped { kind: None, start: 0 }
    }

    /// No pattern matches here, and no `Other` rule. Follows a `NoMatch` rule, or else moves on with
    /// an error.
    #[inline(never)]
    pub fn reject(&mut self, tables: &Tables, input: Input<'_>, scan: FailedScan) -> Event {
        let action = tables.extras.on_no_match(self.mode());
        if let Some(event) = action.and_then(|action| self.match_empty(tables, action)) {
            return event;
        }
        let is_prefix = tables.extras.errors_span_prefix;
        let reached = if is_prefix { tables.end_of_path(input, scan.last).pos } else { self.pos };
        let (kind, end) = self.unexpected(tables, input, reached);
        Event::Error(self.refuse(kind, end, Cause::NoMatch(scan)).in_words(tables, input))
    }

    /// The kind and the end of the error here, where a match was possible as far as `reached`.
    #[inline(always)]
    pub fn unexpected(
        &self,
        tables: &Tables,
        input: Input<'_>,
        reached: usize,
    ) -> (ErrorKind, usize) {
        let rest = &input.bytes[self.pos..];
        let (kind, len) = match utf8::decode(rest) {
            _ if !tables.utf8 => (ErrorKind::UnexpectedByte(rest[0]), 1),
            Decoded::Char(value, len) => {
                (ErrorKind::UnexpectedChar(char::from_u32(value).unwrap_or_default()), len)
            }
            Decoded::Invalid | Decoded::Short => (ErrorKind::InvalidUtf8(rest[0]), 1),
        };
        let end = self.pos + len;
        (kind, if tables.extras.errors_span_prefix { end.max(reached) } else { end })
    }

    /// Moves to `end`, past text that no rule takes.
    #[inline(always)]
    pub fn refuse(&mut self, kind: ErrorKind, end: usize, cause: Cause) -> LexError {
        let start = self.take_item(end, &[]);
        LexError::caused(kind, start..end, cause, self.mode())
    }

    /// Deals with the end of the input, if it has come: there is one last error if text is held or
    /// modes are pushed.
    #[inline(always)]
    pub fn finish(&mut self, input: Input<'_>) -> Option<LexError> {
        if !self.is_at_end(input) {
            return None;
        }
        self.ended = true;
        (self.holds_text() || self.depth() > 0).then(|| self.unexpected_end())
    }

    /// Deals with the end of the input, where the cursor stands with no text held, unless an item
    /// may be left. Returns whether it has.
    #[inline(always)]
    pub fn finish_quietly(&mut self, tables: &Tables) -> bool {
        let is_done = self.depth() == 0 && !tables.extras.has_on_rules(self.mode());
        if is_done {
            self.ended = true;
        }
        is_done
    }

    /// Whether the end of the input has come, and is still to be dealt with.
    #[inline(always)]
    fn is_at_end(&self, input: Input<'_>) -> bool {
        input.complete && self.pos >= input.bytes.len() && !self.ended
    }

    #[cold]
    fn unexpected_end(&mut self) -> LexError {
        let cause = self.openers().next_back().flatten().map_or(Cause::Evident, Cause::Opener);
        let start = self.take_item(self.pos, &[]);
        LexError::caused(ErrorKind::UnexpectedEnd, start..self.pos, cause, self.mode())
    }

    /// Ends an item at `end`, before these steps are taken. Returns where it starts.
    #[inline(always)]
    fn take_item(&mut self, end: usize, steps: &[Then]) -> usize {
        let start = self.item_start();
        let is_one_match = core::mem::take(&mut self.held) == 0;
        if !matches!(steps, [] | [Then::Stay]) || !is_one_match {
            let changed_stack = !matches!(steps, [] | [Then::Stay | Then::Switch(_)]);
            self.unusual = Provenance { end, mode: self.mode(), is_one_match, changed_stack };
        }
        self.pos = end;
        start
    }

    /// Accounts for `count` bytes dropped from the front of the input. At least one byte before
    /// the next item must stay.
    pub fn drop_front(&mut self, count: usize) {
        self.pos -= count;
        self.origin = self.origin.saturating_sub(count);
        self.stack.drop_front(count);
        self.is_replayable = false;
        let end = self.unusual.end;
        if end != Provenance::NONE.end {
            self.unusual.end = end.checked_sub(count).unwrap_or(Provenance::NONE.end);
        }
    }
}
