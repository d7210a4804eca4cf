//! The current mode, and those that it was pushed over.

use crate::runtime::ErrorKind;
use crate::runtime::tables::ids::{ModeId, Then};

/// How many modes can be pushed at once.
pub const MAX_MODE_DEPTH: usize = 255;

/// Slots above `depth` hold `MAIN`, so equal stacks compare equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ModeStack {
    pub current: ModeId,
    depth: u8,
    outer: [ModeId; MAX_MODE_DEPTH],
}

impl ModeStack {
    pub const NEW: Self =
        Self { current: ModeId::MAIN, depth: 0, outer: [ModeId::MAIN; MAX_MODE_DEPTH] };

    #[inline]
    pub fn depth(&self) -> usize {
        self.depth.into()
    }

    #[inline(always)]
    pub fn follow(&mut self, then: Then) -> Result<(), ErrorKind> {
        match then {
            Then::Stay => {}
            Then::Switch(mode) => self.current = ModeId(mode),
            Then::Push(mode) => {
                *self.outer.get_mut(usize::from(self.depth)).ok_or(ErrorKind::TooDeep)? =
                    self.current;
                self.depth += 1;
                self.current = ModeId(mode);
            }
            Then::Pop => {
                self.depth = self.depth.checked_sub(1).ok_or(ErrorKind::UnmatchedPop)?;
                self.current =
                    core::mem::replace(&mut self.outer[usize::from(self.depth)], ModeId::MAIN);
            }
        }
        Ok(())
    }
}
