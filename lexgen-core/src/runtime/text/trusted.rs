//! How much of an input is known to be valid UTF-8, so that its characters need not be decoded.

use core::ops::Range;

use crate::automaton::input::utf8;

/// How many bytes are checked at a time.
const VALIDATION_STEP: usize = 8 << 10;

/// A stretch of whole, valid characters.
#[derive(Clone)]
pub(crate) struct Trusted(Range<usize>);

impl Trusted {
    /// For a `str`, or a spec that reads `Bytes`.
    pub const ALL: Self = Self(0..usize::MAX);
    pub const NOTHING: Self = Self(0..0);

    /// Where the trusted text from `pos` on ends, if there is any.
    #[inline(always)]
    pub fn end_from(&self, pos: usize) -> Option<usize> {
        if self.0.start <= pos && pos < self.0.end { Some(self.0.end) } else { None }
    }

    /// Checks some of the text from `pos`, the start of a character, unless that has been done.
    /// Returns how far `bytes` can then be trusted.
    #[inline]
    pub fn check_from(&mut self, bytes: &[u8], pos: usize) -> usize {
        if self.end_from(pos).is_none() {
            let ahead = &bytes[pos..bytes.len().min(pos + VALIDATION_STEP)];
            self.0 = pos..pos + utf8::valid_len(ahead);
        }
        self.0.end.min(bytes.len())
    }

    /// As [`Self::check_from`], but it checks on to the end of `bytes`, or to what is not valid.
    #[cfg(feature = "alloc")]
    pub fn check_all_from(&mut self, bytes: &[u8], pos: usize) -> usize {
        if self.end_from(pos).is_none() {
            self.0 = pos..pos;
        }
        self.0.end += bytes.get(self.0.end..).map_or(0, utf8::valid_len);
        self.0.end.min(bytes.len())
    }

    /// The offset of the first byte in `span` that is not valid UTF-8.
    #[inline]
    pub fn first_invalid(&self, bytes: &[u8], span: Range<usize>) -> Option<usize> {
        if self.end_from(span.start).is_some_and(|end| end >= span.end) {
            return None;
        }
        let len = utf8::valid_len(&bytes[span.clone()]);
        (len < span.len()).then_some(span.start + len)
    }

    /// Offsets have changed their meaning.
    pub fn forget(&mut self) {
        if self.0 != Self::ALL.0 {
            *self = Self::NOTHING;
        }
    }
}
