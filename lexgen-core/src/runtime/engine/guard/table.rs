//! Remembers any number of failed paths, in memory that grows with the text that they cover.

use alloc::vec::Vec;
use core::num::NonZeroU32;

use super::memo::Memo;
use super::trails::Trail;
use crate::automaton::ids::Row;
use crate::automaton::input::Input;
use crate::automaton::tables::{Point, Symbol, Tables};

/// How many ends there were when one was added.
#[derive(Clone, Copy)]
struct EndId(NonZeroU32);

#[derive(Clone)]
pub(super) struct PathTable {
    memo: Memo<Row, EndId>,
    ends: Vec<Point>,
    /// No recorded path goes past this offset.
    horizon: usize,
}

impl PathTable {
    pub fn new() -> Self {
        Self { memo: Memo::new(), ends: Vec::new(), horizon: 0 }
    }

    /// Whether no recorded path could meet a scan from `pos` on.
    pub fn is_idle(&self, pos: usize) -> bool {
        pos >= self.horizon
    }

    /// Where the path ends that has just stepped from `from` to `point`, if that is known.
    #[inline]
    pub fn end_of(&self, from: usize, point: Point) -> Option<Point> {
        if !self.memo.reaches_row(from, point.pos) {
            return None;
        }
        let EndId(number) = self.memo.get(point.state, point.pos)?;
        Some(self.ends[number.get() as usize - 1])
    }

    /// Reads a trail's path again to record it, as far as `until`. Returns the steps taken.
    pub fn record(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        trail: Trail,
        until: usize,
    ) -> usize {
        if !self.memo.reaches_row(trail.at.pos, until - 1) {
            return 0;
        }
        if self.ends.last() != Some(&trail.end) {
            self.ends.push(trail.end);
        }
        let Some(number) = u32::try_from(self.ends.len()).ok().and_then(NonZeroU32::new) else {
            return 0;
        };
        let mut at = trail.at;
        while let Some(Symbol { class, len }) = tables.read(input, at.pos) {
            if at.pos + len >= until {
                break;
            }
            let from = at.pos;
            at = Point { pos: from + len, state: tables.next(at.state, class) };
            if self.memo.reaches_row(from, at.pos) {
                self.memo.insert(at.state, at.pos, EndId(number));
            }
        }
        self.horizon = self.horizon.max(until);
        until - trail.at.pos
    }
}
