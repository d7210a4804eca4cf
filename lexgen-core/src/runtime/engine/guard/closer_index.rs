//! Tells where a rule's closer last stands in an input, whatever its group, with no search.

use alloc::{collections::BTreeMap, sync::Arc, vec::Vec};

use crate::automaton::capture::LONGEST_GROUP;
use crate::automaton::closer::{Closer, Wanted};
use crate::automaton::input::Input;

#[derive(Clone)]
pub(super) struct CloserIndex {
    /// The offsets at which a closer may start, sorted by the text there.
    starts: Arc<[usize]>,
    /// The greatest in each stretch of `starts` that has been asked about.
    greatest: BTreeMap<(usize, usize), usize>,
}

impl CloserIndex {
    #[cold]
    pub fn new(closer: &Closer, input: Input<'_>) -> Self {
        let first_letter = |input: Input<'_>, at: usize| closer.case.letters(input, at).next();
        let first = first_letter(Input::whole(&closer.text), 0);
        let starts_with_group = closer.holes.first() == Some(&0);
        let may_start = |&at: &usize| starts_with_group || first_letter(input, at) == first;
        let mut starts: Vec<usize> = (0..input.bytes.len()).filter(may_start).collect();
        let longest = closer.text.len() + closer.holes.len() * LONGEST_GROUP;
        let text_at = |at: usize| closer.case.letters(input, at).take(longest);
        starts.sort_unstable_by(|&one, &other| text_at(one).cmp(text_at(other)));
        Self { starts: starts.into(), greatest: BTreeMap::new() }
    }

    /// 0 if it stands nowhere.
    pub fn last_start(&mut self, wanted: Wanted<'_>, input: Input<'_>) -> usize {
        let len = wanted.letters().count();
        let order =
            |at: usize| wanted.closer.case.letters(input, at).take(len).cmp(wanted.letters());
        let first = self.starts.partition_point(|&at| order(at).is_lt());
        let end = self.starts.partition_point(|&at| order(at).is_le());
        let greatest = || self.starts[first..end].iter().copied().max().unwrap_or(0);
        *self.greatest.entry((first, end)).or_insert_with(greatest)
    }
}
