//! The slow path: every match that is more than a plain token, or that the fast path left.

use super::Machine;
use crate::automaton::input::Input;
use crate::automaton::tables::{Point, Row, Tables};
use crate::runtime::cursor::cause::{Cause, FailedScan};
use crate::runtime::cursor::item::{ErrorKind, LexError};
use crate::runtime::cursor::{Cursor, Event, Match};
use crate::runtime::engine::found::Found;
use crate::runtime::engine::plain::NeedsInput;
use crate::runtime::engine::scanner::{Scanner, Taken};
use crate::runtime::engine::simd::Simd;
use crate::runtime::text::trusted::Trusted;

/// What the slow path came to. It fits in two registers, which an enum would not.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// A kind's index; or past them all, for an error or for no item.
    pub kind: usize,
    pub start: usize,
}

impl Step {
    const NO_TOKEN: Self = Self { kind: usize::MAX, start: 0 };
}

impl Machine {
    /// Works match by match until one yields an item. `first` is what the fast path found at the
    /// cursor. It takes its input by reference, so that the caller need not keep that in registers.
    #[inline(never)]
    pub(super) fn next_slowly(
        &mut self,
        tables: &Tables,
        &input: &Input<'_>,
        mut first: Found,
        error: &mut Option<LexError>,
    ) -> Step {
        if first.action_id().is_none() && self.take_stray(tables, input, error) {
            return Step::NO_TOKEN;
        }
        let step = loop {
            match self.take_match(tables, input, first).map(|taken| taken.event) {
                Ok(Event::Token { kind, start }) => break Step { kind: kind.into(), start },
                Ok(Event::Error(found)) => {
                    *error = Some(found);
                    break Step::NO_TOKEN;
                }
                Ok(Event::Skipped { .. } | Event::Held) => {
                    first = Found::deferred(self.cursor.pos());
                }
                Err(NeedsInput) => {
                    self.close();
                    *error = self.finish(tables, input);
                    return Step::NO_TOKEN;
                }
            }
        };
        self.reopen(tables, input);
        step
    }

    /// Moves past the commonest error, an ASCII character that starts no match, if that is next.
    /// The general way copies an error several times, which takes longer than finding it.
    #[inline(always)]
    fn take_stray(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        error: &mut Option<LexError>,
    ) -> bool {
        let pos = self.cursor.pos();
        let Some(&byte) = input.bytes.get(pos).filter(|byte| byte.is_ascii()) else { return false };
        if pos >= self.window.visible || tables.extras.has_on_rules(self.cursor.mode()) {
            return false;
        }
        let start = self.cursor.start(tables, input);
        let state = tables.start(start);
        if tables.next(state, tables.byte_class(byte)) != Row::DEAD {
            return false;
        }
        let kind = if tables.utf8 {
            ErrorKind::UnexpectedChar(byte.into())
        } else {
            ErrorKind::UnexpectedByte(byte)
        };
        let scan = FailedScan { pos, start, last: Point { pos, state } };
        *error = Some(self.cursor.refuse(kind, pos + 1, Cause::NoMatch(scan)));
        self.scanner.count_steps(1);
        self.window.seek(pos + 1);
        true
    }

    #[inline(never)]
    pub(super) fn next_match_slowly(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        found: Found,
    ) -> Option<Taken> {
        let taken = self.take_match(tables, input, found);
        self.reopen(tables, input);
        taken.ok()
    }

    /// Moves past the match at the cursor, which the fast path has `found` or deferred.
    #[inline(always)]
    fn take_match(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        found: Found,
    ) -> Result<Taken, NeedsInput> {
        if let Some(action) = found.action_id() {
            let found = Match { action, end: found.end };
            if let Some(closer) = tables.closer(action) {
                let simd = self.simd();
                return self.scanner.take_until(
                    simd,
                    tables,
                    input,
                    &mut self.cursor,
                    found,
                    closer,
                );
            }
            let event = self.cursor.advance(tables, input.bytes, found);
            return Ok(Taken { event, reach: found.end });
        }
        self.scanner.count_steps(found.end.saturating_sub(self.cursor.pos()));
        self.scanner.take(self.simd(), tables, input, &mut self.cursor)
    }

    /// Finds the opener of the last error by lexing from the start, when it has been overwritten.
    /// That is done at most once.
    #[cold]
    pub(super) fn recover_opener(&mut self, tables: &Tables, bytes: &[u8]) -> Cause {
        if self.final_opener.is_empty() {
            let mut cursor = Cursor::new();
            let mut scanner = Scanner::new(Trusted::NOTHING);
            let depth = self.cursor.depth();
            while scanner.take(Some(Simd::best()), tables, Input::whole(bytes), &mut cursor).is_ok()
            {
                // One rule may push more modes than a lexer with no allocator keeps openers for.
                let innermost = || cursor.openers().next_back().flatten();
                let opener = match cursor.opener_at(depth) {
                    _ if cursor.depth() < depth => None,
                    None if self.final_opener.is_empty() => innermost(),
                    None => continue,
                    known => known,
                };
                self.final_opener = opener.unwrap_or_default();
            }
        }
        if self.final_opener.is_empty() {
            Cause::Evident
        } else {
            Cause::Opener(self.final_opener.clone())
        }
    }
}
