//! The cut engine: finds most tokens from neighbouring bytes alone, without branching on them.
//!
//! [`slice`] cuts the text wherever two bytes do not join, [`screen`] names the ordinary slices in
//! vectors, and [`name`] looks up the rest. What none of them can settle goes to the plain loop. A
//! slice is taken only where the plan proves it a whole match, so nothing is guessed and a batch
//! can be as short as the input.

mod name;
mod screen;
mod slice;
mod window;

pub(super) use self::slice::ReadingId;
use self::slice::Slices;
use super::cache::Cache;
use super::filler::Filler;
use super::simd::kernel::{Job, Kernel};
use crate::runtime::tables::hints::Plan;

/// Fills the cache by a plan.
pub(super) struct Cut<'c, 'f> {
    pub filler: &'c mut Filler<'f>,
    pub plan: &'c Plan,
    /// The one to start with, and afterwards the one to go on with.
    pub reading: &'c mut ReadingId,
    pub cache: &'c mut Cache,
}

impl Job for Cut<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) {
        let Self { filler, plan, reading, cache } = self;
        let mut slices = Slices::new();
        slices.cut(kernel, filler, plan, reading);
        name::name(kernel, filler, plan, &mut slices, cache);
    }
}
