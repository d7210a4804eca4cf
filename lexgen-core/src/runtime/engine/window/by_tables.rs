//! The window scanner with no generated code: names and signs by the plan, and the rest by the
//! table loop.
//!
//! Generated modules call the public methods, so those are frozen.

use super::state::Window;
use super::view::{Slice, View, is_whole_match};
use crate::runtime::engine::found::{Found, KindAt, Scanned};
use crate::runtime::engine::simd::kernel::{Job, Kernel};
use crate::runtime::engine::table_loop;
use crate::runtime::tables::Tables;
use crate::runtime::tables::plan::WindowPlan;
use crate::runtime::text::input::Input;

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
            // Blanks that could not be dropped unread are common enough to be skipped here. A loop
            // would have rustc prepare for it before every token.
            if !slice.is_named || !self.is_skipped(tables, plan, slice) {
                break 'start slice.start;
            }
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
        let mut job = Finish { window: self.window, tables, text: self.text, start };
        let found = simd.run(&mut job);
        let start = job.start;
        self.starts = self.window.starts;
        found.scanned(kind_at(found.action), start)
    }

    /// The answer when only dropped blanks were left.
    #[inline(always)]
    pub fn at_end<K>(&self) -> Scanned<K> {
        Scanned::Defer(self.text.len(), self.text.len())
    }

    /// Whether the run just taken is a whole match of blanks that are skipped.
    #[inline(always)]
    fn is_skipped(&self, tables: &Tables, plan: &WindowPlan, slice: Slice) -> bool {
        plan.run_bytes.blank.contains(slice.first)
            && !self.window.keeps_skipped()
            && tables.action(plan.first(slice.first).action).is_silent()
            && self.run_end(plan, slice).is_some()
    }

    /// The token that the slice just taken starts, if the plan has it.
    #[inline(always)]
    fn by_plan<K>(
        &mut self,
        plan: &WindowPlan,
        slice: Slice,
        kind_at: impl KindAt<K>,
    ) -> Option<Scanned<K>> {
        let Slice { start, first, is_named } = slice;
        if is_named {
            return self.any_run(plan, slice, kind_at);
        }
        let alone = plan.first(first);
        if is_whole_match(plan, alone.unless, *self.text.get(start + 1)?) {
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
        let &[first, second, next] = self.text.get(start..)?.first_chunk()?;
        let pair = plan.dictionary.look_up_key(u16::from_le_bytes([first, second]).into())?;
        if !pair.is_keyword || !is_whole_match(plan, pair.meaning.unless, next) {
            return None;
        }
        let kind = kind_at(pair.meaning.action.index())?;
        self.seek(start + 2);
        Some(Scanned::Token(kind, start, start + 2))
    }

    /// The match at `start`, by the table loop.
    #[inline(always)]
    pub(super) fn by_loop(&mut self, kernel: impl Kernel, tables: &Tables, start: usize) -> Found {
        let input = Input { bytes: self.text, complete: self.is_whole() };
        let found = table_loop::scan(kernel, tables, input, start, self.mode());
        self.seek(found.end);
        found
    }
}

/// Finds the match at `start`; or if that is skipped the next, to which it moves `start`.
struct Finish<'f> {
    window: &'f mut Window,
    tables: &'f Tables,
    text: &'f [u8],
    start: usize,
}

impl Job for &mut Finish<'_> {
    type Output = Found;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> Found {
        let Finish { tables, text, .. } = *self;
        let mut view = View::new(self.window, text);
        let mut found = view.by_loop(kernel, tables, self.start);
        while found.action >= tables.kinds.len()
            && !view.window.keeps_skipped()
            && found.is_silent(tables)
        {
            self.start = found.end;
            if let Some(plan) = tables.plans.get(view.window.plan) {
                let slice = view.take_slice(plan);
                self.start = slice.map_or(text.len(), |slice| slice.start);
                if let Some(slice) = slice
                    && let Some(Scanned::Token(action, _, end)) = view.by_plan(plan, slice, Some)
                {
                    found = Found { action, end };
                    continue;
                }
            }
            found = view.by_loop(kernel, tables, self.start);
        }
        self.window.starts = view.starts;
        found
    }
}
