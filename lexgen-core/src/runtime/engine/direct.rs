//! How far a generated module's direct code may run. It takes valid UTF-8 for granted.

use core::ops::Range;

use crate::runtime::text::utf8;

/// How many bytes are checked to be UTF-8 at a time.
const VALIDATION_STEP: usize = 16 << 10;

/// What part of the input direct code can trust.
#[derive(Clone)]
pub(super) enum Trusted {
    /// It is a `str`, or the spec reads `Bytes`.
    All,
    Checked(Range<usize>),
}

impl Trusted {
    pub const NOTHING: Self = Self::Checked(0..0);

    /// How far from `pos` on `bytes` can be trusted. It may check some more of them.
    #[inline]
    pub fn end_from(&mut self, bytes: &[u8], pos: usize) -> usize {
        let Self::Checked(valid) = self else { return bytes.len() };
        if pos >= valid.end {
            let ahead = &bytes[pos..bytes.len().min(pos + VALIDATION_STEP)];
            *valid = pos..pos + utf8::valid_len(ahead);
        }
        if pos < valid.start { pos } else { valid.end.min(bytes.len()) }
    }

    /// Offsets have changed their meaning.
    pub fn forget(&mut self) {
        if let Self::Checked(_) = self {
            *self = Self::NOTHING;
        }
    }
}
