//! A segment that is being lexed.

use alloc::vec::Vec;
use core::ops::Range;

use super::entry::{Body, Counts, Entry, Products};
use super::keep::Stock;
use super::packing::{Slot, Sort};
use super::watch::{Outcome, Watch};
use crate::automaton::ids::ModeId;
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
    pub slots: Vec<Slot>,
    pub unskipped: usize,
    /// Those of the rules of lexing.
    pub errors: Vec<LexError>,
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
    /// `slots` is an empty list to reuse.
    pub fn new(cursor: &Cursor, state: K::State, slots: Vec<Slot>) -> Self {
        Self {
            start: cursor.pos(),
            modes: cursor.modes(),
            texts: packed_texts(cursor).collect(),
            at_origin: cursor.is_at_origin(),
            state,
            slots,
            unskipped: 0,
            errors: Vec::new(),
            products: Products::default(),
            watches: Vec::new(),
            size: 0,
            reach: cursor.pos(),
            openers: Vec::new(),
        }
    }

    pub fn counts(&self) -> Counts {
        Counts { all: self.slots.len() as u16, unskipped: self.unskipped as u16 }
    }

    /// Where its last entry ends.
    #[inline]
    pub fn end(&self) -> usize {
        self.slots.last().map_or(self.start, |slot| slot.end)
    }

    #[inline(always)]
    pub fn add(&mut self, slot: Slot) {
        self.unskipped += usize::from(slot.sort != Sort::Skipped);
        self.slots.push(slot);
    }

    pub fn add_error(&mut self, error: LexError, began_in: ModeId) {
        self.add(Slot { sort: Sort::Error, number: 0, began_in, end: error.end });
        self.errors.push(error);
    }

    /// Adds what the making of a token gave.
    #[inline]
    pub fn add_made(
        &mut self,
        made: Result<K::Made, K::Error>,
        began_in: ModeId,
        end: usize,
    ) -> Outcome {
        self.add(Slot { sort: Sort::Made, number: made.is_err().into(), began_in, end });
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
        let (last, before) = self.slots.split_last()?;
        let Products { values, failures } = &self.products;
        let body = match last.sort {
            Sort::Error => Body::Error(self.errors.last()?.clone()),
            _ => last.body(&mut values.iter().rev(), &mut failures.iter().rev())?,
        };
        let start = before.last().map_or(self.start, |slot| slot.end);
        Some(Entry { body, span: start..last.end, began_in: last.began_in })
    }

    pub fn append(&mut self, mut next: Self) {
        let (gap, counts) = (next.start - self.start, self.counts());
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
        self.slots.append(&mut next.slots);
        self.errors.append(&mut next.errors);
        self.unskipped += next.unskipped;
        self.reach = self.reach.max(next.reach);
        self.openers = next.openers;
    }
}
