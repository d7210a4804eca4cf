//! The window scanner with no generated code: names and signs by the plan, and the rest by the
//! table loop.
//!
//! Generated modules call the public methods, so those are frozen.

use super::state::Window;
use super::view::{Slice, View, is_whole_match};
use crate::runtime::engine::found::{Found, Scanned};
use crate::runtime::engine::simd::kernel::{Job, Kernel};
use crate::runtime::engine::table_loop;
use crate::runtime::tables::Tables;
use crate::runtime::tables::plan::WindowPlan;
use crate::runtime::text::input::Input;

impl View<'_> {
    /// The next match. `kind_at` gives the kind of an action that is a plain token.
    #[inline(always)]
    pub fn scan_by_tables<K>(
        &mut self,
        tables: &Tables,
        kind_at: impl Fn(usize) -> Option<K> + Copy,
    ) -> Scanned<K> {
        let Some(plan) = tables.plans.get(self.window.plan) else {
            return self.finish(tables, self.pos(), None, kind_at);
        };
        let Some(slice) = self.take_slice(plan) else {
            return Scanned::Defer(self.text.len(), self.text.len());
        };
        match self.by_plan(plan, slice, kind_at) {
            Some(token) => token,
            None => self.finish_by_tables(tables, slice, kind_at),
        }
    }

    /// As `scan_by_tables`, once `slice` has been taken and found to be no plain token.
    #[inline(always)]
    pub fn finish_by_tables<K>(
        &mut self,
        tables: &Tables,
        slice: Slice,
        kind_at: impl Fn(usize) -> Option<K>,
    ) -> Scanned<K> {
        self.finish(tables, slice.start, slice.is_named.then_some(slice), kind_at)
    }

    #[inline(always)]
    fn finish<K>(
        &mut self,
        tables: &Tables,
        start: usize,
        slice: Option<Slice>,
        kind_at: impl Fn(usize) -> Option<K>,
    ) -> Scanned<K> {
        self.window.starts = self.starts;
        let simd = self.window.simd;
        let mut job = Finish { window: self.window, tables, text: self.text, start, slice };
        let found = simd.run(&mut job);
        let start = job.start;
        self.starts = self.window.starts;
        found.scanned(kind_at(found.action), start)
    }

    /// The token that the slice just taken starts, if the plan has it.
    #[inline(always)]
    fn by_plan<K>(
        &mut self,
        plan: &WindowPlan,
        slice: Slice,
        kind_at: impl Fn(usize) -> Option<K>,
    ) -> Option<Scanned<K>> {
        let Slice { start, first, is_named } = slice;
        if is_named {
            return self.any_run(plan, slice, kind_at);
        }
        let second = *self.text.get(start + 1)?;
        let alone = plan.first(first);
        if is_whole_match(plan, alone.unless, second) {
            return Some(Scanned::Token(kind_at(alone.action.index())?, start, start + 1));
        }
        self.pair(plan, slice, kind_at)
    }

    /// The token of two signs that the slice just taken starts, if the plan has it.
    #[inline(always)]
    pub(super) fn pair<K>(
        &mut self,
        plan: &WindowPlan,
        slice: Slice,
        kind_at: impl Fn(usize) -> Option<K>,
    ) -> Option<Scanned<K>> {
        let start = slice.start;
        let &[first, second, next] = self.text.get(start..)?.first_chunk()?;
        let pair = plan.dictionary.look_up_key(u16::from_le_bytes([first, second]).into())?;
        if !pair.is_keyword || !is_whole_match(plan, pair.meaning.unless, next) {
            return None;
        }
        let kind = kind_at(pair.meaning.action.index())?;
        self.seek(start + 2);
        Some(Scanned::Token(kind, start, start + 2))
    }
}

/// Finds the match at `start`; or if that is dropped the next, to which it moves `start`.
struct Finish<'f> {
    window: &'f mut Window,
    tables: &'f Tables,
    text: &'f [u8],
    start: usize,
    /// The slice there, if the plan may have its match.
    slice: Option<Slice>,
}

impl Job for &mut Finish<'_> {
    type Output = Found;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> Found {
        let Finish { tables, text, mut slice, .. } = *self;
        let mut view = View::new(self.window, text);
        let plan = tables.plans.get(view.window.plan);
        loop {
            let planned = match (plan, slice) {
                (Some(plan), Some(slice)) => view.by_plan(plan, slice, Some),
                _ => None,
            };
            let found = if let Some(Scanned::Token(action, _, end)) = planned {
                Found { action, end }
            } else {
                let input = Input { bytes: text, complete: view.is_whole() };
                let found = table_loop::scan(kernel, tables, input, self.start, view.mode());
                view.seek(found.end);
                found
            };
            if found.action < tables.kinds.len()
                || view.window.keeps_skipped()
                || !found.is_silent(tables)
            {
                self.window.starts = view.starts;
                return found;
            }
            self.start = found.end;
            if let Some(plan) = plan {
                slice = view.take_slice(plan);
                self.start = slice.map_or(text.len(), |slice| slice.start);
            }
        }
    }
}
