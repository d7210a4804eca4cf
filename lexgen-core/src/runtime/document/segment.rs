//! A stretch of a document's items, from a point at which lexing can begin again.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use super::packing::{Numbers, Unpacker, pack, put};
use crate::automaton::echoes::TextName;
use crate::automaton::ids::{KindId, ModeId};
use crate::automaton::input::utf8::MAX_CHAR_LEN;
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Cursor;
use crate::runtime::cursor::item::Item;
use crate::runtime::cursor::modes::Modes;

/// An edit sweeps every segment, so this is small.
#[derive(Clone)]
pub(super) struct Segment {
    pub start: usize,
    pub first_item: usize,
    /// How many bytes from `start` on its items depend on.
    pub extent: usize,
    item_count: u16,
    /// Whether assertions see the start of the text at `start`.
    at_origin: bool,
    depth_at_start: u8,
    depth_at_end: u8,
    /// How many of the modes that are open at its end it pushed.
    openers: u8,
    /// The modes and remembered texts at its start, those openers, and the items; with offsets from `start`.
    packed: Box<[u8]>,
}

/// A segment that is being lexed.
pub(super) struct Draft {
    start: usize,
    modes: Modes,
    texts: Vec<u8>,
    at_origin: bool,
    pub items: Vec<Item<KindId>>,
    /// How many times text was yielded or skipped.
    pub size: usize,
    /// The offset of the furthest character that it depends on.
    pub reach: usize,
    /// The openers of the modes that are open at its end, where they are known.
    openers: Vec<Option<Range<usize>>>,
}

/// The level, name, length and bytes of each text that the cursor remembers.
fn packed_texts(cursor: &Cursor) -> impl Iterator<Item = u8> {
    cursor.texts().flat_map(|(place, text)| {
        [place.level, place.name.0, place.len].into_iter().chain(text.iter().copied())
    })
}

impl Draft {
    /// `items` is an empty list to reuse.
    pub fn new(cursor: &Cursor, items: Vec<Item<KindId>>) -> Self {
        Self {
            start: cursor.pos(),
            modes: cursor.modes(),
            texts: packed_texts(cursor).collect(),
            at_origin: cursor.is_at_origin(),
            items,
            size: 0,
            reach: cursor.pos(),
            openers: Vec::new(),
        }
    }

    pub fn end_at(&mut self, cursor: &Cursor) {
        self.openers = cursor.openers().collect();
    }

    pub fn append(&mut self, mut next: Self) {
        self.items.append(&mut next.items);
        self.reach = self.reach.max(next.reach);
        self.openers = next.openers;
    }

    /// `scratch` is room to work in.
    pub fn pack(&self, tables: &Tables, first_item: usize, scratch: &mut Vec<u8>) -> Segment {
        scratch.clear();
        self.modes
            .outer()
            .iter()
            .chain([&self.modes.current])
            .for_each(|mode| put(scratch, mode.index()));
        put(scratch, self.texts.len());
        scratch.extend(&self.texts);
        let own = self.openers.iter().flatten().filter(|opener| opener.start >= self.start);
        let mut last_start = self.start;
        for opener in own.clone() {
            put(scratch, opener.start - last_start);
            put(scratch, opener.len());
            last_start = opener.start;
        }
        pack(scratch, tables, self.start, &self.items);
        Segment {
            start: self.start,
            first_item,
            extent: self.reach + MAX_CHAR_LEN - self.start,
            item_count: self.items.len() as u16,
            at_origin: self.at_origin,
            depth_at_start: self.modes.outer().len() as u8,
            depth_at_end: self.openers.len() as u8,
            openers: own.count() as u8,
            packed: scratch.as_slice().into(),
        }
    }
}

impl Segment {
    pub fn item_count(&self) -> usize {
        self.item_count.into()
    }

    pub fn depth_at_end(&self) -> usize {
        self.depth_at_end.into()
    }

    fn modes(&self) -> Modes {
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

    /// Whether it starts with the modes and the remembered texts that `cursor` has.
    pub fn starts_like(&self, cursor: &Cursor) -> bool {
        self.modes() == cursor.modes() && packed_texts(cursor).eq(self.texts().iter().copied())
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

    pub fn items<'s>(&'s self, tables: &'s Tables) -> Unpacker<'s, &'s [u8]> {
        self.unpack(tables, &self.packed)
    }

    /// As [`Self::items`], but their memory goes when they have been read.
    pub fn take_items<'t>(&mut self, tables: &'t Tables) -> Unpacker<'t, Box<[u8]>> {
        let packed = core::mem::take(&mut self.packed);
        self.unpack(tables, packed)
    }

    fn unpack<'t, B: AsRef<[u8]>>(&self, tables: &'t Tables, packed: B) -> Unpacker<'t, B> {
        let mut numbers = self.after_texts(packed);
        for _ in 0..2 * usize::from(self.openers) {
            numbers.take();
        }
        Unpacker::new(tables, numbers, self.start, self.item_count())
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
