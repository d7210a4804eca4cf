//! The window scanner with no generated code: names and signs by the plan, and the rest by the
//! table loop.
//!
//! Generated modules call the public methods.

use super::state::Window;
use super::view::{Slice, View};
use crate::automaton::hint::rarely;
use crate::automaton::input::Input;
use crate::automaton::plan::WindowPlan;
use crate::automaton::tables::Tables;
use crate::runtime::engine::found::{Found, KindAt, Scanned};
use crate::runtime::engine::simd::kernel::{Job, Kernel};
use crate::runtime::engine::table_loop;

impl View<'_> {
    /// The next match.
    #[inline(always)]
    pub fn scan_by_tables<K>(&mut self, tables: &Tables, kind_at: impl KindAt<K>) -> Scanned<K> {
        let start = 'start: {
            let Some(plan) = tables.plans.get(self.window.plan) else { break 'start self.pos() };
            let Some(slice) = self.take_slice(plan) else { return self.at_end() };
            if let Some(token) = self.by_plan(plan, slice, kind_at) {
                return token;
            }
            slice.start
        };
        self.finish_by_tables(tables, start, kind_at)
    }

    /// As `scan_by_tables`, once the slice at `start` has been taken and found to be no plain token.
    #[inline(always)]
    pub fn finish_by_tables<K>(
        &mut self,
        tables: &Tables,
        start: usize,
        kind_at: impl KindAt<K>,
    ) -> Scanned<K> {
        let simd = self.window.simd;
        let mut job = Finish { window: self.window, tables, input: self.input, start };
        let found = simd.run(&mut job);
        let start = job.start;
        self.starts = self.window.starts;
        found.scanned(kind_at(found.action), start)
    }

    /// The answer when no slice is left to take.
    #[inline(always)]
    pub fn at_end<K>(&self) -> Scanned<K> {
        Scanned::Defer(self.pos(), self.window.visible)
    }

    /// The token that the slice just taken starts, if the plan has it.
    #[inline(always)]
    fn by_plan<K>(
        &mut self,
        plan: &WindowPlan,
        slice: Slice,
        kind_at: impl KindAt<K>,
    ) -> Option<Scanned<K>> {
        let Slice { start, first, is_named, .. } = slice;
        if is_named {
            // Of the two copies that rustc makes, the usual one has no steps to jump over.
            if plan.is_simple() {
                return self.any_run(plan, slice, kind_at);
            }
            rarely();
            return self.any_run(plan, slice, kind_at);
        }
        let alone = plan.first(first);
        if self.is_whole_match(plan, alone, slice, 0) {
            return Some(Scanned::Token(kind_at(alone.action.index())?, start, start + 1));
        }
        self.pair(plan, start, kind_at)
    }

    /// The token of two signs at `start`, where a slice has just been taken, if the plan has it.
    #[inline(always)]
    pub(super) fn pair<K>(
        &mut self,
        plan: &WindowPlan,
        start: usize,
        kind_at: impl KindAt<K>,
    ) -> Option<Scanned<K>> {
        let &[first, second, next] = self.text().get(start..)?.first_chunk()?;
        let pair = plan.dictionary.look_up_key(u16::from_le_bytes([first, second]).into())?;
        if !pair.is_keyword || !plan.holds_before(pair.meaning, next) {
            return None;
        }
        let kind = kind_at(pair.meaning.action.index())?;
        self.seek(start + 2);
        Some(Scanned::Token(kind, start, start + 2))
    }

    /// The match at `start`, by the table loop.
    #[inline(always)]
    pub(super) fn by_loop(&mut self, kernel: impl Kernel, tables: &Tables, start: usize) -> Found {
        let input = Input { bytes: self.text(), complete: self.is_whole() };
        let found = table_loop::scan(kernel, tables, input, start, self.mode());
        self.seek(found.end);
        found
    }
}

/// Finds the match at `start`; or if that is skipped the next, to which it moves `start`.
struct Finish<'f> {
    window: &'f mut Window,
    tables: &'f Tables,
    input: &'f &'f [u8],
    start: usize,
}

impl Job for &mut Finish<'_> {
    type Output = Found;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> Found {
        let Finish { tables, input, .. } = *self;
        let mut view = View::new(self.window, input);
        let mut found = view.by_loop(kernel, tables, self.start);
        while found.action >= tables.kinds.len()
            && !view.window.keeps_skipped()
            && found.is_silent(tables)
        {
            self.start = found.end;
            if let Some(plan) = tables.plans.get(view.window.plan) {
                let slice = view.take_slice(plan);
                self.start = slice.map_or(view.pos(), |slice| slice.start);
                if let Some(slice) = slice {
                    if let Some(Scanned::Token(action, _, end)) = view.by_plan(plan, slice, Some) {
                        found = Found { action, end };
                        continue;
                    }
                }
            }
            found = view.by_loop(kernel, tables, self.start);
        }
        self.window.starts = view.starts;
        found
    }
}
