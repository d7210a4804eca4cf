//! Weighs the time that lanes take against the time that the ordinary lexer would have.
//!
//! Lanes pay for each byte, and that mostly for each item. So they lose on long tokens, and on text that
//! needs many repairs. Then they pause, for so long that the loss is a small part of the whole. Times
//! are in quarters of a cycle, roughly as measured on the benchmark's inputs.

use core::ops::Range;

use crate::automaton::ids::ModeId;
use crate::automaton::lanes::cache::LaneCache;
use crate::automaton::tables::Tables;

/// What lanes take to set a block up, and for each byte that they step through.
const BLOCK: isize = 5000;
const STEP: isize = 7;
/// To go over to the ordinary lexer, and come back.
const REPAIR: isize = 400;
/// What the ordinary lexer takes for each byte, and for each item or skip.
const BYTE: isize = 1;
const ITEM: isize = 52;
/// The same where a module has no names, and so reads all by direct code.
const DIRECT_ITEM: isize = 32;
/// No more than this is saved up, so a lasting change for the worse is felt within a few megabytes.
const MOST_SAVED: isize = 1 << 23;
/// In a pause, this many bytes make up for one unit that was lost.
const PAUSED_BYTES: usize = 8;

pub(super) struct Ledger<'t> {
    /// Where the balance is kept between inputs. With none, it does not count.
    cache: Option<&'t LaneCache>,
    item_price: isize,
    balance: isize,
    /// The offset at which the last pause ends. All of it has been credited.
    pause_end: usize,
}

impl<'t> Ledger<'t> {
    pub fn new(tables: &'t Tables) -> Self {
        let plan = tables.plans.get(tables.plans.id_of(ModeId::MAIN));
        let has_names = plan.is_some_and(|plan| plan.run_bytes.has_names);
        let item_price = if tables.is_of_module() && !has_names { DIRECT_ITEM } else { ITEM };
        let cache = &tables.lane_cache;
        Self { cache: Some(cache), item_price, balance: cache.balance(), pause_end: 0 }
    }

    /// One that never asks for a pause.
    #[cfg(all(feature = "compiler", any(test, feature = "internals")))]
    pub fn generous(tables: &'t Tables) -> Self {
        let mut ledger = Self::new(tables);
        ledger.cache = None;
        ledger
    }

    /// How far into the `rest` of the input the ordinary lexer is to read before the next block, if at all.
    pub fn pause(&mut self, rest: Range<usize>) -> Option<usize> {
        self.balance = self.balance.min(MOST_SAVED);
        self.cache.filter(|_| self.balance < 0)?;
        let len = rest.len().min(self.balance.unsigned_abs().saturating_mul(PAUSED_BYTES));
        self.balance += len.div_ceil(PAUSED_BYTES) as isize;
        self.pause_end = rest.start + len;
        Some(self.pause_end)
    }

    /// What a pause has after `pos` is not going to be read.
    pub fn cut_pause_short(&mut self, pos: usize) {
        self.balance -= (self.pause_end.saturating_sub(pos) / PAUSED_BYTES) as isize;
    }

    pub fn charge_block(&mut self, stepped: usize) {
        self.balance -= BLOCK + STEP * stepped as isize;
    }

    pub fn charge_repair(&mut self) {
        self.balance -= REPAIR;
    }

    /// Lanes have taken so many items and skips, of so many bytes.
    pub fn credit(&mut self, items: usize, len: usize) {
        self.balance += self.item_price * items as isize + BYTE * len as isize;
    }
}

impl Drop for Ledger<'_> {
    fn drop(&mut self) {
        if let Some(cache) = self.cache {
            cache.set_balance(self.balance.min(MOST_SAVED));
        }
    }
}
