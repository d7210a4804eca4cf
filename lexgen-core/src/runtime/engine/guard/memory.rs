//! What the guard knows of failed paths: a few trails, or a table once those are not enough.

#[cfg(feature = "alloc")]
use super::table::PathTable;
use super::trails::{Lane, Overflow, Trail, Trails};
use crate::automaton::input::Input;
use crate::automaton::tables::{Point, Tables};

#[derive(Clone)]
pub(super) struct Memory {
    /// Empty once there is a table.
    pub trails: Trails,
    #[cfg(feature = "alloc")]
    table: Option<PathTable>,
}

/// A path that was read in vain as far as `until`, where it ended or joined a known one.
#[derive(Clone, Copy)]
pub(super) struct Failure {
    pub trail: Trail,
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "only the table needs it"))]
    pub until: usize,
    pub helps_this_scan: bool,
    pub helps_later_scans: bool,
}

impl Memory {
    pub fn new() -> Self {
        Self {
            trails: Trails::new(),
            #[cfg(feature = "alloc")]
            table: None,
        }
    }

    /// Whether nothing here could stop a scan from `pos` on.
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    pub fn is_idle(&self, pos: usize) -> bool {
        #[cfg(feature = "alloc")]
        if let Some(table) = &self.table {
            return table.is_idle(pos);
        }
        self.trails.is_idle()
    }

    /// Where the path ends that has just stepped from `from` to `point`, if that is known.
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    #[inline]
    pub fn end_of(&self, lane: Lane, from: usize, point: Point) -> Option<Point> {
        #[cfg(feature = "alloc")]
        if let Some(table) = &self.table {
            return table.end_of(from, point);
        }
        self.trails.end_of(lane, point)
    }

    /// Returns the steps taken.
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    pub fn record(&mut self, tables: &Tables, input: Input<'_>, failure: Failure) -> usize {
        #[cfg(feature = "alloc")]
        if let Some(table) = &mut self.table {
            return table.record(tables, input, failure.trail, failure.until);
        }
        let outcome =
            self.trails.add(failure.trail, failure.helps_this_scan, failure.helps_later_scans);
        outcome.unwrap_or_else(|Overflow| self.outgrow_trails());
        0
    }

    pub fn jump(&mut self, from: usize, to: usize) {
        self.trails.jump(from, to).unwrap_or_else(|Overflow| self.outgrow_trails());
    }

    /// The table starts again, which costs no more than a stream's buffer is worth.
    pub fn drop_front(&mut self, tables: &Tables, input: Input<'_>, count: usize) {
        self.trails.drop_front(tables, input, count);
        #[cfg(feature = "alloc")]
        if let Some(table) = &mut self.table {
            *table = PathTable::new();
        }
    }

    fn outgrow_trails(&mut self) {
        #[cfg(feature = "alloc")]
        {
            self.trails = Trails::new();
            self.table = Some(PathTable::new());
        }
    }
}
