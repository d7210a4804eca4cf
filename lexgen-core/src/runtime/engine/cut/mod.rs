//! The cut engine: finds most tokens from neighbouring bytes alone, without branching on them.
//!
//! [`slice`] cuts the text wherever two bytes do not join, [`screen`] names the ordinary slices in
//! vectors, and [`name`] looks up the rest. What none of them can settle goes to the plain loop. A slice is taken only where the
//! plan proves it a whole match, so nothing is guessed and a batch can be as short as the input.

mod name;
mod screen;
mod slice;
mod window;

use super::cache::Cache;
use super::filler::{Effort, Filler, Order};
use super::simd::kernel::{Job, Kernel};
use crate::runtime::text::trusted::Trusted;

/// Fills the cache with the matches from some position on.
pub(super) struct Fill<'f> {
    pub order: Order<'f>,
    pub trusted: &'f mut Trusted,
    pub cache: &'f mut Cache,
}

impl Job for Fill<'_> {
    type Output = Effort;

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> Effort {
        let Self { order, trusted, cache } = self;
        cache.base = order.pos;
        cache.mode = order.mode;
        cache.index = 0;
        cache.len = 0;
        let mut filler = Filler::new(order, trusted);
        match order.plan {
            Some(plan) => {
                let mut slices = slice::Slices::new();
                slices.cut(kernel, &mut filler, plan);
                name::name(kernel, &mut filler, plan, &mut slices, cache);
            }
            None => filler.fill_by_scanning(kernel, cache),
        }
        filler.effort
    }
}
