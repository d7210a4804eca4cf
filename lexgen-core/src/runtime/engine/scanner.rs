//! Finds and takes one match, whatever the spec and the input.
//!
//! The plain loop tries first. It hands over to the [`Guard`] for what it cannot do
//! in one cheap pass: long lookahead, far backing up, and input that has not arrived yet.

use super::closer_search::CloserSearch;
use super::guard::Guard;
use super::guard::unclosed::Opener;
use super::other::{self, RunSearch};
use super::plain::{GaveUp, NeedsInput, PlainLoop, Scan};
use super::simd::Simd;
use crate::automaton::closer::Closer;
use crate::automaton::ids::ModeId;
use crate::automaton::input::Input;
use crate::automaton::tables::{Point, Tables};
use crate::runtime::cursor::cause::{Cause, FailedScan};
use crate::runtime::cursor::item::{ErrorKind, LexError};
use crate::runtime::cursor::{Cursor, Event, Match};
use crate::runtime::text::trusted::Trusted;

#[cfg(feature = "alloc")]
pub(crate) type GuardRoom = alloc::boxed::Box<Guard>;
#[cfg(not(feature = "alloc"))]
pub(crate) type GuardRoom = Guard;

/// A match, or an unmatched character, that the cursor has moved past.
pub(crate) struct Taken {
    pub event: Event,
    /// It depends on no character that starts past this offset.
    pub reach: usize,
}

#[derive(Clone)]
pub(super) struct Scanner {
    /// Left unset until needed, so lexers are cheap to make.
    guard: Option<GuardRoom>,
    /// Whether the guard holds anything that bears on the next scan.
    guarded: bool,
    pub trusted: Trusted,
    /// Bytes read so far, repeats included.
    pub steps: usize,
}

impl Scanner {
    #[inline(always)]
    pub fn new(trusted: Trusted) -> Self {
        Self { guard: None, guarded: false, trusted, steps: 0 }
    }

    /// Whether long scans must come here, since elsewhere they might repeat a long failure.
    #[inline]
    pub fn is_guarded(&self) -> bool {
        self.guarded
    }

    /// Whether a scan ran out of input and waits to be resumed, by calling [`Self::take`] with more input.
    #[inline]
    pub fn is_suspended(&self) -> bool {
        self.guarded && self.guard.as_ref().is_some_and(|guard| guard.is_suspended())
    }

    #[inline]
    pub fn owns_memory(&self) -> bool {
        self.guard.is_some()
    }

    #[inline]
    pub fn count_steps(&mut self, steps: usize) {
        self.steps = self.steps.wrapping_add(steps);
    }

    /// Moves the cursor past the match that starts there. At the end of the bytes there is none,
    /// but for an `on` rule's. Without `simd`, runs are read a byte at a time.
    #[inline(always)]
    pub fn take(
        &mut self,
        simd: Option<Simd>,
        tables: &Tables,
        input: Input<'_>,
        cursor: &mut Cursor,
    ) -> Result<Taken, NeedsInput> {
        let mode = cursor.mode();
        let mut taken = self.take_unchecked(simd, tables, input, cursor)?;
        if tables.utf8 {
            self.check_text(&mut taken.event, &input.bytes[..cursor.pos()], mode);
        }
        Ok(taken)
    }

    /// Makes an error of a token or a skip that ends where `bytes` do, if it holds invalid UTF-8.
    /// Such an error names the first bad byte.
    #[inline]
    fn check_text(&self, event: &mut Event, bytes: &[u8], mode: ModeId) {
        let (Event::Token { start, .. }
        | Event::Skipped { start, .. }
        | Event::Error(LexError { start, kind: ErrorKind::InvalidUtf8(_), .. })) = *event
        else {
            return;
        };
        let span = start..bytes.len();
        if let Some(at) = self.trusted.first_invalid(bytes, span.clone()) {
            let kind = ErrorKind::InvalidUtf8(bytes[at]);
            *event = Event::Error(LexError::caused(kind, span, Cause::Evident, mode));
        }
    }

