//! A list that grows where there is an allocator, and else holds at most `N` items.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::Deref;

#[cfg(feature = "alloc")]
#[derive(Clone)]
pub(super) struct Pile<T, const N: usize>(Vec<T>);

#[cfg(feature = "alloc")]
impl<T: Copy, const N: usize> Pile<T, N> {
    pub fn new(_blank: T) -> Self {
        Self(Vec::new())
    }

    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    pub fn extend(&mut self, items: &[T]) {
        self.0.extend_from_slice(items);
    }
}

#[cfg(not(feature = "alloc"))]
#[derive(Clone)]
pub(super) struct Pile<T, const N: usize>([T; N], usize);

#[cfg(not(feature = "alloc"))]
impl<T: Copy, const N: usize> Pile<T, N> {
    pub fn new(blank: T) -> Self {
        Self([blank; N], 0)
    }

    pub fn truncate(&mut self, len: usize) {
        self.1 = self.1.min(len);
    }

    /// There must be room.
    pub fn extend(&mut self, items: &[T]) {
        self.0[self.1..][..items.len()].copy_from_slice(items);
        self.1 += items.len();
    }
}

impl<T, const N: usize> Deref for Pile<T, N> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        #[cfg(feature = "alloc")]
        return &self.0;
        #[cfg(not(feature = "alloc"))]
        return &self.0[..self.1];
    }
}
