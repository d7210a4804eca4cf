//! Skipped text as an item, for the lexers, streams and documents that keep it.

use super::engine::found::Label;
use crate::automaton::backport::select;
use crate::automaton::plan::effect::Fate;

/// What a stretch of input is when skipped text is kept. `T` is a kind, or your own token beside its kinds `K`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Piece<T, K = T> {
    /// An ordinary token.
    Token(T),
    /// One match of a `skip` rule, with its kind if the rule has a name; a match that a callback skipped, with
    /// its kind; or a byte-order mark.
    Skipped(Option<K>),
}

impl<K: Copy> Label<K> for Piece<K> {
    const KEEPS_SKIPPED: bool = true;

    #[inline(always)]
    fn token(kind: K) -> Self {
        Self::Token(kind)
    }

    #[inline(always)]
    fn skipped(kind: Option<K>) -> Option<Self> {
        Some(Self::Skipped(kind))
    }

    #[inline(always)]
    fn of(fate: Fate, kind: K) -> Self {
        let skipped = Self::Skipped(select(fate == Fate::SkippedKind, Some(kind), None));
        select(fate == Fate::Token, Self::Token(kind), skipped)
    }
}

/// Marks a stream or a document that leaves skipped text out.
#[derive(Clone, Copy, Debug)]
pub enum TokensOnly {}

/// Marks a stream or a document whose items are [`Piece`]s, from its `with_skipped`.
#[derive(Clone, Copy, Debug)]
pub enum AllPieces {}

/// Either of those. It cannot be named outside the crate.
pub trait Scope {
    const KEEPS_SKIPPED: bool;

    /// What an item has as its `kind`.
    type Of<T, K>;
    /// The same, for plain kinds.
    type Label<K: Copy>: Label<K>;

    /// `None` if the piece is no item.
    fn of<T, K>(piece: Piece<T, K>) -> Option<Self::Of<T, K>>;
}

impl Scope for TokensOnly {
    const KEEPS_SKIPPED: bool = false;

    type Of<T, K> = T;
    type Label<K: Copy> = K;

    #[inline]
    fn of<T, K>(piece: Piece<T, K>) -> Option<T> {
        if let Piece::Token(token) = piece { Some(token) } else { None }
    }
}

impl Scope for AllPieces {
    const KEEPS_SKIPPED: bool = true;

    type Of<T, K> = Piece<T, K>;
    type Label<K: Copy> = Piece<K>;

    #[inline]
    fn of<T, K>(piece: Piece<T, K>) -> Option<Piece<T, K>> {
        Some(piece)
    }
}
