//! The text that ends the match of a rule with `until`.

use core::ops::Range;

use super::capture::Capture;
use super::case::{Case, Letter};
use super::input::Input;
use super::store::Store;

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
    /// Of the group in an opener. With no holes it does not count.
    pub(crate) capture: Capture,
    pub(crate) case: Case,
}

impl Closer {
    /// For generated modules.
    pub const fn new(
        text: &'static [u8],
        holes: &'static [u32],
        capture: Capture,
        case: Case,
    ) -> Self {
        Self { text: Store::Static(text), holes: Store::Static(holes), capture, case }
    }

    /// Where the group lies in `opener`, unless it is too long.
    #[inline]
    pub(crate) fn group_in(&self, opener: &[u8], utf8: bool) -> Option<Range<usize>> {
        if self.holes.is_empty() { Some(0..0) } else { self.capture.find(opener, utf8) }
    }

    /// The text that closes `opener`, unless its group is too long.
    pub(crate) fn after<'c>(&'c self, opener: &'c [u8], utf8: bool) -> Option<Wanted<'c>> {
        Some(self.around(&opener[self.group_in(opener, utf8)?]))
    }

    /// Whether the holes are in order and cut the text only between characters, and only text folds.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_well_formed(&self, utf8: bool) -> bool {
        let is_place = |&hole: &u32| match core::str::from_utf8(&self.text) {
            _ if !utf8 => hole as usize <= self.text.len(),
            text => text.is_ok_and(|text| text.is_char_boundary(hole as usize)),
        };
        (utf8 || self.case.folds.is_empty())
            && self.holes.is_sorted()
            && self.holes.iter().chain([&0]).all(is_place)
    }

    /// The text, with `group` in each hole.
    #[inline]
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
        self.closer.case.letter(Input::whole(self.piece_from(offset)), 0)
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
