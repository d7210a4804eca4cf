//! The text that ends the match of a rule with `until`.

use super::store::Store;
use crate::runtime::text::utf8;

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
}

impl Closer {
    /// For generated modules.
    pub const fn new(
        text: &'static [u8],
        holes: &'static [u32],
        before_group: u32,
        after_group: u32,
    ) -> Self {
        Self { text: Store::Static(text), holes: Store::Static(holes), before_group, after_group }
    }

    /// The text that closes `opener`, unless its group is too long.
    pub(crate) fn after<'c>(&'c self, opener: &'c [u8], utf8: bool) -> Option<Wanted<'c>> {
        // Whatever a table file says, a match must not end inside a character.
        let boundary = |at: usize| if utf8 { utf8::char_start(opener, at) } else { at };
        let end = opener.len().saturating_sub(self.after_group as usize);
        let start = if self.holes.is_empty() { end } else { end.min(self.before_group as usize) };
        let group = &opener[boundary(start)..boundary(end)];
        let wanted = Wanted { text: &self.text, holes: &self.holes, group };
        (group.len() <= LONGEST_GROUP).then_some(wanted)
    }

    /// Whether the holes are in order, and cut the text only between characters.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_well_formed(&self, utf8: bool) -> bool {
        let is_place = |&hole: &u32| match core::str::from_utf8(&self.text) {
            _ if !utf8 => hole as usize <= self.text.len(),
            text => text.is_ok_and(|text| text.is_char_boundary(hole as usize)),
        };
        self.holes.is_sorted() && self.holes.iter().chain([&0]).all(is_place)
    }

    /// The text, with `group` in each hole.
    #[cfg(feature = "compiler")]
    pub(crate) fn around<'c>(&'c self, group: &'c [u8]) -> Wanted<'c> {
        Wanted { text: &self.text, holes: &self.holes, group }
    }
}

/// A closer with its group filled in. It is never written out, since there may be no allocator.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'w> {
    text: &'w [u8],
    holes: &'w [u32],
    group: &'w [u8],
}

impl Wanted<'_> {
    #[inline]
    pub fn len(self) -> usize {
        self.text.len() + self.holes.len() * self.group.len()
    }

    #[inline]
    pub fn byte(self, mut index: usize) -> u8 {
        for &hole in self.holes {
            let Some(past_hole) = index.checked_sub(hole as usize) else { break };
            if let Some(&byte) = self.group.get(past_hole) {
                return byte;
            }
            index -= self.group.len();
        }
        self.text[index]
    }

    #[cfg(feature = "alloc")]
    pub fn to_vec(self) -> alloc::vec::Vec<u8> {
        (0..self.len()).map(|index| self.byte(index)).collect()
    }
}
