//! The table that lanes step through: the automaton with its restart built in.
//!
//! Where the automaton would stop, an entry holds a [`Mark`] for the item that has ended, and the state
//! after beginning again on the same byte. A state includes its mode, so a `Switch` costs nothing. No
//! module or file holds this table: [`build`] derives it when a [`cache`] is first asked for it.

pub(crate) mod build;
pub(crate) mod cache;
mod columns;
mod nest;
mod returns;

use alloc::boxed::Box;

use super::ids::{ModeId, StartId};
use super::plan::effect::Step;

/// How many modes an item may push and pop again, as a comment that nests does, and still be read in lanes.
pub(crate) const MOST_INNER_PUSHES: usize = 2;

/// What ends just before a byte: two flags, the number of a [`Course`], and that of a kind.
///
/// Invariant: a lane that gives a mark with a step reads that byte as the first of a match in the mode
/// that the step leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark(pub u16);

impl Mark {
    /// The item is a token, and not skipped.
    pub const TOKEN: u16 = 1 << 15;
    /// The lane cannot vouch for what follows: the item pushes or pops, or is [`Self::UNSURE`].
    pub const CHECKED: u16 = 1 << 14;
    /// The bits of the two numbers.
    const NUMBERS: u16 = Self::CHECKED - 1;

    /// Nothing ends here.
    pub const NONE: Self = Self(0);
    /// The table cannot tell. The ordinary lexer must read from the mark before.
    pub const UNSURE: Self = Self(Self::CHECKED);

    #[inline(always)]
    pub const fn is_token(self) -> bool {
        self.0 & Self::TOKEN != 0
    }
}

/// How an item goes through the modes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Course {
    /// That of its first match.
    began_in: ModeId,
    /// For a pop, `to` is only the lane's guess.
    step: Step,
}

/// A state of a lane, below 65,536. The first are those between two items, numbered as [`StartId`]s are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LaneState(usize);

impl LaneState {
    #[inline(always)]
    pub const fn at(start: StartId) -> Self {
        Self(start.index())
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0
    }
}

/// What a byte does to a lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Entry(u32);

impl Entry {
    const fn new(mark: Mark, next: LaneState) -> Self {
        Self((next.0 as u32) << 16 | mark.0 as u32)
    }

    #[inline(always)]
    pub const fn mark(self) -> Mark {
        Mark(self.0 as u16)
    }

    #[inline(always)]
    pub const fn next(self) -> LaneState {
        LaneState(self.0 as usize >> 16)
    }
}

pub(crate) struct LaneTable {
    /// A column for each sort of byte, and in it an entry for each state.
    ///
    /// Invariant: each state that an entry leads to is below `state_count`, and each column has that many
    /// entries. Unsafe code relies on this.
    entries: Box<[Entry]>,
    /// Where each byte's column starts.
    columns: [u32; 256],
    state_count: usize,
    /// By their numbers in marks; 0 stands for none.
    courses: Box<[Option<Course>]>,
    kind_bits: u32,
}

impl LaneTable {
    pub fn has_state(&self, state: LaneState) -> bool {
        state.index() < self.state_count
    }

    #[inline(always)]
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Where the entries for each byte start.
    #[inline(always)]
    pub fn columns(&self) -> &[u32; 256] {
        &self.columns
    }

    #[inline(always)]
    pub fn entry(&self, state: LaneState, byte: u8) -> Entry {
        self.entries[self.columns[usize::from(byte)] as usize + state.index()]
    }

    /// What the item that ends at a mark does to the modes, if one surely does.
    #[inline(always)]
    pub fn step(&self, mark: Mark) -> Option<Step> {
        self.course(mark).map(|course| course.step)
    }

    /// The mode of the first match of the item that surely ends at a mark.
    #[inline(always)]
    pub fn began_in(&self, mark: Mark) -> ModeId {
        self.course(mark).map_or(ModeId::MAIN, |course| course.began_in)
    }

    #[inline(always)]
    fn course(&self, mark: Mark) -> Option<Course> {
        self.courses[usize::from((mark.0 & Mark::NUMBERS) >> self.kind_bits)]
    }

    /// The bits of a mark that number its kind. Skipped text with no name has a number that no kind has.
    #[inline(always)]
    pub fn kind_mask(&self) -> u16 {
        (1 << self.kind_bits) - 1
    }
}