    #[inline(always)]
    fn take_unchecked(
        &mut self,
        simd: Option<Simd>,
        tables: &Tables,
        input: Input<'_>,
        cursor: &mut Cursor,
    ) -> Result<Taken, NeedsInput> {
        if cursor.pos() == input.bytes.len() {
            let event = cursor.meet_end(tables, input).ok_or(NeedsInput)?;
            return Ok(Taken { event, reach: cursor.pos() });
        }
        let is_before_mark = cursor.is_before_mark(tables, input);
        if is_before_mark && !tables.spells_out_mark(cursor.mode()) {
            // A scan may be waiting for the rest of its bytes.
            self.redirect(0, 0);
            return Ok(Taken { event: cursor.skip_mark(), reach: 0 });
        }
        let id = cursor.start(tables, input);
        let start = Point { pos: cursor.pos(), state: tables.start(id) };
        let scan = self.scan(simd, tables, input, start)?;
        let event = if let Some(found) = scan.found {
            if let Some(closer) = tables.closer(found.action) {
                let taken = self.take_until(simd, tables, input, cursor, found, closer)?;
                return Ok(Taken { reach: taken.reach.max(scan.reach), ..taken });
            }
            cursor.advance(tables, input.bytes, found)
        } else if is_before_mark {
            cursor.skip_mark()
        } else if let Some(first) =
            other::first_character(tables, input, cursor.mode(), cursor.pos())
        {
            return self.take_other(simd, tables, input, cursor, first, scan.reach);
        } else {
            cursor.reject(tables, input, FailedScan { pos: start.pos, start: id, last: scan.last })
        };
        Ok(Taken { event, reach: scan.reach })
    }

    /// Moves the cursor past `opener`, and on past its closer.
    #[inline(never)]
    pub fn take_until(
        &mut self,
        simd: Option<Simd>,
        tables: &Tables,
        input: Input<'_>,
        cursor: &mut Cursor,
        opener: Match,
        closer: &Closer,
    ) -> Result<Taken, NeedsInput> {
        let (start, mode) = (cursor.pos(), cursor.mode());
        let Some(wanted) = closer.after(&input.bytes[start..opener.end], tables.utf8) else {
            let error = cursor.refuse(ErrorKind::GroupTooLong, opener.end, Cause::Evident);
            return Ok(Taken { event: Event::Error(error), reach: opener.end });
        };
        let resumed = self.is_suspended().then(|| self.with_guard(start, Guard::resume_search));
        let mut search = resumed.flatten().unwrap_or_else(|| CloserSearch::new(wanted, opener.end));
        let mut steps = 0;
        let opened = Opener { action: opener.action, start, end: opener.end };
        let searched = match &mut self.guard {
            Some(guard) => guard.unclosed.narrow(tables, input, opened, wanted),
            None => input,
        };
        let end = search.find_end(wanted, searched, simd.is_some(), &mut steps);
        self.count_steps(steps);
        let event = match end {
            Some(end) => {
                let mut event = cursor.advance(tables, input.bytes, Match { end, ..opener });
                self.check_closed(&input.bytes[..cursor.pos()], start, &mut event, mode);
                event
            }
            None if input.complete => {
                self.with_guard(start, |guard| {
                    guard.unclosed.record(tables, input, opened, wanted)
                });
                let cause = Cause::Unclosed { opener: start..opener.end, action: opener.action };
                let error = cursor.refuse(ErrorKind::Unclosed, input.bytes.len(), cause);
                Event::Error(error.in_words(tables, input))
            }
            None => {
                self.with_guard(start, |guard| guard.suspend_search(opener, search));
                return Err(NeedsInput);
            }
        };
        Ok(Taken { event, reach: cursor.pos() })
    }

    /// No pattern has read the text before a closer, so it is checked here. The match began at
    /// `start`, and ends where `bytes` do.
    fn check_closed(&mut self, bytes: &[u8], start: usize, event: &mut Event, mode: ModeId) {
        if self.trusted.first_invalid(bytes, start..bytes.len()).is_none() {
            return;
        }
        // A closer that is not valid itself may have ended inside a character.
        self.trusted.forget();
        self.check_text(event, bytes, mode);
    }

