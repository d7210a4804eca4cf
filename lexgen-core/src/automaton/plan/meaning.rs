//! What a plan says of one slice.

use super::effect::Column;

/// What a slice is, unless a byte follows it that may make it something else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(4))]
pub(crate) struct Meaning {
    pub column: Column,
    /// A bit for each set of such bytes.
    pub unless: u16,
}

impl Meaning {
    /// The set of all bytes.
    pub(super) const EVERY_BYTE: u16 = 1;
    /// A set with no bytes, which marks the meaning of a run and not of one byte.
    pub(super) const RUN: u16 = 2;
    /// The automaton must decide.
    pub const UNKNOWN: Self = Self { column: Column(0), unless: Self::EVERY_BYTE };

    /// From the form in which modules write it.
    pub const fn unpack(packed: u32) -> Self {
        Self { column: Column(packed as u16), unless: (packed >> 16) as u16 }
    }

    #[cfg(feature = "build")]
    pub fn pack(self) -> u32 {
        u32::from(self.column.0) | u32::from(self.unless) << 16
    }

    pub const fn is_of_run(self) -> bool {
        self.unless & Self::RUN != 0
    }
}
