//! The texts of open modes' openers that have left a stream's buffer. The error at the end of the input
//! quotes one, and must read the same wherever the buffer then starts.

use alloc::vec::Vec;
use core::ops::Range;

use crate::runtime::explain::LONGEST_QUOTE;

#[derive(Default)]
pub(super) struct OldOpeners(Vec<(Range<usize>, Vec<u8>)>);

impl OldOpeners {
    pub fn text(&self, span: &Range<usize>) -> Option<&[u8]> {
        self.0.iter().find(|(own, _)| own == span).map(|(_, text)| &text[..])
    }

    /// Those of the modes that are `open` now. `held` gives what is still in the buffer.
    pub fn renewed<'b>(
        &'b self,
        open: impl Iterator<Item = Range<usize>>,
        held: impl Fn(Range<usize>) -> Option<&'b [u8]>,
    ) -> Self {
        let with_text = |span: Range<usize>| {
            let text = held(span.clone()).or_else(|| self.text(&span))?;
            (text.len() <= LONGEST_QUOTE).then(|| (span, text.to_vec()))
        };
        Self(open.filter_map(with_text).collect())
    }
}
