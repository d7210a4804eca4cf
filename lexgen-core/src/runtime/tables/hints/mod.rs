//! What the automaton implies about runs of bytes and about short tokens, worked out beforehand.
//!
//! Lexing is right without any of this. Generated modules write these types, so their fields are
//! frozen; a later runtime may ignore them. They arrive through safe functions, so nothing unsafe
//! may rely on their values.

#[cfg(feature = "alloc")]
mod dictionary;
#[cfg(feature = "alloc")]
mod meaning;
#[cfg(feature = "alloc")]
mod numbers;
#[cfg(feature = "alloc")]
pub(super) mod plan;
#[cfg(feature = "alloc")]
mod screen;
#[cfg(feature = "alloc")]
mod shapes;

pub use super::runs::{ByteSet, Run};
use super::store::Store;

/// The parts that a byte can play in cutting text into slices, as bits of [`Reading::roles`].
pub(crate) mod role {
    /// Joins another of these.
    pub const WORD: u8 = 1;
    /// Joins another of these.
    pub const BLANK: u8 = 1 << 1;
    /// Only one byte has it. It joins all up to the next.
    pub const QUOTE: u8 = 1 << 2;
    /// A sign that joins a following `RIGHT`.
    pub const LEFT: u8 = 1 << 3;
    pub const RIGHT: u8 = 1 << 4;
    /// A word byte. A word that starts with one and holds anything else is scanned.
    pub const DIGIT: u8 = 1 << 5;
    /// Starts a match that is scanned, unless it starts a line comment.
    pub const OPENER: u8 = 1 << 6;
    /// A quote, or may stand between quotes. A string with anything else is scanned.
    pub const QUOTED: u8 = 1 << 7;

    /// By the low half of a byte's roles, the roles that join it from behind.
    pub const JOINS: [u8; 16] = {
        let mut joins = [0; 16];
        let mut roles = 0;
        while roles < 16 {
            joins[roles as usize] =
                roles & (WORD | BLANK | QUOTE) | if roles & LEFT != 0 { RIGHT } else { 0 };
            roles += 1;
        }
        joins
    };
}

/// A comment that runs to the end of its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineComment {
    /// Its first byte, an opener. For a mode with no such comment it is 0xFF, and so are `ends`.
    pub first: u8,
    /// The byte that must come next, if any must.
    pub second: Option<u8>,
    /// The bytes that end it, each at the index of its low half. Other items are 0xFF.
    pub ends: [u8; 16],
    /// Whether it may hold every character outside ASCII.
    pub wide: bool,
    /// If it is skipped: the buckets of the bytes, all openers, that may prolong it.
    pub skipped: Option<u16>,
}

/// A slice's action in the high half. In the low half, the buckets of following bytes after which
/// the slice might not be a whole match.
pub(crate) type Meaning = u32;

/// The bucket that every byte is in. With it a meaning is never taken.
#[cfg(feature = "alloc")]
pub(crate) const EVERY_BYTE: u16 = 1;
/// A bucket with no bytes, which marks the meanings that are skipped.
pub(crate) const SKIPPED: u16 = 2;

/// A slice that does not mean what its first byte suggests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    /// Its first eight bytes, under [`Plan::key_masks`].
    pub key: u64,
    /// What it means.
    pub meaning: u32,
    /// Buckets for any other slice that hashes here. Keys that collide are left to be scanned.
    pub on_miss: u32,
}

