//! Recursion whose depth users choose.

/// Runs one level of a recursion whose depth users choose, on a new stack if this one is low.
#[inline]
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, level)
}
