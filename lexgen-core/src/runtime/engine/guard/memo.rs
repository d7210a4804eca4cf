//! Reps's table of (state, position) pairs, thinned so that it takes about a byte for each byte of text.
//!
//! Only positions a fixed distance apart are recorded, so a path that joins a known one is noticed
//! within that distance. With k states recorded the distance is under 8k, and a series of scans
//! takes O(k) steps for each byte.

use alloc::{boxed::Box, collections::BTreeMap};

const FIRST_SPACING: usize = 16;
const PAGE_SLOTS: usize = 256;

/// A row has a column for each state, and stands for the first character that starts at or after a
/// multiple of the spacing.
#[derive(Clone)]
pub(crate) struct Memo<S, V> {
    columns: BTreeMap<S, usize>,
    /// Slots in a row: a power of two.
    width: usize,
    pages: BTreeMap<usize, Box<[Option<V>; PAGE_SLOTS]>>,
}

impl<S: Ord, V: Copy> Memo<S, V> {
    const BYTES_PER_SLOT: usize = size_of::<Option<V>>().next_power_of_two();

    pub fn new() -> Self {
        let width = FIRST_SPACING / Self::BYTES_PER_SLOT;
        Self { columns: BTreeMap::new(), width, pages: BTreeMap::new() }
    }

    /// Whether a step from `from` to `to` arrives at a row. Only then may `to` be used as a key.
    #[inline]
    pub fn reaches_row(&self, from: usize, to: usize) -> bool {
        (from ^ to) >= self.spacing()
    }

    pub fn get(&self, state: S, pos: usize) -> Option<V> {
        let slot = self.slot(*self.columns.get(&state)?, pos);
        self.pages.get(&(slot / PAGE_SLOTS))?[slot % PAGE_SLOTS]
    }

    /// When the rows are too narrow for a new state, the table starts again twice as wide. The
    /// work that is lost adds up to no more than the last table's.
    pub fn insert(&mut self, state: S, pos: usize, value: V) {
        let count = self.columns.len();
        let column = *self.columns.entry(state).or_insert(count);
        if column == self.width {
            self.width *= 2;
            self.pages.clear();
            return;
        }
        let slot = self.slot(column, pos);
        let page = self.pages.entry(slot / PAGE_SLOTS);
        page.or_insert_with(|| Box::new([None; PAGE_SLOTS]))[slot % PAGE_SLOTS] = Some(value);
    }

    /// Frees what it can of the rows before `pos`.
    #[cfg(feature = "compiler")]
    pub fn forget_before(&mut self, pos: usize) {
        let first_kept = self.slot(0, pos) / PAGE_SLOTS;
        while let Some(page) = self.pages.first_entry().filter(|page| *page.key() < first_kept) {
            page.remove();
        }
    }

    #[inline]
    fn spacing(&self) -> usize {
        self.width * Self::BYTES_PER_SLOT
    }

    fn slot(&self, column: usize, pos: usize) -> usize {
        (pos & !(self.spacing() - 1)) / Self::BYTES_PER_SLOT + column
    }
}