    /// Moves the cursor past a run of `Other` text that starts with the character `first`.
    #[inline(never)]
    fn take_other(
        &mut self,
        simd: Option<Simd>,
        tables: &Tables,
        input: Input<'_>,
        cursor: &mut Cursor,
        first: Match,
        reach: usize,
    ) -> Result<Taken, NeedsInput> {
        let is_resumed = self.is_inside_other();
        let mut trusted = self.trusted.clone();
        let mut search = RunSearch::new(simd, tables, input, cursor.mode(), &mut trusted);
        let quick =
            if is_resumed { Err(GaveUp { reach: first.end }) } else { search.find_end(first.end) };
        let end = quick.or_else(|GaveUp { reach: pos }| {
            self.with_guard(pos, |guard| guard.finish_other(&mut search, pos))
        });
        let reach = reach.max(search.reach);
        self.count_steps(search.steps);
        self.trusted = trusted;
        let event = cursor.advance(tables, input.bytes, Match { end: end?, ..first });
        Ok(Taken { event, reach })
    }

    fn is_inside_other(&self) -> bool {
        self.guard.as_ref().is_some_and(|guard| guard.is_inside_other())
    }

    #[inline(never)]
    fn scan(
        &mut self,
        simd: Option<Simd>,
        tables: &Tables,
        input: Input<'_>,
        start: Point,
    ) -> Result<Scan, NeedsInput> {
        if !self.guarded {
            let outcome = PlainLoop { tables, simd }.scan(input, &mut self.trusted, start);
            let (Ok(Scan { reach, .. }) | Err(GaveUp { reach })) = outcome;
            self.count_steps(reach + 1 - start.pos);
            let read_in_vain = |scan: &Scan| reach - scan.found.map_or(start.pos, |it| it.end);
            if let Some(scan) = outcome.ok().filter(|it| read_in_vain(it) <= tables.backtrack_limit)
            {
                return Ok(scan);
            }
        }
        self.scan_guarded(simd, tables, input, start)
    }

    #[inline(never)]
    fn scan_guarded(
        &mut self,
        simd: Option<Simd>,
        tables: &Tables,
        input: Input<'_>,
        start: Point,
    ) -> Result<Scan, NeedsInput> {
        if self.is_inside_other() {
            // The scan failed before the run was suspended.
            return Ok(Scan { found: None, last: start, reach: start.pos });
        }
        if let Some(opener) = self.guard.as_ref().and_then(|guard| guard.opener()) {
            return Ok(Scan { found: Some(opener), last: start, reach: opener.end });
        }
        self.with_guard(start.pos, |guard| guard.scan(simd, tables, input, start))
    }

    /// Has the guard do some work from `pos` on.
    #[inline(always)]
    fn with_guard<T>(&mut self, pos: usize, work: impl FnOnce(&mut Guard) -> T) -> T {
        let guard = self.guard.get_or_insert_with(GuardRoom::default);
        let outcome = work(guard);
        let steps = guard.take_steps();
        self.guarded = guard.is_engaged(pos);
        self.count_steps(steps);
        outcome
    }

    /// The caller has moved the cursor, or changed its mode.
    #[inline]
    pub fn redirect(&mut self, from: usize, to: usize) {
        if let Some(guard) = &mut self.guard {
            guard.redirect(from, to);
            self.guarded = guard.is_engaged(to);
        }
    }

    /// Gives up what it knows of failures from `pos` on, if it knows any.
    pub fn take_guard(&mut self, pos: usize) -> Option<GuardRoom> {
        self.redirect(pos, pos);
        let is_guarded = core::mem::take(&mut self.guarded);
        self.guard.take().filter(|guard| is_guarded || !guard.unclosed.is_empty())
    }

    /// The caller must then [`redirect`](Self::redirect) it.
    pub fn set_guard(&mut self, guard: GuardRoom) {
        self.guard = Some(guard);
    }

    /// Accounts for `count` bytes about to be dropped from the front of the input.
    pub fn drop_front(&mut self, tables: &Tables, input: Input<'_>, count: usize) {
        self.trusted.forget();
        if let Some(guard) = &mut self.guard {
            guard.drop_front(tables, input, count);
        }
    }
}
