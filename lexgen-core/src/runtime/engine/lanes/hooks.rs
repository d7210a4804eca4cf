//! Lets tests make lanes so narrow that every token meets the edge of one, and see how much they read.

use core::cell::Cell;

/// In bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct LaneUse {
    /// What all the lanes read.
    pub stepped: usize,
    /// What their items cover.
    pub taken: usize,
}

std::thread_local! {
    static WIDTH: Cell<Option<usize>> = const { Cell::new(None) };
    static USE: Cell<LaneUse> = const { Cell::new(LaneUse { stepped: 0, taken: 0 }) };
}

/// Has `work` use lanes of at most this width for any input, whether they pay or not.
pub fn with_lanes_of<T>(width: usize, work: impl FnOnce() -> T) -> T {
    let before = WIDTH.replace(Some(width));
    let outcome = work();
    WIDTH.set(before);
    outcome
}

/// How much lanes read for `work`.
pub fn lane_use_by(work: impl FnOnce()) -> LaneUse {
    USE.take();
    work();
    USE.take()
}

#[inline]
pub(super) fn forced_width() -> Option<usize> {
    WIDTH.get()
}

pub(super) fn count_use(stepped: usize, taken: usize) {
    let sum = USE.get();
    USE.set(LaneUse {
        stepped: sum.stepped.wrapping_add(stepped),
        taken: sum.taken.wrapping_add(taken),
    });
}
