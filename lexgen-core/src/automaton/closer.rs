//! The text that ends the match of a rule with `until`.

use super::store::Store;
use crate::automaton::input::Input;
use crate::automaton::input::utf8::{self, Decoded};

/// In bytes. A longer group makes its match an error.
pub(crate) const LONGEST_GROUP: usize = 255;
/// How often a closer may repeat its group.
#[cfg(feature = "alloc")]
pub(crate) const MOST_HOLES: usize = 8;

/// What a rule's `until` says. Its pattern's match is the *opener*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closer {
    /// Without the group.
    pub(crate) text: Store<u8>,
    /// The offsets in `text` at which the group goes, ascending.
    pub(crate) holes: Store<u32>,
    /// How many bytes of an opener come before its group, and after it.
    pub(crate) before_group: u32,
    pub(crate) after_group: u32,
    /// Whether the two cases of an ASCII letter are the same.
    pub(crate) ignores_case: bool,
    /// Characters outside ASCII, ascending, each with the lowest that is the same but for its case. It
    /// has only those that this closer can meet, so the runtime needs no tables of Unicode.
    pub(crate) folds: Store<(char, char)>,
}

/// What closers are compared by: a byte, or a character if there are `folds`.
#[derive(Clone, Copy)]
pub(crate) struct Letter {
    /// The same for each of its cases.
    pub value: u32,
    pub len: usize,
}

impl Closer {
    /// For generated modules. With no `folds`, case counts.
    pub const fn new(
        text: &'static [u8],
        holes: &'static [u32],
        before_group: u32,
        after_group: u32,
        folds: Option<&'static [(char, char)]>,
    ) -> Self {
        let (text, holes) = (Store::Static(text), Store::Static(holes));
        let ignores_case = folds.is_some();
        let folds = Store::Static(if let Some(folds) = folds { folds } else { &[] });
        Self { text, holes, before_group, after_group, ignores_case, folds }
    }

    /// The letter at `at`, unless the input ends there or more of it must come first.
    #[inline(never)]
    pub(crate) fn letter(&self, input: Input<'_>, at: usize) -> Option<Letter> {
        let &byte = input.bytes.get(at)?;
        if byte.is_ascii() || self.folds.is_empty() {
            let folded = if self.ignores_case { byte.to_ascii_uppercase() } else { byte };
            return Some(Letter { value: folded.into(), len: 1 });
        }
        match utf8::decode(&input.bytes[at..]) {
            Decoded::Char(value, len) => {
                let index = self.folds.binary_search_by_key(&value, |&(from, _)| from.into());
                Some(Letter { value: index.map_or(value, |it| self.folds[it].1.into()), len })
            }
            Decoded::Short if !input.complete => None,
            _ => Some(Letter { value: u32::MAX - u32::from(byte), len: 1 }),
        }
    }

    /// The values of the letters from `at` on.
    pub(crate) fn letters(&self, input: Input<'_>, mut at: usize) -> impl Iterator<Item = u32> {
        core::iter::from_fn(move || {
            let letter = self.letter(input, at)?;
            at += letter.len;
            Some(letter.value)
        })
    }

    /// Where the letter starts that `bytes[at]` lies in.
    #[inline]
    pub(crate) fn letter_start(&self, bytes: &[u8], at: usize) -> usize {
        if self.folds.is_empty() { at } else { utf8::char_start(bytes, at) }
    }

    /// The text that closes `opener`, unless its group is too long.
    pub(crate) fn after<'c>(&'c self, opener: &'c [u8], utf8: bool) -> Option<Wanted<'c>> {
        // Whatever a table file says, a match must not end inside a character.
        let boundary = |at: usize| if utf8 { utf8::char_start(opener, at) } else { at };
        let end = opener.len().saturating_sub(self.after_group as usize);
        let start = if self.holes.is_empty() { end } else { end.min(self.before_group as usize) };
        let group = &opener[boundary(start)..boundary(end)];
        (group.len() <= LONGEST_GROUP).then_some(Wanted { closer: self, group })
    }

    /// Whether the holes are in order and cut the text only between characters, and only text folds.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_well_formed(&self, utf8: bool) -> bool {
        let is_place = |&hole: &u32| match core::str::from_utf8(&self.text) {
            _ if !utf8 => hole as usize <= self.text.len(),
            text => text.is_ok_and(|text| text.is_char_boundary(hole as usize)),
        };
        (utf8 || self.folds.is_empty())
            && self.holes.is_sorted()
            && self.holes.iter().chain([&0]).all(is_place)
    }

    /// The text, with `group` in each hole.
    #[cfg(feature = "compiler")]
    pub(crate) fn around<'c>(&'c self, group: &'c [u8]) -> Wanted<'c> {
        Wanted { closer: self, group }
    }
}

/// A closer with its group filled in. It is never written out, since there may be no allocator.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'w> {
    pub closer: &'w Closer,
    pub group: &'w [u8],
}

impl<'w> Wanted<'w> {
    /// In bytes.
    #[inline]
    pub fn len(self) -> usize {
        self.closer.text.len() + self.closer.holes.len() * self.group.len()
    }

    /// The rest of the text or of the group, whichever has the byte at `offset`.
    #[inline]
    fn piece_from(self, mut offset: usize) -> &'w [u8] {
        for &hole in self.closer.holes.iter() {
            let Some(past_hole) = offset.checked_sub(hole as usize) else { break };
            if past_hole < self.group.len() {
                return &self.group[past_hole..];
            }
            offset -= self.group.len();
        }
        &self.closer.text[offset..]
    }

    #[inline]
    pub fn byte(self, offset: usize) -> Option<u8> {
        if offset < self.len() { self.piece_from(offset).first().copied() } else { None }
    }

    /// The letter at this offset, unless that is the end.
    #[inline(never)]
    pub fn letter(self, offset: usize) -> Option<Letter> {
        self.closer.letter(Input::whole(self.piece_from(offset)), 0)
    }

    /// The values of its letters.
    pub fn letters(self) -> impl Iterator<Item = u32> + Clone {
        let mut offset = 0;
        core::iter::from_fn(move || {
            let letter = self.letter(offset)?;
            offset += letter.len;
            Some(letter.value)
        })
    }

    #[cfg(feature = "alloc")]
    pub fn to_vec(self) -> alloc::vec::Vec<u8> {
        (0..self.len()).map(|offset| self.piece_from(offset)[0]).collect()
    }
}
