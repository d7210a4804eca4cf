//! The token that `peek` has found, kept so that it is not lexed again.

use core::num::NonZeroUsize;

use crate::automaton::plan::effect::Step;
use crate::runtime::cursor::item::Token;

/// While there is one, the window is hidden, so the fast path defers at once. That is where `next` looks
/// for it, and so a caller who never peeks pays nothing.
#[derive(Clone, Copy)]
pub(super) struct Peeked {
    pub kind: u16,
    pub step: Option<Step>,
    /// Both count from the cursor.
    start: u32,
    end: u32,
    /// The window's, after the token.
    pub starts: u64,
    pub visible: NonZeroUsize,
}

impl Peeked {
    /// For a cursor at `pos`. `None` if the token ends 4 GiB further on.
    #[inline(always)]
    pub fn new(
        token: Token<u16>,
        step: Option<Step>,
        pos: usize,
        starts: u64,
        visible: usize,
    ) -> Option<Self> {
        let (start, end) = ((token.start - pos) as u32, u32::try_from(token.end - pos).ok()?);
        Some(Self {
            kind: token.kind,
            step,
            start,
            end,
            starts,
            visible: NonZeroUsize::new(visible)?,
        })
    }

    #[inline(always)]
    pub fn token<K>(&self, kind: K, pos: usize) -> Token<K> {
        Token { kind, start: pos + self.start as usize, end: pos + self.end as usize }
    }
}