/// Tables that name most slices many at a time, and pass the rest on to be looked up.
///
/// A slice is *ordinary* unless its length has a bit in the tables of both its first two bytes. Bit
/// `n` stands for `n + 1` bytes, and the last for eight or more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screen {
    /// The action of an ordinary slice, by its first byte.
    pub actions: [u8; 128],
    /// Likewise the low half of its meaning, in eight buckets.
    pub exits: [u8; 128],
    /// The buckets of the byte after a slice. NUL stands for the end of the input too, and DEL for
    /// all bytes outside ASCII.
    pub next_buckets: [u8; 128],
    /// Stands for a first byte outside ASCII, if those are word bytes.
    pub wide_letter: u8,
    /// By first byte.
    pub first_lengths: [u8; 128],
    /// By second byte.
    pub second_lengths: [u8; 128],
    /// A slice of two bytes has the slot of its second byte plus this, by its first, modulo 128.
    pub pair_shifts: [u8; 128],
    /// By slot: the first byte of the token there.
    pub pair_firsts: [u8; 128],
    /// By slot: its action.
    pub pair_actions: [u8; 128],
}

/// The bit in which the two cases of a letter differ.
#[cfg(feature = "alloc")]
const CASE_BIT: u8 = 0x20;

/// Stands for the first byte of a slice with a joined point. No slice that is named starts with it.
pub(crate) const FRACTION: u8 = 0;

/// The roles of bytes, while one byte is taken for the quote.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    /// Of each ASCII byte.
    pub roles: [u8; 128],
    /// Of all other bytes, in valid text.
    pub wide_roles: u8,
    /// NUL if there is none.
    pub quote: u8,
}

/// How to cut and name the text of one mode.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    /// With two kinds of quote, each is an opener in the other's reading. Otherwise they are equal.
    pub readings: [Reading; 2],
    /// Its line comment.
    pub comment: LineComment,
    /// Whether it has names, not just fields that may hold spaces. Text in such a language is hard
    /// for a processor to predict.
    pub has_names: bool,
    /// Whether `.` joins the digits on both sides of it, if the first are `0` or start with another.
    pub joins_point: bool,
    /// Whether `-`, an opener, joins such digits after it.
    pub joins_minus: bool,
    /// If any run of blanks is skipped: the buckets of the bytes, all openers, that may prolong one.
    pub skipped_blanks: Option<u16>,
    /// For naming slices in vectors.
    pub screen: Screen,
    /// The meaning of a slice that is no [`Word`], by its first byte.
    pub defaults: [u32; 128],
    /// The buckets of each byte. NUL stands for the end of the input too.
    pub buckets: [u16; 256],
    /// By a slice's length up to eight, the bits of its key. They may leave out letter case.
    pub key_masks: [u64; 9],
    /// A key's slot is the top `slot_bits` of its product with this.
    pub multiplier: u64,
    /// See `multiplier`.
    pub slot_bits: u8,
    /// Where its slots start among those of all plans. Each is an index into the words.
    pub first_slot: usize,
}

#[derive(Clone)]
pub(crate) struct Hints {
    pub runs: Store<Run>,
    /// By a state's row over [`Self::row_shift`]: one more than the index of its run, or 0.
    pub run_numbers: Store<u8>,
    pub plans: Store<Plan>,
    /// By mode: one more than the index of its plan, or 0.
    pub plan_numbers: Store<u8>,
    pub slots: Store<u16>,
    pub words: Store<Word>,
}

impl Hints {
    pub const NONE: Self = Self {
        runs: Store::Static(&[]),
        run_numbers: Store::Static(&[]),
        plans: Store::Static(&[]),
        plan_numbers: Store::Static(&[]),
        slots: Store::Static(&[]),
        words: Store::Static(&[]),
    };

    /// A shift that takes each state's row to a number of its own, with no division.
    #[inline(always)]
    pub const fn row_shift(class_count: usize) -> u32 {
        (class_count + 1).ilog2()
    }

    /// The run of the state with this row.
    pub fn run(&self, row: u32, class_count: usize) -> Option<&Run> {
        let number = *self.run_numbers.get((row >> Self::row_shift(class_count)) as usize)?;
        self.runs.get(usize::from(number).wrapping_sub(1))
    }

    #[inline(always)]
    pub fn plan(&self, mode: usize) -> Option<&Plan> {
        self.plans.get(usize::from(*self.plan_numbers.get(mode)?).wrapping_sub(1))
    }
}
