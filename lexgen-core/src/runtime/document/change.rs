//! Works out which items an edit changed, from the old and the new as they go by.

use core::ops::Range;

use super::entry::Entry;
use super::keep::Stock;

/// Which items an edit changed. Those before are as they were; those after have only moved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The indices that the replaced items had.
    pub removed: Range<usize>,
    /// The indices of the items that took their place.
    pub inserted: Range<usize>,
}

/// How many items at each end of a document a series of changes has left alone.
#[derive(Clone, Copy)]
pub(super) struct Untouched {
    before: usize,
    after: usize,
}

impl Untouched {
    pub const ALL: Self = Self { before: usize::MAX, after: usize::MAX };

    /// These items are new, in a document that now has `len`.
    pub fn touch(&mut self, inserted: Range<usize>, len: usize) {
        self.before = self.before.min(inserted.start);
        self.after = self.after.min(len - inserted.end);
    }

    /// All of them as one. There must have been one.
    pub fn change(self, old_len: usize, new_len: usize) -> Change {
        let changed = |len: usize| self.before..len - self.after;
        Change { removed: changed(old_len), inserted: changed(new_len) }
    }
}

/// Where an edit lies.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

impl Edit {
    /// What to add, wrapping, to an old offset after the edit.
    pub fn growth(self) -> usize {
        self.new_end.wrapping_sub(self.old_end)
    }

    /// Where an old offset is now, if it lay after the edit.
    pub fn moved(self, offset: usize) -> Option<usize> {
        Some(offset.checked_sub(self.old_end)? + self.new_end)
    }
}

/// Counts the items that two series share at their start, and but for moving at their end.
pub(super) struct Comparer {
    edit: Edit,
    old_count: usize,
    new_count: usize,
    same_before: usize,
    same_after: usize,
}

impl Comparer {
    pub fn new(edit: Edit) -> Self {
        Self { edit, old_count: 0, new_count: 0, same_before: 0, same_after: 0 }
    }

    /// Takes the next new item, with the old ones up to it. `take_old_if` passes the next old
    /// item if that meets a test, and says whether it did.
    pub fn add_new<K: Stock>(
        &mut self,
        new: &Entry<'_, K>,
        mut take_old_if: impl FnMut(&dyn Fn(&Entry<'_, K>) -> bool) -> bool,
    ) {
        let span = &new.span;
        let edit = self.edit;
        self.new_count += 1;
        let all_same = self.same_before + 1 == self.new_count;
        if all_same && span.end <= edit.start && take_old_if(&|old| old.is_same(new, 0)) {
            self.same_before += 1;
            self.old_count += 1;
            return;
        }
        let is_behind = |old: &Entry<'_, K>| match edit.moved(old.span.start) {
            Some(start) => start < span.start,
            None => true,
        };
        while take_old_if(&is_behind) {
            self.add_old(1);
        }
        if take_old_if(&|old| old.is_same(new, edit.growth())) {
            self.same_after += 1;
            self.old_count += 1;
        } else {
            self.same_after = 0;
        }
    }

    /// Takes old items that have no counterpart.
    pub fn add_old(&mut self, count: usize) {
        self.old_count += count;
        if count > 0 {
            self.same_after = 0;
        }
    }

    /// `first` is the index of the first item of both series.
    pub fn change(&self, first: usize) -> Change {
        let changed = |count: usize| first + self.same_before..first + count - self.same_after;
        Change { removed: changed(self.old_count), inserted: changed(self.new_count) }
    }
}
