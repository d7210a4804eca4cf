//! The runs of bytes that a state can pass over.
//!
//! Generated modules write [`Run`] and [`ByteSet`].

#[cfg(feature = "alloc")]
pub(super) mod find;
#[cfg(feature = "alloc")]
mod held;

use core::hint::black_box;

use super::ids::Row;
use super::store::Store;

/// A set of ASCII bytes, laid out for a vector shuffle: byte `b` is bit `b / 16` of item `b % 16`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet(pub [u8; 16]);

impl ByteSet {
    pub(crate) const EMPTY: Self = Self([0; 16]);

    #[cfg(feature = "alloc")]
    pub(crate) fn of(contains: impl Fn(u8) -> bool) -> Self {
        (0..0x80).filter(|&byte| contains(byte)).fold(Self::EMPTY, Self::with)
    }

    pub(crate) const fn with(mut self, byte: u8) -> Self {
        self.0[byte as usize % 16] |= 1 << (byte / 16);
        self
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

/// The run of each state that has one.
#[derive(Clone)]
pub(crate) struct Runs {
    pub runs: Store<Run>,
    /// By a state's row over `row_shift`: one more than the index of its run, or 0.
    pub numbers: Store<u8>,
    row_shift: u32,
    /// For each mode, the bytes that it can only add to held text, whichever matches they make. Empty if
    /// no rule holds text.
    pub held: Store<Option<Run>>,
}

impl Runs {
    pub const fn new(
        runs: Store<Run>,
        numbers: Store<u8>,
        held: Store<Option<Run>>,
        class_count: usize,
    ) -> Self {
        Self { runs, numbers, held, row_shift: Self::row_shift(class_count) }
    }

    /// A shift that takes each state's row to a number of its own, with no division.
    const fn row_shift(class_count: usize) -> u32 {
        Row::steps(class_count).ilog2()
    }

    /// The run of this state. It branches to the first few runs, so that a processor can
    /// guess the run and pass over it without waiting for the state.
    #[inline(always)]
    pub fn of(&self, state: Row) -> Option<&Run> {
        let index = match *self.numbers.get((state.0 >> self.row_shift) as usize)? {
            0 => return None,
            1 => black_box(0),
            2 => black_box(1),
            3 => black_box(2),
            4 => black_box(3),
            number => usize::from(number) - 1,
        };
        self.runs.get(index)
    }
}
