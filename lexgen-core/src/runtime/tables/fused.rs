//! A layout that never stops: the automaton with the restart after each token fused in.
//!
//! A row stands for a state together with the mode and context. An entry holds the next row in
//! its high half, and in its low half a *mark* that says whether a match ended just before this
//! character. After a match the next row is where the start state goes on the character, so the
//! table never stops.

use core::sync::atomic::{AtomicBool, Ordering};

use super::ids::{ActionId, ClassId, ModeId};
use super::store::Store;

/// The mark inside a match.
pub(crate) const NO_MARK: u16 = 0;
/// The mark after a match that is skipped and changes no mode.
pub(crate) const SKIP_MARK: u16 = 1;
/// The mark after a plain token of kind 0. Other kinds follow, and then the stops.
pub(crate) const FIRST_KIND_MARK: u16 = 2;

/// Rows start at multiples of this, so that 16 bits address half a million entries.
pub(crate) const ROW_UNIT: usize = 8;

/// Classes from this one on share a column, which gives up on the token.
const LAST_COLUMN: u16 = 254;

/// A match that needs more than a token handed out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stop {
    /// `None` if the match must be scanned again.
    pub action: Option<ActionId>,
    pub mode_before: ModeId,
    /// The mode that the table assumes after it.
    pub mode_after: ModeId,
}

/// The fields of a [`Stop`], in the form that generated modules write.
pub(crate) type StoredStop = (Option<u16>, u8, u8);

pub(crate) struct Fused {
    pub entries: Store<u32>,
    /// The row for a token that has not begun, for each mode and context.
    pub starts: Store<u16>,
    pub stops: Store<StoredStop>,
    /// The column of each byte that is a whole character.
    pub byte_columns: [u8; 256],
    /// A column that changes nothing, for padding and the later bytes of a character.
    pub idle_column: u8,
    verified: AtomicBool,
}

#[inline]
pub(crate) const fn column(class: ClassId) -> u8 {
    (if class.0 < LAST_COLUMN { class.0 } else { LAST_COLUMN }) as u8
}

impl Fused {
    /// Stands in where the block engine cannot serve.
    #[cfg(feature = "alloc")]
    #[expect(clippy::declare_interior_mutable_const, reason = "each use wants its own flag")]
    pub const ABSENT: Self =
        Self::new(Store::Static(&[]), Store::Static(&[]), Store::Static(&[]), &[0; 256], 0);

    pub const fn new(
        entries: Store<u32>,
        starts: Store<u16>,
        stops: Store<StoredStop>,
        byte_classes: &[u16; 256],
        class_count: usize,
    ) -> Self {
        let mut byte_columns = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            byte_columns[byte] = column(ClassId(byte_classes[byte]));
            byte += 1;
        }
        let idle_column = if class_count < 255 { class_count as u8 } else { 255 };
        Self { entries, starts, stops, byte_columns, idle_column, verified: AtomicBool::new(false) }
    }

    #[inline]
    pub fn stop(&self, index: usize) -> Stop {
        let (action, before, after) = self.stops[index];
        Stop {
            action: action.map(ActionId),
            mode_before: ModeId(before),
            mode_after: ModeId(after),
        }
    }

    #[inline]
    pub fn is_present(&self) -> bool {
        !self.starts.is_empty()
    }

    /// Panics unless every row named here has 256 entries from its start on, which the stepping
    /// loop relies on. Generated modules hand their tables over through a safe function, so this
    /// cannot be taken on trust; it is checked once.
    #[inline]
    pub fn verify(&self) {
        if !self.verified.load(Ordering::Relaxed) {
            let rows = self.entries.iter().map(|entry| (entry >> 16) as u16);
            let last = rows.max().max(self.starts.iter().copied().max()).unwrap_or(0);
            assert!(usize::from(last) * ROW_UNIT + 256 <= self.entries.len(), "corrupt tables");
            self.verified.store(true, Ordering::Relaxed);
        }
    }
}

impl Clone for Fused {
    fn clone(&self) -> Self {
        Self {
            entries: self.entries.clone(),
            starts: self.starts.clone(),
            stops: self.stops.clone(),
            verified: AtomicBool::new(false),
            ..*self
        }
    }
}
