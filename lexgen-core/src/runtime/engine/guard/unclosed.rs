//! Remembers the closers that never came, so that a caller who seeks past one opener after another
//! does not have the rest of the input searched for each.

#[cfg(feature = "alloc")]
use alloc::collections::BTreeMap;

#[cfg(feature = "alloc")]
use super::closer_index::CloserIndex;
use crate::automaton::closer::Wanted;
use crate::automaton::ids::ActionId;
use crate::automaton::input::Input;
use crate::automaton::input::utf8::MAX_CHAR_LEN;

/// How many different closers are remembered.
const KEPT: usize = 8;
/// After searching for this many in vain, an index of the input is worth its cost.
#[cfg(feature = "alloc")]
const MOST_WITHOUT_INDEX: usize = 256;

/// The match of a pattern with `until`.
#[derive(Clone, Copy)]
pub(crate) struct Opener {
    pub action: ActionId,
    pub start: usize,
    pub end: usize,
    /// From `start`. Finding the group again may take as long as the match is.
    pub group_offset: usize,
    pub group_len: u8,
}

impl Opener {
    pub fn group(self, input: Input<'_>) -> &[u8] {
        &input.bytes[self.start + self.group_offset..][..self.group_len.into()]
    }
}

/// It is of one whole input.
#[derive(Clone, Default)]
pub(crate) struct Unclosed {
    /// The closer of each starts nowhere after it.
    openers: [Option<Opener>; KEPT],
    /// How many have been put there.
    count: usize,
    #[cfg(feature = "alloc")]
    indexes: BTreeMap<ActionId, CloserIndex>,
}

impl Unclosed {
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// As much of `input` as can hold the closer that `opener` wants.
    pub fn narrow<'s>(
        &mut self,
        input: Input<'s>,
        opener: Opener,
        wanted: Wanted<'_>,
    ) -> Input<'s> {
        let Some(last_start) = self.last_start(input, opener, wanted) else { return input };
        let end = last_start.max(opener.end).saturating_add(MAX_CHAR_LEN * wanted.len());
        input.bytes.get(..end).map_or(input, |bytes| Input { bytes, complete: false })
    }

    /// The closer that `opener` wants starts nowhere after it.
    pub fn record(&mut self, input: Input<'_>, opener: Opener) {
        match self.same_as(input, opener) {
            Some(known) if known.end <= opener.end => {}
            Some(known) => *known = opener,
            None => {
                self.openers[self.count % KEPT] = Some(opener);
                self.count += 1;
            }
        }
    }

    /// An offset past which the closer does not start, if one is known.
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    fn last_start(
        &mut self,
        input: Input<'_>,
        opener: Opener,
        wanted: Wanted<'_>,
    ) -> Option<usize> {
        let known = self.same_as(input, opener).map(|known| known.end);
        #[cfg(feature = "alloc")]
        if known.is_none() && self.count > MOST_WITHOUT_INDEX {
            let index = self.indexes.entry(opener.action);
            let index = index.or_insert_with(|| CloserIndex::new(wanted.closer, input));
            return Some(index.last_start(wanted, input));
        }
        known
    }

    fn same_as(&mut self, input: Input<'_>, opener: Opener) -> Option<&mut Opener> {
        let mut known = self.openers.iter_mut().flatten();
        known.find(|it| it.action == opener.action && it.group(input) == opener.group(input))
    }
}
