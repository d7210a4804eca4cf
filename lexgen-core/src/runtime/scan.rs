//! Finds the longest match at one position, a character at a time.
//!
//! The plain loop serves nearly every token. It hands over to the [`Guard`] for what it cannot do
//! in one cheap pass: long lookahead, far backing up, and input that has not arrived yet.

use super::guard::Guard;
use super::place::Match;
use super::tables::{Accept, Input, Row, Tables, Undecided};

/// The answer depends on input that has not arrived.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Starved;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scan {
    pub found: Option<Match>,
    /// The offset of the furthest character that the answer depends on.
    pub reach: usize,
}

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

/// The plain loop, and whether its answer is final. It is the reference for the other engines.
#[inline(always)]
fn plain(tables: &Tables, input: Input<'_>, start: Row, mut pos: usize) -> (Scan, bool) {
    let (mut state, mut accept, mut found) = (start, Accept::Never, None);
    let settled = loop {
        let Some((class, len)) = tables.read(input, pos) else { break false };
        if let Accept::Choice(first) = accept {
            match tables.choose(first, class) {
                Ok(action) => found = action.map(|action| Match { action, end: pos }).or(found),
                Err(Undecided) => break false,
            }
        }
        state = tables.next(state, class);
        if state == Row::DEAD {
            break true;
        }
        (pos, accept) = (pos + len, tables.accept(state));
        if let Accept::Always(action) = accept {
            found = Some(Match { action, end: pos });
        }
    };
    (Scan { found, reach: pos }, settled)
}
