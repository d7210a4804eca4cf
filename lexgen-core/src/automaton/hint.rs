//! Hints to the optimiser.

/// Marks a path as rare in its caller, without having what it calls compiled for size.
#[cold]
#[inline]
pub(crate) fn rarely() {}
