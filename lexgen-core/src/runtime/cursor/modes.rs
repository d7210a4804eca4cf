//! The modes of a lexer as a plain value, to save and compare.

use crate::automaton::ids::ModeId;

/// How many modes can be pushed at once.
pub const MAX_MODE_DEPTH: usize = 255;

/// Slots above `depth` hold `MAIN`, so equal lists compare equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modes {
    pub current: ModeId,
    depth: u8,
    outer: [ModeId; MAX_MODE_DEPTH],
}

impl Modes {
    /// `outer` has the modes that were pushed over, outermost first.
    #[inline]
    pub fn new(outer: impl IntoIterator<Item = ModeId>, current: ModeId) -> Self {
        let mut modes = Self { current, depth: 0, outer: [ModeId::MAIN; MAX_MODE_DEPTH] };
        for (slot, mode) in modes.outer.iter_mut().zip(outer) {
            *slot = mode;
            modes.depth += 1;
        }
        modes
    }

    #[inline]
    pub fn outer(&self) -> &[ModeId] {
        &self.outer[..self.depth.into()]
    }
}
