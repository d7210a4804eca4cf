//! A segment that is being lexed.

use alloc::vec::Vec;
use core::ops::Range;

use super::entry::{Body, Counts, Entry, Products};
use super::keep::Stock;
use super::packing::{Packer, Slot, Sort};
use super::watch::{Outcome, Watch};
use crate::automaton::ids::ModeId;
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Cursor;
use crate::runtime::cursor::item::LexError;
use crate::runtime::cursor::modes::Modes;

pub(super) struct Draft<K: Stock> {
    pub start: usize,
    /// These four are as they were at its start.
    pub modes: Modes,
    pub texts: Vec<u8>,
    pub at_origin: bool,
    pub state: K::State,
    pub entries: Packer,
    pub counts: Counts,
    /// Where its last entry ends.
    pub end: usize,
    /// The last entry that was added by itself, and its start.
    last: Option<(Slot, usize)>,
    pub products: Products<K>,
    pub watches: Vec<Watch<K::State>>,
    /// How many times the lexer was asked for an entry.
    pub size: usize,
    /// The offset of the furthest character that its matches depend on.
    pub reach: usize,
    /// The openers of the modes that are open at its end, where they are known.
    pub openers: Vec<Option<Range<usize>>>,
}

/// The level, name, length and bytes of each text that the cursor remembers.
pub(super) fn packed_texts(cursor: &Cursor) -> impl Iterator<Item = u8> {
    cursor.texts().flat_map(|(place, text)| {
        [place.level, place.name.0, place.len].into_iter().chain(text.iter().copied())
    })
}

impl<K: Stock> Draft<K> {
    /// `entries` is empty room to reuse.
    pub fn new(cursor: &Cursor, state: K::State, entries: Packer) -> Self {
        Self {
            start: cursor.pos(),
            modes: cursor.modes(),
            texts: packed_texts(cursor).collect(),
            at_origin: cursor.is_at_origin(),
            state,
            entries,
            counts: Counts::default(),
            end: cursor.pos(),
            last: None,
            products: Products::default(),
            watches: Vec::new(),
            size: 0,
            reach: cursor.pos(),
            openers: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn add(&mut self, tables: &Tables, slot: Slot) {
        self.entries.add(tables, self.end, core::iter::once(slot));
        self.count(slot);
    }

    /// Of these, so many are `unskipped`.
    #[inline(always)]
    pub fn add_all(
        &mut self,
        tables: &Tables,
        slots: impl ExactSizeIterator<Item = Slot>,
        unskipped: usize,
    ) {
        self.counts = self.counts + Counts { all: slots.len() as u16, unskipped: unskipped as u16 };
        self.end = self.entries.add(tables, self.end, slots);
    }

    pub fn add_error(&mut self, error: LexError, began_in: ModeId) {
        self.count(Slot { sort: Sort::Error, number: 0, began_in, end: error.end });
        self.entries.add_error(error, began_in);
    }

    #[inline(always)]
    fn count(&mut self, slot: Slot) {
        self.counts =
            self.counts + Counts { all: 1, unskipped: (slot.sort != Sort::Skipped).into() };
        self.last = Some((slot, core::mem::replace(&mut self.end, slot.end)));
    }

    /// Adds what the making of a token gave.
    #[inline]
    pub fn add_made(
        &mut self,
        tables: &Tables,
        made: Result<K::Made, K::Error>,
        began_in: ModeId,
        end: usize,
    ) -> Outcome {
        self.add(tables, Slot { sort: Sort::Made, number: made.is_err().into(), began_in, end });
        let Products { values, failures } = &mut self.products;
        match made {
            Ok(value) => {
                values.push(value);
                Outcome::Value(values.len() - 1)
            }
            Err(error) => {
                failures.push(error);
                Outcome::Failure(failures.len() - 1)
            }
        }
    }

    pub fn last_entry(&self) -> Option<Entry<'_, K>> {
        let (last, start) = self.last?;
        let Products { values, failures } = &self.products;
        let body = match last.sort {
            Sort::Error => Body::Error(self.entries.last_error()?.clone()),
            _ => last.body(&mut values.iter().rev(), &mut failures.iter().rev())?,
        };
        Some(Entry { body, span: start..last.end, began_in: last.began_in })
    }

    pub fn append(&mut self, mut next: Self) {
        let (gap, counts) = (next.start - self.start, self.counts);
        let Products { values, failures } = &mut self.products;
        for watch in &mut next.watches {
            watch.token.start += gap;
            watch.token.end += gap;
            watch.end += gap;
            watch.place = counts + watch.place;
            match &mut watch.outcome {
                Outcome::Value(index) => *index += values.len(),
                Outcome::Failure(index) => *index += failures.len(),
                Outcome::Skipped => {}
            }
        }
        values.append(&mut next.products.values);
        failures.append(&mut next.products.failures);
        self.watches.append(&mut next.watches);
        self.entries.append(next.entries);
        (self.counts, self.end) = (counts + next.counts, next.end);
        self.reach = self.reach.max(next.reach);
        self.openers = next.openers;
    }
}
