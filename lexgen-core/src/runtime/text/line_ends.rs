//! Which bytes end a line.

use core::ops::Range;

/// A count over this many bytes fits in one.
const CHUNK: usize = 192;
const SEARCHED_AT_ONCE: usize = 4 * CHUNK;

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
        if self == Self::Lf {
            return count_of(b'\n', bytes);
        }
        let followers = text.get(span.start + 1..).unwrap_or_default();
        count_of(b'\n', bytes) + count_of(b'\r', bytes) - count_of_cr_lf(bytes, followers)
    }

    /// Where the line starts that follows so many ends from `from` on, if there are that many.
    pub fn start_after(self, text: &[u8], mut from: usize, mut ends: usize) -> Option<usize> {
        while ends > 0 {
            let chunk = from..text.len().min(from + SEARCHED_AT_ONCE);
            let count = self.count(text, chunk.clone());
            if count >= ends || chunk.is_empty() {
                return chunk.filter(|&at| self.is_at(text, at)).nth(ends - 1).map(|at| at + 1);
            }
            (from, ends) = (chunk.end, ends - count);
        }
        Some(from)
    }

    /// Whether `text[at]` ends a line, or is the CR of a CR LF.
    pub fn is_break_at(self, text: &[u8], at: usize) -> bool {
        self.is_at(text, at) || text[at..].starts_with(b"\r\n")
    }

    /// Where the line starts that follows the last end within `span` of `text`.
    pub fn last_start(self, text: &[u8], span: Range<usize>) -> Option<usize> {
        span.rev().find(|&at| self.is_at(text, at)).map(|at| at + 1)
    }
}

/// Counts in bytes, a chunk at a time, which compiles to vector code.
fn count_of(wanted: u8, bytes: &[u8]) -> usize {
    let in_chunk = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == wanted)).sum::<u8>();
    let chunks = bytes.chunks_exact(CHUNK);
    let rest = chunks.remainder();
    let total: usize = chunks.map(|chunk| usize::from(in_chunk(chunk))).sum();
    total + usize::from(in_chunk(rest))
}

/// `followers` has the byte after each of `bytes`, if there is one.
fn count_of_cr_lf(bytes: &[u8], followers: &[u8]) -> usize {
    let is_pair = |(&byte, &next): (&u8, &u8)| u8::from(byte == b'\r') & u8::from(next == b'\n');
    let in_chunk = |(chunk, next): (&[u8], &[u8])| chunk.iter().zip(next).map(is_pair).sum::<u8>();
    bytes.chunks(CHUNK).zip(followers.chunks(CHUNK)).map(in_chunk).map(usize::from).sum()
}
