//! The window scanner with no generated code: names and signs by the plan, and the rest by the
//! table loop.
//!
//! Generated modules call the public methods.

use super::state::Window;
use super::view::{Slice, View};
use crate::automaton::hint::rarely;
use crate::automaton::ids::ActionId;
use crate::automaton::input::Input;
use crate::automaton::plan::WindowPlan;
use crate::automaton::tables::Tables;
use crate::runtime::engine::found::{Found, KindAt, any_action};
use crate::runtime::engine::simd::kernel::{Job, Kernel};
use crate::runtime::engine::table_loop;

impl View<'_> {
    /// The next match.
    #[inline(always)]
    pub fn scan_by_tables<K>(&mut self, tables: &Tables, kind_at: impl KindAt<K>) -> Found<K> {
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
    ) -> Found<K> {
        let simd = self.window.simd;
        let mut job = Finish { window: self.window, tables, input: self.input, start, end: start };
        let action = simd.run(&mut job);
        let Finish { start, end, .. } = job;
        self.starts = self.window.starts;
        let Some(action) = action else { return Found::Defer(start, end) };
        match kind_at(action.index()) {
            Some(kind) => Found::Token(kind, start, end),
            None => Found::Action(action, start, end),
        }
    }

    /// The answer when no slice is left to take.
    #[inline(always)]
    pub fn at_end<K>(&self) -> Found<K> {
        Found::Defer(self.pos(), self.window.visible)
    }

    /// The token that the slice just taken starts, if the plan has it.
    #[inline(always)]
    fn by_plan<K>(
        &mut self,
        plan: &WindowPlan,
        slice: Slice,
        kind_at: impl KindAt<K>,
    ) -> Option<Found<K>> {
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
            return Some(Found::Token(kind_at(alone.action.index())?, start, start + 1));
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
    ) -> Option<Found<K>> {
        let &[first, second, next] = self.text().get(start..)?.first_chunk()?;
        let pair = plan.dictionary.look_up_key(u16::from_le_bytes([first, second]).into())?;
        if !pair.is_keyword || !plan.holds_before(pair.meaning, next) {
            return None;
        }
        let kind = kind_at(pair.meaning.action.index())?;
        self.seek(start + 2);
        Some(Found::Token(kind, start, start + 2))
    }

    /// The match at `start`, by the table loop.
    #[inline(always)]
    pub(super) fn by_loop(
        &mut self,
        kernel: impl Kernel,
        tables: &Tables,
        start: usize,
    ) -> Found<ActionId> {
        let input = Input { bytes: self.text(), complete: self.is_whole() };
        let found = table_loop::scan(kernel, tables, input, start, self.mode());
        let (Found::Token(.., end) | Found::Action(.., end) | Found::Defer(_, end)) = found;
        self.seek(end);
        found
    }
}

/// Finds the match at `start`; or if that is skipped the next. Gives its action unless it is deferred,
/// and leaves its place in `start` and `end`.
struct Finish<'f> {
    window: &'f mut Window,
    tables: &'f Tables,
    input: &'f &'f [u8],
    start: usize,
    end: usize,
}

impl Job for &mut Finish<'_> {
    type Output = Option<ActionId>;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> Option<ActionId> {
        let Finish { tables, input, mut start, .. } = *self;
        let mut view = View::new(self.window, input);
        let mut planned = None;
        let (action, end) = loop {
            let found = match planned {
                Some(found) => found,
                None => view.by_loop(kernel, tables, start),
            };
            let (action, end) = match found {
                Found::Token(action, _, end) | Found::Action(action, _, end) => (action, end),
                Found::Defer(_, reached) => break (None, reached),
            };
            if action.index() < tables.kind_count
                || view.window.keeps_skipped()
                || !tables.action(action).is_silent()
            {
                break (Some(action), end);
            }
            (start, planned) = (end, None);
            if let Some(plan) = tables.plans.get(view.window.plan) {
                let slice = view.take_slice(plan);
                start = slice.map_or(view.pos(), |slice| slice.start);
                if let Some(slice) = slice {
                    planned = view.by_plan(plan, slice, any_action);
                }
            }
        };
        self.window.starts = view.starts;
        (self.start, self.end) = (start, end);
        action
    }
}
