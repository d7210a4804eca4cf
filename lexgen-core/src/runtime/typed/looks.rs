//! What a callback has asked about beyond its token. A document must run it again if that changes.

#[cfg(feature = "alloc")]
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A side of a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    /// The text before it, or just how long that is.
    Behind,
    Ahead,
}

/// What one run of a callback depended on, and how far down it changed the modes.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy)]
pub(crate) struct Seen {
    sides: [bool; 2],
    /// The least depth that it popped to, if it popped.
    pub popped_to: Option<usize>,
}

#[cfg(feature = "alloc")]
impl Seen {
    pub fn has(self, side: Side) -> bool {
        self.sides[side as usize]
    }

    pub fn is_only_the_token(self) -> bool {
        self.sides == [false; 2]
    }
}

/// Cells would keep a lexer from being `Sync`.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub(super) struct Looks {
    sides: [AtomicBool; 2],
    popped_to: Option<u8>,
}

#[cfg(feature = "alloc")]
impl Looks {
    #[inline(always)]
    pub fn note(&self, side: Side) {
        self.sides[side as usize].store(true, Relaxed);
    }

    #[inline(always)]
    pub fn note_pop(&mut self, depth: usize) {
        self.popped_to = Some(self.popped_to.unwrap_or(u8::MAX).min(depth as u8));
    }

    /// All that was noted since the last call.
    #[inline]
    pub fn take(&mut self) -> Seen {
        let Self { sides, popped_to } = core::mem::take(self);
        Seen { sides: sides.map(AtomicBool::into_inner), popped_to: popped_to.map(usize::from) }
    }
}

/// With no allocator there are no documents.
#[cfg(not(feature = "alloc"))]
#[derive(Default)]
pub(super) struct Looks {}

#[cfg(not(feature = "alloc"))]
impl Looks {
    #[inline(always)]
    pub fn note(&self, _: Side) {}

    #[inline(always)]
    pub fn note_pop(&mut self, _: usize) {}
}
