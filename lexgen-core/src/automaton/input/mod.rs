//! What there is to read.

pub(crate) mod mark;
pub(crate) mod meter;
pub(crate) mod utf8;

/// The bytes that a lexer can see.
#[derive(Clone, Copy)]
pub(crate) struct Input<'s> {
    pub bytes: &'s [u8],
    /// Whether the input ends where the bytes do. If not, more may be appended.
    pub complete: bool,
}

impl<'s> Input<'s> {
    #[inline]
    pub fn whole(bytes: &'s [u8]) -> Self {
        Self { bytes, complete: true }
    }

    /// Whether nothing can follow its first `len` bytes.
    #[inline(always)]
    pub fn ends_at(self, len: usize) -> bool {
        self.complete && len == self.bytes.len()
    }
}
