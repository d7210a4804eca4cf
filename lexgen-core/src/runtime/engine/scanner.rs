//! Finds the longest match at one position, a character at a time.
//!
//! The plain loop serves nearly every token. It hands over to the [`Guard`] for what it cannot do
//! in one cheap pass: long lookahead, far backing up, and input that has not arrived yet.

use crate::runtime::engine::guard::Guard;
use crate::runtime::engine::plain::{Scan, Starved, plain};
use crate::runtime::tables::{Row, Tables};
use crate::runtime::text::input::Input;

#[derive(Clone)]
pub(crate) struct Scanner {
    /// Left unset until needed, so lexers are cheap to make.
    guard: Option<Guard>,
    /// Whether the guard holds anything that bears on the next scan.
    guarded: bool,
    /// Bytes read so far, repeats included.
    pub steps: usize,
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

    /// Whether a starved scan waits to be resumed, by calling [`Self::scan`] with more input.
    #[inline]
    pub fn is_suspended(&self) -> bool {
        self.guarded && self.guard.as_ref().is_some_and(Guard::is_suspended)
    }

    #[inline(always)]
    pub fn scan(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        start: Row,
        pos: usize,
    ) -> Result<Scan, Starved> {
        if !self.guarded {
            let (scan, settled) = plain(tables, input, start, pos);
            self.steps = self.steps.wrapping_add(scan.reach + 1 - pos);
            if settled && scan.reach - scan.found.map_or(pos, |it| it.end) <= tables.patience {
                return Ok(scan);
            }
        }
        self.scan_guarded(tables, input, start, pos)
    }

    #[inline(never)]
    fn scan_guarded(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        start: Row,
        pos: usize,
    ) -> Result<Scan, Starved> {
        let guard = self.guard.get_or_insert_with(Guard::new);
        let scan = guard.scan(tables, input, start, pos);
        self.steps = self.steps.wrapping_add(guard.take_steps());
        self.guarded = guard.is_engaged();
        scan
    }

    /// Accounts for `count` bytes about to be dropped from the front of the input.
    pub fn drop_front(&mut self, tables: &Tables, input: Input<'_>, count: usize) {
        if let Some(guard) = &mut self.guard {
            guard.drop_front(tables, input, count);
        }
    }
}
