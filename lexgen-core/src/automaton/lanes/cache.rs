//! Keeps what the lexers of one spec share about lanes: the table, and how well they have paid.
//!
//! Threads may overwrite each other's numbers. Those only choose an engine, and never an item.

use alloc::boxed::Box;
use core::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};

use once_cell::race::OnceBox;

use super::LaneTable;

pub(crate) struct LaneCache {
    /// The inner `None` says that the spec is too large for lanes.
    table: OnceBox<Option<LaneTable>>,
    /// How many bytes lanes could have read while there was no table.
    missed: AtomicUsize,
    balance: AtomicIsize,
}

impl LaneCache {
    pub const fn new() -> Self {
        Self { table: OnceBox::new(), missed: AtomicUsize::new(0), balance: AtomicIsize::new(0) }
    }

    /// The table, for an input of `len` bytes. It is built once all inputs together have `price` bytes, so a
    /// program that lexes little never waits for it.
    pub fn table(
        &self,
        len: usize,
        price: usize,
        build: impl FnOnce() -> Option<LaneTable>,
    ) -> Option<&LaneTable> {
        if self.table.get().is_none() {
            let missed = self.missed.load(Relaxed).saturating_add(len);
            self.missed.store(missed, Relaxed);
            if missed < price {
                return None;
            }
        }
        self.table.get_or_init(|| Box::new(build())).as_ref()
    }

    /// The time that lanes have lately saved, or if it is negative lost.
    pub fn balance(&self) -> isize {
        self.balance.load(Relaxed)
    }

    pub fn set_balance(&self, balance: isize) {
        // A store would take the tables' cache line from other threads.
        if balance != self.balance() {
            self.balance.store(balance, Relaxed);
        }
    }
}

impl Clone for LaneCache {
    fn clone(&self) -> Self {
        Self::new()
    }
}
