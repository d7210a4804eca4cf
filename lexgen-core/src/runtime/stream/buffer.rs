//! The input that a stream holds, and when to make room for more.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::automaton::input::utf8::MAX_CHAR_LEN;

/// The most lexed text that is kept, for showing errors in their line.
const HISTORY: usize = 128;
/// What a buffer of its own grows to while tokens are short, and shrinks back to after a long one.
#[cfg(feature = "alloc")]
const USUAL_CAPACITY: usize = 128 << 10;

enum Storage<'b> {
    Borrowed(&'b mut [u8]),
    #[cfg(feature = "alloc")]
    Owned(Vec<u8>),
}

pub(super) struct Buffer<'b> {
    storage: Storage<'b>,
    len: usize,
    /// The most bytes that may be held and not yet lexed.
    limit: usize,
}

impl<'b> Buffer<'b> {
    pub fn borrowed(bytes: &'b mut [u8]) -> Self {
        Self { limit: bytes.len(), storage: Storage::Borrowed(bytes), len: 0 }
    }

    #[cfg(feature = "alloc")]
    pub fn owned(limit: usize) -> Self {
        Self { storage: Storage::Owned(Vec::new()), len: 0, limit }
    }

    #[inline(always)]
    pub fn held(&self) -> &[u8] {
        self.space().get(..self.len).unwrap_or_default()
    }

    pub fn limit(&self) -> usize {
        self.limit
    }

    /// How many bytes to drop from the front before taking more, if those from `needed` on are
    /// still needed. It is 0 until the buffer is full, or far too large.
    pub fn spare_front(&self, needed: usize) -> usize {
        let is_due = match &self.storage {
            Storage::Borrowed(bytes) => self.len == bytes.len(),
            #[cfg(feature = "alloc")]
            Storage::Owned(bytes) => {
                let is_grown = bytes.len() >= USUAL_CAPACITY.min(self.most_capacity());
                let is_oversized =
                    bytes.len() > USUAL_CAPACITY && self.len - needed < bytes.len() / 8;
                is_oversized || (is_grown && self.len == bytes.len())
            }
        };
        // Assertions look one character back. More history must not crowd out new input.
        let history = (needed / 8).clamp(MAX_CHAR_LEN, HISTORY);
        if is_due { needed.saturating_sub(history) } else { 0 }
    }

    pub fn drop_front(&mut self, count: usize) {
        let len = self.len;
        self.space_mut().copy_within(count..len, 0);
        self.len -= count;
        #[cfg(feature = "alloc")]
        self.resize(self.len.saturating_mul(2).max(USUAL_CAPACITY));
    }

    /// The free end, as far as the limit allows if the bytes from `needed` on are still needed.
    /// The caller has about `wanted` bytes to add.
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    pub fn room(&mut self, needed: usize, wanted: usize) -> &mut [u8] {
        let len = self.len;
        let allowed = self.limit.saturating_sub(len - needed);
        #[cfg(feature = "alloc")]
        {
            let comfortable = len.saturating_add(wanted).min(USUAL_CAPACITY).next_power_of_two();
            if self.space().len() < comfortable {
                self.resize(comfortable);
            } else if self.space().len() == len && allowed > 0 {
                self.resize(len.saturating_mul(2));
            }
        }
        let free = &mut self.space_mut()[len..];
        let len = free.len().min(allowed);
        &mut free[..len]
    }

    /// The first `len` bytes of the room have been filled.
    pub fn commit(&mut self, len: usize) {
        self.len += len;
    }

    #[inline(always)]
    fn space(&self) -> &[u8] {
        match &self.storage {
            Storage::Borrowed(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Storage::Owned(bytes) => bytes,
        }
    }

    fn space_mut(&mut self) -> &mut [u8] {
        match &mut self.storage {
            Storage::Borrowed(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Storage::Owned(bytes) => bytes,
        }
    }

    /// The slack keeps a nearly full buffer from being moved for every few bytes.
    #[cfg(feature = "alloc")]
    fn most_capacity(&self) -> usize {
        self.limit.saturating_add(self.limit / 8).saturating_add(2 * HISTORY)
    }

    #[cfg(feature = "alloc")]
    fn resize(&mut self, capacity: usize) {
        let capacity = capacity.min(self.most_capacity());
        if let Storage::Owned(bytes) = &mut self.storage {
            bytes.reserve_exact(capacity.saturating_sub(bytes.len()));
            bytes.resize(capacity, 0);
            bytes.shrink_to_fit();
        }
    }
}
