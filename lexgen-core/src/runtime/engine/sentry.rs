//! Calls on the [`Guard`] for what the plain loop cannot do in one cheap pass: long lookahead, far
//! backing up, and input that has not arrived yet. Most lexers never need one.

use super::guard::Guard;
use super::plain::{GaveUp, NeedsInput, PlainLoop, Scan};
use super::simd::Simd;
use crate::automaton::input::Input;
use crate::automaton::tables::{Point, Tables};
use crate::runtime::text::trusted::Trusted;

#[cfg(feature = "alloc")]
pub(crate) type GuardRoom = alloc::boxed::Box<Guard>;
#[cfg(not(feature = "alloc"))]
pub(crate) type GuardRoom = Guard;

#[derive(Clone)]
pub(super) struct Sentry {
    /// Left unset until needed, so lexers are cheap to make.
    pub guard: Option<GuardRoom>,
    /// Bytes read so far, repeats included.
    pub steps: usize,
}

impl Sentry {
    #[inline(always)]
    pub fn new() -> Self {
        Self { guard: None, steps: 0 }
    }

    /// Whether long scans must come here, since elsewhere they might repeat a long failure.
    #[inline]
    pub fn is_guarded(&self) -> bool {
        self.guard.as_ref().is_some_and(|guard| guard.is_engaged)
    }

    /// Whether a scan ran out of input, and waits to be resumed with more.
    #[inline]
    pub fn is_suspended(&self) -> bool {
        self.guard.as_ref().is_some_and(|guard| guard.is_suspended())
    }

    pub fn is_inside_other(&self) -> bool {
        self.guard.as_ref().is_some_and(|guard| guard.is_inside_other())
    }

    #[inline]
    pub fn count_steps(&mut self, steps: usize) {
        self.steps = self.steps.wrapping_add(steps);
    }

    /// Finds the longest match at `start`. Without `simd`, runs are read a byte at a time.
    #[inline(never)]
    pub fn scan(
        &mut self,
        simd: Option<Simd>,
        tables: &Tables,
        input: Input<'_>,
        trusted: &mut Trusted,
        start: Point,
    ) -> Result<Scan, NeedsInput> {
        if !self.is_guarded() {
            let outcome = PlainLoop { tables, simd }.scan(input, trusted, start);
            let (Ok(Scan { reach, .. }) | Err(GaveUp { reach })) = outcome;
            self.count_steps(reach + 1 - start.pos);
            if let Some(scan) = outcome.ok().filter(|it| reach - it.end <= tables.backtrack_limit) {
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
        let known = |action, end| Ok(Scan { action, end, last: start, reach: end });
        if self.is_inside_other() {
            // The scan failed before the run was suspended.
            return known(None, start.pos);
        }
        if let Some(opener) = self.guard.as_ref().and_then(|guard| guard.opener()) {
            return known(Some(opener.action), opener.end);
        }
        self.with_guard(start.pos, |guard| guard.scan(simd, tables, input, start))
    }

    /// Has the guard do some work from `pos` on.
    #[inline(always)]
    pub fn with_guard<T>(&mut self, pos: usize, work: impl FnOnce(&mut Guard) -> T) -> T {
        let guard = self.make_guard();
        let outcome = work(guard);
        let steps = guard.take_steps();
        guard.stand_at(pos);
        self.count_steps(steps);
        outcome
    }

    #[inline(never)]
    pub fn make_guard(&mut self) -> &mut Guard {
        self.guard.get_or_insert_with(GuardRoom::default)
    }

    /// The caller has moved the cursor, or changed its mode.
    #[inline]
    pub fn redirect(&mut self, from: usize, to: usize) {
        if let Some(guard) = &mut self.guard {
            guard.redirect(from, to);
            guard.stand_at(to);
        }
    }

    /// Gives up what it knows of failures from `pos` on, if it knows any.
    pub fn take_guard(&mut self, pos: usize) -> Option<GuardRoom> {
        self.redirect(pos, pos);
        self.guard.take().filter(|guard| guard.is_engaged || !guard.unclosed.is_empty())
    }
}
