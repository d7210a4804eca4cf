//! The window scanner with no generated code: names and signs by the plan, and the rest by the
//! table loop.
//!
//! Generated modules call the public methods.

use super::view::{Slice, View};
use crate::automaton::hint::rarely;
use crate::automaton::ids::ActionId;
use crate::automaton::input::Input;
use crate::automaton::plan::WindowPlan;
use crate::automaton::tables::Tables;
use crate::runtime::engine::found::{Found, KindAt, Label};
use crate::runtime::engine::table_loop::Walk;

impl<'v> View<'v> {
    /// The next match.
    #[inline(always)]
    pub fn scan_by_tables<K, L: Label<K>>(
        &mut self,
        tables: &Tables,
        kind_at: impl KindAt<K>,
    ) -> Found<L> {
        let start = 'start: {
            let Some(plan) = tables.plans.get(self.window.plan) else { break 'start self.pos() };
            let Some(slice) = self.take_slice(plan) else { return self.at_end() };
            if let Some(found) = self.by_plan(plan, slice, kind_at) {
                return found;
            }
            slice.start
        };
        self.finish_by_tables(tables, start, kind_at)
    }

    /// The match at `start`, by the table loop.
    #[inline(always)]
    pub fn finish_by_tables<K, L: Label<K>>(
        &mut self,
        tables: &Tables,
        start: usize,
        kind_at: impl KindAt<K>,
    ) -> Found<L> {
        let mut walk = self.walk(tables, start);
        let action = self.window.simd.run(&mut walk);
        self.after_walk(action, start, walk.end, kind_at)
    }

    #[inline(always)]
    pub(crate) fn walk(&self, tables: &'v Tables, start: usize) -> Walk<'v> {
        let input = Input { bytes: self.text(), complete: self.is_whole() };
        Walk { tables, input, mode: self.mode(), passes_held: false, start, end: start }
    }

    #[inline(always)]
    pub(super) fn after_walk<K, L: Label<K>>(
        &mut self,
        action: Option<ActionId>,
        start: usize,
        end: usize,
        kind_at: impl KindAt<K>,
    ) -> Found<L> {
        let Some(action) = action else { return Found::Defer(start, end) };
        self.starts = self.window.masks.seek(end);
        match kind_at(action.index()) {
            Some(kind) => Found::Token(L::token(kind), start, end),
            None => Found::Action(action, start, end),
        }
    }

    /// The answer when no slice is left to take.
    #[inline(always)]
    pub fn at_end<L>(&self) -> Found<L> {
        Found::Defer(self.window.masks.next_base.min(self.window.visible), self.window.visible)
    }

    /// The match that the slice just taken starts, if the plan has it.
    #[inline(always)]
    fn by_plan<K, L: Label<K>>(
        &mut self,
        plan: &WindowPlan,
        slice: Slice,
        kind_at: impl KindAt<K>,
    ) -> Option<Found<L>> {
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
            return self.in_column(plan, alone.column, start, start + 1, kind_at);
        }
        self.pair(plan, start, kind_at)
    }

    /// The token of two signs at `start`, where a slice has just been taken, if the plan has it.
    #[inline(always)]
    pub(super) fn pair<K, L: Label<K>>(
        &mut self,
        plan: &WindowPlan,
        start: usize,
        kind_at: impl KindAt<K>,
    ) -> Option<Found<L>> {
        let &[first, second, next] = self.text().get(start..)?.first_chunk()?;
        let pair = plan.dictionary.look_up_key(u16::from_le_bytes([first, second]).into())?;
        if !pair.is_keyword || !plan.holds_before(pair.meaning, next) {
            return None;
        }
        let found = self.in_column(plan, pair.meaning.column, start, start + 2, kind_at)?;
        self.seek(start + 2);
        Some(found)
    }
}
