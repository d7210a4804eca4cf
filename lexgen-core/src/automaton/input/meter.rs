//! Counts the bytes that this thread reads outside the engines, so that tests can check a cost
//! without a clock. It does nothing without the `internals` feature.

#[cfg(all(feature = "compiler", feature = "internals"))]
std::thread_local! {
    static BYTES_READ: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}

#[inline(always)]
pub(crate) fn count_read(_bytes: usize) {
    #[cfg(all(feature = "compiler", feature = "internals"))]
    BYTES_READ.set(BYTES_READ.get().wrapping_add(_bytes));
}

/// How many bytes `work` reads in locating, explaining, relexing, searching and finding groups.
#[cfg(all(feature = "compiler", feature = "internals"))]
pub fn bytes_read_by(work: impl FnOnce()) -> usize {
    let before = BYTES_READ.get();
    work();
    BYTES_READ.get().wrapping_sub(before)
}
