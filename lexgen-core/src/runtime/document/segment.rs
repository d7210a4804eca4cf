//! Some of a document's entries, from a point at which lexing can begin again.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use super::draft::{Draft, packed_texts};
use super::entry::{Counts, Products};
use super::keep::Stock;
use super::packing::{Numbers, Packer, Unpacker, pack, put};
use super::watch::Watch;
use crate::automaton::echoes::TextName;
use crate::automaton::ids::ModeId;
use crate::automaton::input::utf8::MAX_CHAR_LEN;
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Cursor;
use crate::runtime::cursor::modes::Modes;

/// An edit sweeps every segment, so this is small.
pub(super) struct Segment<K: Stock> {
    pub start: usize,
    pub first_item: usize,
    /// How many bytes from `start` on its matches depend on.
    pub extent: usize,
    pub counts: Counts,
    /// Whether assertions see the start of the text at `start`.
    at_origin: bool,
    depth_at_start: u8,
    depth_at_end: u8,
    /// How many of the modes that are open at its end it pushed.
    openers: u8,
    /// The modes and remembered texts at its start, those openers, and the entries; with offsets from `start`.
    packed: Box<[u8]>,
    /// At its start.
    pub state: K::State,
    pub made: Option<Box<Made<K>>>,
}

/// What a segment has if the kind alone did not make each of its tokens.
pub(super) struct Made<K: Stock> {
    pub products: Products<K>,
    pub watches: Vec<Watch<K::State>>,
}

impl<K: Stock> Made<K> {
    fn unless_empty(
        mut products: Products<K>,
        mut watches: Vec<Watch<K::State>>,
    ) -> Option<Box<Self>> {
        if products.values.is_empty() && products.failures.is_empty() && watches.is_empty() {
            return None;
        }
        products.values.shrink_to_fit();
        products.failures.shrink_to_fit();
        watches.shrink_to_fit();
        Some(Box::new(Self { products, watches }))
    }
}

impl<K: Stock<Error: Clone>> Clone for Segment<K> {
    fn clone(&self) -> Self {
        let made = self.made.as_deref().map(|Made { products, watches }| {
            let Products { values, failures } = products;
            let products = Products { values: values.clone(), failures: failures.clone() };
            Box::new(Made { products, watches: watches.clone() })
        });
        Self { packed: self.packed.clone(), state: self.state.clone(), made, ..*self }
    }
}

impl<K: Stock> Segment<K> {
    /// `scratch` is room to work in. With the segment comes the draft's room for entries, emptied.
    pub fn new(
        mut draft: Draft<K>,
        tables: &Tables,
        first_item: usize,
        scratch: &mut Vec<u8>,
    ) -> (Self, Packer) {
        let (start, counts) = (draft.start, draft.counts);
        scratch.clear();
        let modes = draft.modes.outer().iter().chain([&draft.modes.current]);
        modes.for_each(|mode| put(scratch, mode.index()));
        put(scratch, draft.texts.len());
        scratch.extend(&draft.texts);
        let own = draft.openers.iter().flatten().filter(|opener| opener.start >= start);
        let mut last_start = start;
        for opener in own.clone() {
            put(scratch, opener.start - last_start);
            put(scratch, opener.len());
            last_start = opener.start;
        }
        pack(scratch, tables, start, &draft.entries);
        let segment = Self {
            start,
            first_item,
            extent: draft.reach + MAX_CHAR_LEN - start,
            counts,
            at_origin: draft.at_origin,
            depth_at_start: draft.modes.outer().len() as u8,
            depth_at_end: draft.openers.len() as u8,
            openers: own.count() as u8,
            packed: scratch.as_slice().into(),
            state: draft.state,
            made: Made::unless_empty(draft.products, draft.watches),
        };
        draft.entries.clear();
        (segment, draft.entries)
    }

    pub fn depth_at_end(&self) -> usize {
        self.depth_at_end.into()
    }

    pub fn modes(&self) -> Modes {
        let mut numbers = Numbers::new(&self.packed);
        let outer = (0..self.depth_at_start).map(|_| ModeId(numbers.take() as u8));
        let mut modes = Modes::new(outer, ModeId::MAIN);
        modes.current = ModeId(numbers.take() as u8);
        modes
    }

    /// A cursor at its start.
    pub fn cursor(&self) -> Cursor {
        let mut cursor = Cursor::resume(self.start, &self.modes(), self.at_origin);
        let mut texts = self.texts();
        while let [level, name, len, rest @ ..] = texts {
            let text;
            (text, texts) = rest.split_at((*len).into());
            cursor.hold_text(*level, TextName(*name), 0, text);
        }
        cursor
    }

    /// Whether it starts with the modes and the remembered texts that `cursor` has, and with this `state`.
    pub fn starts_like(&self, cursor: &Cursor, state: &K::State) -> bool {
        self.modes() == cursor.modes()
            && self.state == *state
            && packed_texts(cursor).eq(self.texts().iter().copied())
    }

    fn texts(&self) -> &[u8] {
        &self.packed[self.after_modes(&self.packed).take_bytes()]
    }

    /// The match in it that pushed this level, if that is still open at its end.
    pub fn opener(&self, level: usize) -> Option<Range<usize>> {
        let index = level.checked_sub(self.depth_at_end() - usize::from(self.openers))?;
        if level >= self.depth_at_end() {
            return None;
        }
        let mut numbers = self.after_texts(&self.packed);
        let mut span = self.start..self.start;
        for _ in 0..=index {
            let start = span.start + numbers.take();
            span = start..start + numbers.take();
        }
        Some(span)
    }

    pub fn entries<'s>(&'s self, tables: &'s Tables) -> Unpacker<'s, &'s [u8], K> {
        self.unpack(tables, &self.packed)
    }

    /// As [`Self::entries`], but their memory goes when they have been read.
    pub fn take_entries<'s>(&'s mut self, tables: &'s Tables) -> Unpacker<'s, Box<[u8]>, K> {
        let packed = core::mem::take(&mut self.packed);
        self.unpack(tables, packed)
    }

    fn unpack<'s, B: AsRef<[u8]>>(&'s self, tables: &'s Tables, packed: B) -> Unpacker<'s, B, K> {
        let mut numbers = self.after_texts(packed);
        for _ in 0..2 * usize::from(self.openers) {
            numbers.take();
        }
        let products = self.made.as_deref().map(|made| &made.products);
        Unpacker::new(tables, numbers, products, self.start, self.counts.all.into())
    }

    fn after_texts<B: AsRef<[u8]>>(&self, packed: B) -> Numbers<B> {
        let mut numbers = self.after_modes(packed);
        numbers.take_bytes();
        numbers
    }

    fn after_modes<B: AsRef<[u8]>>(&self, packed: B) -> Numbers<B> {
        let mut numbers = Numbers::new(packed);
        for _ in 0..=self.depth_at_start {
            numbers.take();
        }
        numbers
    }
}
