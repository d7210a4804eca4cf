//! What the engines need of a spec: its tables, its kinds, and perhaps its direct code.

use core::fmt;

use crate::runtime::tables::Tables;
use crate::runtime::tables::ids::{KindId, ModeId};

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

    #[doc(hidden)]
    const HAS_DIRECT_CODE: bool = false;

    #[doc(hidden)]
    fn scan(
        &self,
        _input: &[u8],
        _is_whole: bool,
        pos: usize,
        _mode: ModeId,
    ) -> Scanned<Self::Kind> {
        Scanned::Defer(pos, pos)
    }
}

/// What direct code found. Each variant ends with two offsets, and all before the first was skipped.
#[derive(Clone, Copy, Debug)]
pub enum Scanned<K> {
    /// A plain token: its kind, start and end.
    Token(K, usize, usize),
    /// Any other match: its action, start and end.
    Action(u16, usize, usize),
    /// A match left to the tables: its start, and how far the code read.
    Defer(usize, usize),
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
