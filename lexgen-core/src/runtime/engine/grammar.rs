//! What the engines need of a spec: its tables, its kinds, and perhaps its generated code.

use core::fmt;

use super::found::{Found, Label};
use super::window::view::View;
use crate::automaton::ids::KindId;
use crate::automaton::tables::Tables;

/// What a lexer runs on: `&Tables`, `Arc<Tables>`, or a generated module's `Grammar`.
///
/// Only generated modules should implement it.
pub trait Grammar: Clone {
    /// The kinds of its tokens.
    type Kind: Copy + Eq + fmt::Debug;

    /// Whether a rule may have `until`. If not, the code for that is left out of the program.
    #[doc(hidden)]
    const HAS_UNTIL: bool = true;
    /// Likewise, whether a mode may have an `Other` rule.
    #[doc(hidden)]
    const HAS_OTHER: bool = true;
    /// Likewise, whether a rule may have `\k<name>`.
    #[doc(hidden)]
    const HAS_ECHOES: bool = true;
    /// Likewise, whether a rule may hold text.
    #[doc(hidden)]
    const HAS_MORE: bool = true;
    /// Likewise, whether a rule may take just one step, as the fast path can.
    #[doc(hidden)]
    const HAS_STEPS: bool = true;

    /// The tables behind it.
    fn tables(&self) -> &Tables;

    /// The kind with this number.
    fn kind_at(&self, index: usize) -> Option<Self::Kind>;

    /// The number of a kind.
    #[doc(hidden)]
    fn index_of(&self, kind: Self::Kind) -> usize;

    /// The fast path: the next match. It may pass over silent skips, unless `L` keeps them.
    #[doc(hidden)]
    #[inline(always)]
    fn scan_view<L: Label<Self::Kind>>(&self, view: &mut View<'_>) -> Found<L> {
        view.scan_by_tables(
            self.tables(),
            #[inline(always)]
            |it| self.kind_at(it),
        )
    }
}

impl Grammar for &Tables {
    type Kind = KindId;

    #[inline]
    fn tables(&self) -> &Tables {
        self
    }

    #[inline]
    fn kind_at(&self, index: usize) -> Option<KindId> {
        // Compared in 16 bits, more kinds fit in a vector.
        u16::try_from(index).ok().filter(|&it| it < self.kind_count as u16).map(KindId)
    }

    #[inline]
    fn index_of(&self, kind: KindId) -> usize {
        kind.index()
    }
}

#[cfg(feature = "alloc")]
impl Grammar for alloc::sync::Arc<Tables> {
    type Kind = KindId;

    #[inline]
    fn tables(&self) -> &Tables {
        self
    }

    #[inline]
    fn kind_at(&self, index: usize) -> Option<KindId> {
        self.tables().kind_at(index)
    }

    #[inline]
    fn index_of(&self, kind: KindId) -> usize {
        kind.index()
    }
}
