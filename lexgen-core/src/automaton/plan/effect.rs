//! What a slice comes to in each mode of a family: a token or a skip, and a step.
//!
//! Generated modules write these.

use crate::automaton::ids::{Action, ModeId, Outcome, Then};
use crate::automaton::store::Store;

/// What a slice is in all the modes of a family. Below the number of kinds, column `n` is a plain token
/// of kind `n` in each of them. The others are in its [`Effects`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Column(pub u16);

impl Column {
    /// No slice has it.
    pub const NONE: Self = Self(u16::MAX);

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What the fast path can make of a match's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// A token.
    Token,
    /// A skip whose rule has a name.
    SkippedKind,
    /// Any other skip.
    Skipped,
    /// A blank that may be passed over, though it may not be a whole match.
    Dropped,
    /// The automaton must decide.
    Unknown,
}

/// One change of mode, or none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// To a mode with the same plan. To stay is to go to the same mode, so both take no branch.
    Within,
    /// To any mode.
    Switch,
    /// As [`Then::Push`].
    Push,
    /// As [`Then::Pop`].
    Pop,
}

/// What a match does to the modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// The mode whose rule matched: the current one, or one that it handed over to.
    pub found_in: ModeId,
    /// From there.
    pub change: Change,
    /// Where that leads. For a pop it is `main`, and does not count.
    pub to: ModeId,
}

impl Step {
    /// From its parts.
    #[inline(always)]
    pub const fn new(found_in: ModeId, change: Change, to: ModeId) -> Self {
        Self { found_in, change, to }
    }

    #[inline(always)]
    pub(crate) const fn stay(mode: ModeId) -> Self {
        Self::new(mode, Change::Within, mode)
    }
}

/// What a slice is in one mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(8))]
pub struct Effect {
    /// Of its text.
    pub fate: Fate,
    /// The number of its kind, or 0 if its fate has none.
    pub kind: u16,
    /// What it does to the modes.
    pub step: Step,
}

impl Effect {
    /// The automaton must decide.
    pub const UNKNOWN: Self = Self::new(Fate::Unknown, 0, Step::stay(ModeId::MAIN));

    /// From its parts.
    pub const fn new(fate: Fate, kind: u16, step: Step) -> Self {
        Self { fate, kind, step }
    }

    /// Of a match in `found_in`, unless its action needs the slow path.
    #[inline(always)]
    pub(crate) fn of(action: Action, found_in: ModeId) -> Option<Self> {
        let (fate, kind) = match action.outcome {
            Outcome::Token(kind) => (Fate::Token, kind),
            Outcome::Skip(Some(kind)) => (Fate::SkippedKind, kind),
            Outcome::Skip(None) => (Fate::Skipped, 0),
            Outcome::More | Outcome::Error(_) => return None,
        };
        let (change, to) = match action.then {
            Then::Stay => (Change::Within, found_in),
            Then::Switch(mode) => (Change::Switch, ModeId(mode)),
            Then::Push(mode) => (Change::Push, ModeId(mode)),
            Then::Pop => (Change::Pop, ModeId::MAIN),
            Then::Script(_) => return None,
        };
        Some(Self::new(fate, kind, Step::new(found_in, change, to)))
    }

    /// The same, for a match in one of these modes, which have one plan.
    #[cfg(feature = "alloc")]
    pub(crate) fn among(mut self, family: &[ModeId]) -> Self {
        if self.step.change == Change::Switch && family.contains(&self.step.to) {
            self.step.change = Change::Within;
        }
        self
    }

    /// Whether it is a match of `mode`'s own that leaves the modes alone.
    #[cfg(feature = "alloc")]
    pub(crate) fn stays_in(self, mode: ModeId) -> bool {
        self.step == Step::stay(mode)
    }
}

/// The effects of a family's columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Effects {
    /// For each mode of the family, an effect for each column past the plain ones.
    pub table: Store<Effect>,
    /// By mode, what to add to a column to get its place in `table`. The sum wraps.
    pub(super) rows: [u16; 256],
    /// The column of a run of blanks, if that is a skip with no step in each mode. Then a caller who
    /// keeps skipped text takes blanks and names with no branch.
    pub blank: Column,
    pub blank_effect: Effect,
}

impl Effects {
    /// Places in the table have 16 bits.
    #[cfg(feature = "alloc")]
    pub const MOST: usize = u16::MAX as usize;

    pub const fn new(
        table: Store<Effect>,
        kind_count: usize,
        modes: &[ModeId],
        blank: Column,
    ) -> Self {
        let mut rows = [0; 256];
        let mut place = 0;
        while place < modes.len() {
            let start = place * table.as_slice().len() / modes.len();
            rows[modes[place].index()] = start.wrapping_sub(kind_count) as u16;
            place += 1;
        }
        let blank_effect = match blank {
            Column::NONE => Effect::UNKNOWN,
            _ => table.as_slice()[blank.index() - kind_count],
        };
        Self { table, rows, blank, blank_effect }
    }

    /// Of a column that is not plain, in a mode of the family.
    #[inline(always)]
    pub fn get(&self, column: Column, mode: ModeId) -> Option<&Effect> {
        self.table.get(usize::from(self.rows[mode.index()].wrapping_add(column.0)))
    }
}
