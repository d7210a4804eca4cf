//! The runs of bytes that a state can pass over.

#[cfg(feature = "alloc")]
pub(super) mod find;

/// A set of ASCII bytes, laid out for a vector shuffle: byte `b` is bit `b / 16` of item `b % 16`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet(pub [u8; 16]);

impl ByteSet {
    #[cfg(feature = "alloc")]
    pub(crate) fn of(contains: impl Fn(u8) -> bool) -> Self {
        let mut set = Self::default();
        for byte in (0..0x80).filter(|&byte| contains(byte)) {
            set.0[usize::from(byte % 16)] |= 1 << (byte / 16);
        }
        set
    }

    #[inline(always)]
    pub(crate) const fn contains(&self, byte: u8) -> bool {
        (self.0[byte as usize % 16] as u32 >> (byte / 16)) & 1 == 1
    }
}

/// The bytes that a state can pass over and stay as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Run {
    /// Each of these.
    pub loops: ByteSet,
    /// Each of these too, if one of `harmless` follows it: such as `*` in a comment, but not `*/`.
    pub bridges: ByteSet,
    /// See `bridges`.
    pub harmless: ByteSet,
    /// Whether there are any bridges.
    pub is_bridged: bool,
    /// Whether it loops on every character outside ASCII.
    pub wide: bool,
}
