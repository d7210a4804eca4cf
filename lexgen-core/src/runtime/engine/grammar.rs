//! What the engines need of a spec: its tables, its kinds, and perhaps its generated code.

use core::fmt;

use super::found::Scanned;
use super::window::view::View;
use crate::automaton::ids::KindId;
use crate::automaton::tables::Tables;

/// What a lexer runs on: `&Tables`, `Arc<Tables>`, or a generated module's `Grammar`.
///
/// Only generated modules should implement it.
pub trait Grammar {
    /// The kinds of its tokens.
    type Kind: Copy + Eq + fmt::Debug;

    /// The tables behind it.
    fn tables(&self) -> &Tables;

    /// The kind with this number.
    fn kind_at(&self, index: usize) -> Option<Self::Kind>;

    /// The fast path: the next match from `pos` on that is not silently skipped.
    #[doc(hidden)]
    #[inline(always)]
    fn scan_view(&self, view: &mut View<'_>, _pos: usize) -> Scanned<Self::Kind> {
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
        (index < self.kinds.len()).then_some(KindId(index as u16))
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
}
