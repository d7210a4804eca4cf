//! The current mode, and those that it was pushed over.

use crate::runtime::tables::ids::{ModeId, Then};

/// How many modes can be pushed at once.
pub const MAX_MODE_DEPTH: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StackError {
    Full,
    Empty,
}

/// Slots above `depth` hold `MAIN`, so equal stacks compare equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ModeStack {
    current: ModeId,
    depth: u8,
    outer: [ModeId; MAX_MODE_DEPTH],
}

impl ModeStack {
    #[inline]
    pub const fn new(mode: ModeId) -> Self {
        Self { current: mode, depth: 0, outer: [ModeId::MAIN; MAX_MODE_DEPTH] }
    }

    #[inline]
    pub fn current(&self) -> ModeId {
        self.current
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.depth.into()
    }

    /// Every mode, from the outermost to the current one.
    #[cfg(feature = "alloc")]
    pub fn iter(&self) -> impl Iterator<Item = ModeId> {
        self.outer[..self.depth()].iter().copied().chain([self.current])
    }

    #[inline(always)]
    pub fn follow(&mut self, then: Then) -> Result<(), StackError> {
        match then {
            Then::Stay => {}
            Then::Switch(mode) => self.current = ModeId(mode),
            Then::Push(mode) => {
                let slot = self.outer.get_mut(usize::from(self.depth)).ok_or(StackError::Full)?;
                *slot = self.current;
                self.depth += 1;
                self.current = ModeId(mode);
            }
            Then::Pop => {
                self.depth = self.depth.checked_sub(1).ok_or(StackError::Empty)?;
                let slot = &mut self.outer[usize::from(self.depth)];
                self.current = core::mem::replace(slot, ModeId::MAIN);
            }
        }
        Ok(())
    }
}
