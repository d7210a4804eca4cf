//! Which bytes end a line.

use core::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineEnds {
    Lf,
    /// And a CR that no LF follows.
    LfOrLoneCr,
}

impl LineEnds {
    /// Whether a new line starts after `text[at]`.
    pub fn is_at(self, text: &[u8], at: usize) -> bool {
        match text[at] {
            b'\n' => true,
            b'\r' => self == Self::LfOrLoneCr && text.get(at + 1) != Some(&b'\n'),
            _ => false,
        }
    }

    /// How many lines end within `span` of `text`.
    pub fn count(self, text: &[u8], span: Range<usize>) -> usize {
        let bytes = &text[span.clone()];
        if self == Self::LfOrLoneCr && count_of(b'\r', bytes) > 0 {
            return span.filter(|&at| self.is_at(text, at)).count();
        }
        count_of(b'\n', bytes)
    }

    /// Where the line starts that follows the last end within `span` of `text`.
    pub fn last_start(self, text: &[u8], span: Range<usize>) -> Option<usize> {
        span.rev().find(|&at| self.is_at(text, at)).map(|at| at + 1)
    }
}

/// Counts in bytes, a chunk at a time, which compiles to vector code.
fn count_of(wanted: u8, bytes: &[u8]) -> usize {
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == wanted)).sum::<u8>();
    let chunks = bytes.chunks_exact(192);
    let rest = chunks.remainder();
    let total: usize = chunks.map(|chunk| usize::from(in_chunk(chunk))).sum();
    total + usize::from(in_chunk(rest))
}
