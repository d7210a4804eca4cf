//! Finds and takes one match, whatever the spec and the input.
//!
//! The plain loop serves nearly every token. It hands over to the [`Guard`] for what it cannot do
//! in one cheap pass: long lookahead, far backing up, and input that has not arrived yet.

use super::guard::Guard;
use super::plain::{self, Scan, Starved};
use crate::runtime::cursor::item::FailedScan;
use crate::runtime::cursor::{Cursor, Event};
use crate::runtime::tables::{Point, Tables};
use crate::runtime::text::input::Input;

/// A match, or an unmatched character, that the cursor has moved past.
pub(crate) struct Taken {
    pub event: Event,
    /// The offset of the furthest character that it depends on.
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "for documents"))]
    pub reach: usize,
}

#[derive(Clone)]
pub(crate) struct Scanner {
    /// Left unset until needed, so lexers are cheap to make.
    guard: Option<Guard>,
    /// Whether the guard holds anything that bears on the next scan.
    guarded: bool,
    /// Bytes read so far, repeats included.
    steps: usize,
}

impl Scanner {
    #[inline]
    pub fn new() -> Self {
        Self { guard: None, guarded: false, steps: 0 }
    }

    /// Whether scans must come here, since elsewhere they might repeat a long failure.
    #[inline]
    pub fn is_guarded(&self) -> bool {
        self.guarded
    }

    /// Whether a starved scan waits to be resumed, by calling [`Self::take`] with more input.
    #[inline]
    pub fn is_suspended(&self) -> bool {
        self.guarded && self.guard.as_ref().is_some_and(Guard::is_suspended)
    }

    #[cfg(any(feature = "alloc", feature = "internals", test))]
    pub fn steps(&self) -> usize {
        self.steps
    }

    #[inline]
    pub fn count_steps(&mut self, steps: usize) {
        self.steps = self.steps.wrapping_add(steps);
    }

    /// Moves the cursor past the match that starts there. At the end of the bytes there is none.
    #[inline(always)]
    pub fn take(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        cursor: &mut Cursor,
    ) -> Result<Taken, Starved> {
        if cursor.pos() == input.bytes.len() {
            return Err(Starved);
        }
        let start = Point { pos: cursor.pos(), state: tables.start(cursor.start(tables, input)) };
        let scan = self.scan(tables, input, start)?;
        let event = match scan.found {
            Some(found) => cursor.advance(tables, found),
            None => cursor.reject(tables, input, FailedScan::new(start, scan.last)),
        };
        Ok(Taken { event, reach: scan.reach })
    }

    #[inline(always)]
    fn scan(&mut self, tables: &Tables, input: Input<'_>, start: Point) -> Result<Scan, Starved> {
        if !self.guarded {
            let outcome = plain::scan(tables, input, start);
            self.count_steps(outcome.map_or_else(|reach| reach, |it| it.reach) + 1 - start.pos);
            if let Ok(scan) = outcome
                && scan.reach - scan.found.map_or(start.pos, |it| it.end) <= tables.backtrack_limit
            {
                return Ok(scan);
            }
        }
        self.scan_guarded(tables, input, start)
    }

    #[inline(never)]
    fn scan_guarded(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        start: Point,
    ) -> Result<Scan, Starved> {
        let guard = self.guard.get_or_insert_with(Guard::new);
        let scan = guard.scan(tables, input, start);
        let steps = guard.take_steps();
        self.guarded = guard.is_engaged(start.pos);
        self.count_steps(steps);
        scan
    }

    /// The caller has moved the cursor, or changed its mode.
    #[inline]
    pub fn redirect(&mut self, from: usize, to: usize) {
        if let Some(guard) = &mut self.guard {
            guard.redirect(from, to);
            self.guarded = guard.is_engaged(to);
        }
    }

    /// Accounts for `count` bytes about to be dropped from the front of the input.
    pub fn drop_front(&mut self, tables: &Tables, input: Input<'_>, count: usize) {
        if let Some(guard) = &mut self.guard {
            guard.drop_front(tables, input, count);
        }
    }
}
