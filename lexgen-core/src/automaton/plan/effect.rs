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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    /// To a mode with the same plan. To stay is to go to the same mode, so both take no branch.
    Within(ModeId),
    /// To any mode.
    Switch(ModeId),
    /// As [`Then::Push`].
    Push(ModeId),
    /// As [`Then::Pop`].
    Pop,
}

#[cfg(feature = "build")]
impl Change {
    /// The mode that it leads to, unless the stack decides.
    pub(crate) fn target(self) -> Option<ModeId> {
        match self {
            Self::Within(mode) | Self::Switch(mode) | Self::Push(mode) => Some(mode),
            Self::Pop => None,
        }
    }
}

/// What a match does to the modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// The mode whose rule matched: the current one, or one that it handed over to.
    pub found_in: ModeId,
    /// From there.
    pub change: Change,
}

/// What a slice is in one mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    pub const UNKNOWN: Self =
        Self::new(Fate::Unknown, 0, ModeId::MAIN, Change::Within(ModeId::MAIN));

    /// From its parts.
    pub const fn new(fate: Fate, kind: u16, found_in: ModeId, change: Change) -> Self {
        Self { fate, kind, step: Step { found_in, change } }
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
        let change = match action.then {
            Then::Stay => Change::Within(found_in),
            Then::Switch(mode) => Change::Switch(ModeId(mode)),
            Then::Push(mode) => Change::Push(ModeId(mode)),
            Then::Pop => Change::Pop,
            Then::Script(_) => return None,
        };
        Some(Self::new(fate, kind, found_in, change))
    }

    /// The same, for a match in one of these modes, which have one plan.
    #[cfg(feature = "alloc")]
    pub(crate) fn among(mut self, family: &[ModeId]) -> Self {
        match self.step.change {
            Change::Switch(next) if family.contains(&next) => {
                self.step.change = Change::Within(next)
            }
            _ => {}
        }
        self
    }

    /// Whether it is a match of `mode`'s own that leaves the modes alone.
    #[cfg(feature = "alloc")]
    pub(crate) fn stays_in(self, mode: ModeId) -> bool {
        self.step == Step { found_in: mode, change: Change::Within(mode) }
    }
}

/// The effects of a family's columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Effects {
    /// For each column past the plain ones, an effect for each mode of the family.
    pub table: Store<Effect>,
    pub plain_columns: usize,
    pub mode_count: usize,
    /// Each mode's place among the family's.
    pub places: [u8; 256],
    /// The column of a run of blanks, if that is a skip with no step in each mode. Then a caller who
    /// keeps skipped text takes blanks and names with no branch.
    pub blank: Column,
    pub blank_effect: Effect,
}

impl Effects {
    pub const fn new(
        table: Store<Effect>,
        plain_columns: usize,
        modes: &[ModeId],
        blank: Column,
    ) -> Self {
        let mut places = [0; 256];
        let mut place = 0;
        while place < modes.len() {
            places[modes[place].index()] = place as u8;
            place += 1;
        }
        let blank_effect = match blank {
            Column::NONE => Effect::UNKNOWN,
            _ => table.as_slice()[(blank.index() - plain_columns) * modes.len()],
        };
        Self { table, plain_columns, mode_count: modes.len(), places, blank, blank_effect }
    }

    /// `None` for a plain column.
    #[inline(always)]
    pub fn get(&self, column: Column, mode: ModeId) -> Option<Effect> {
        let row = column.index().wrapping_sub(self.plain_columns).wrapping_mul(self.mode_count);
        self.table.get(row.wrapping_add(self.places[mode.index()].into())).copied()
    }
}
