//! The window scanner with no generated code: names and signs by the plan, and the rest by the
//! table loop.
//!
//! Generated modules call the public methods.

use super::view::{Slice, View};
use crate::automaton::hint::rarely;
use crate::automaton::input::Input;
use crate::automaton::plan::WindowPlan;
use crate::automaton::plan::effect::Column;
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
            let Some((column, end)) = self.by_plan(plan, slice) else { break 'start slice.start };
            match self.in_column(plan, column, slice.start, end, kind_at) {
                Some(found) => return found,
                None => slice.start,
            }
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
        let end = walk.end;
        let Some(action) = action else { return Found::Defer(start, end) };
        self.starts = self.window.masks.seek(end);
        match kind_at(action.index()) {
            Some(kind) => Found::Token(L::token(kind), start, end),
            None => Found::Action(action, start, end),
        }
    }

    #[inline(always)]
    pub(crate) fn walk(&self, tables: &'v Tables, start: usize) -> Walk<'v> {
        let input = Input { bytes: self.text(), complete: self.is_whole() };
        Walk { tables, input, mode: self.mode(), passes_held: false, start, end: start }
    }

    /// The answer when no slice is left to take.
    #[inline(always)]
    pub fn at_end<L>(&self) -> Found<L> {
        Found::Defer(self.window.masks.next_base.min(self.window.visible), self.window.visible)
    }

    /// The column and the end of the match that the slice just taken starts, if the plan has it.
    #[inline(always)]
    fn by_plan(&mut self, plan: &WindowPlan, slice: Slice) -> Option<(Column, usize)> {
        let Slice { start, first, is_named, .. } = slice;
        if is_named {
            let later = self.later_bytes(slice);
            // Of the two copies that rustc makes, the usual one has no steps to jump over.
            if plan.is_simple() {
                return Some((self.column(plan, slice, later)?, start + later + 1));
            }
            rarely();
            return Some((self.column(plan, slice, later)?, start + later + 1));
        }
        let alone = plan.first(first);
        if self.is_whole_match(plan, alone, slice, 0) {
            return Some((alone.column, start + 1));
        }
        Some((self.take_pair(plan, slice)?, start + 2))
    }
}
