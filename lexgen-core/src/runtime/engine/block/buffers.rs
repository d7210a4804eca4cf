//! The buffers that the stages of the block engine fill.

use core::mem::MaybeUninit;

/// Room after a buffer's contents, so that a whole vector can be written at its end.
pub(super) const SLACK: usize = 64;

/// The most matches that one block can hand out.
pub(super) const CAPACITY: usize = 3072;

pub(super) type Column = [MaybeUninit<u16>; CAPACITY + SLACK];

#[derive(Clone)]
pub(super) struct Columns {
    pub starts: Column,
    pub ends: Column,
    pub marks: Column,
}

/// What extracting saw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Extracted {
    /// Where the last match taken ends, skipped or not.
    pub last_boundary: u16,
    /// Whether there was no room for later matches.
    pub overflowed: bool,
}

/// # Safety
/// Every item is initialised.
#[inline(always)]
pub(super) unsafe fn assume_init<T>(items: &mut [MaybeUninit<T>]) -> &mut [T] {
    // SAFETY: the caller's promise; the two types have the same layout.
    unsafe { &mut *(core::ptr::from_mut(items) as *mut [T]) }
}
