//! The window scanner with no generated code: names and signs by the plan, and the rest by the
//! table loop.
//!
//! Generated modules call the public methods.

use super::view::{Slice, View, plain_label};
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
            let Slice { start, first, is_named, .. } = slice;
            // Names and signs each return by themselves, so that a caller's branch on the kind has
            // two places to be predicted at.
            let (column, end) = if is_named {
                let later = self.later_bytes(slice);
                let Some(column) = self.run_column(plan, slice, later) else { break 'start start };
                if let Some(label) = plain_label(plan, column, kind_at) {
                    return Found::Token(label, start, start + later + 1);
                }
                (column, start + later + 1)
            } else {
                let (column, end) = if self.is_whole_match(plan, plan.first(first), slice, 0) {
                    (plan.first(first).column, start + 1)
                } else {
                    let Some(longer) = self.take_longer(plan, slice) else { break 'start start };
                    longer
                };
                if let Some(kind) = kind_at(column.index()) {
                    return Found::Token(L::token(kind), start, end);
                }
                (column, end)
            };
            // So that a spec with no steps keeps its registers.
            rarely();
            match self.by_effect(plan, column, start, end, kind_at) {
                Some(found) => return found,
                None => start,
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

    /// The column and the end of the token that goes on past the sign just taken, if the plan has it. It
    /// moves past that.
    #[inline(always)]
    fn take_longer(&mut self, plan: &WindowPlan, slice: Slice) -> Option<(Column, usize)> {
        #[cfg(feature = "alloc")]
        if let Some(Some(outline)) = plan.outlines.get(usize::from(slice.first)) {
            // So that a spec with names keeps its registers.
            rarely();
            return self.take_outline(plan, outline, slice);
        }
        Some((self.take_pair(plan, slice)?, slice.start + 2))
    }

    /// As [`Self::column`]. Of the two copies that rustc makes, the usual one has no steps to jump over.
    #[inline(always)]
    fn run_column(&self, plan: &WindowPlan, slice: Slice, later: usize) -> Option<Column> {
        if plan.is_simple() {
            return self.column(plan, slice, later);
        }
        rarely();
        self.column(plan, slice, later)
    }
}
