//! The kernel for x86-64 with AVX2.
#![allow(unsafe_code, reason = "vector instructions; the tests compare them with `portable`")]

use core::arch::x86_64::*;

use super::kernel::{BLOCK, Job, Kernel};
use super::masks::{Masks, WINDOW};
use crate::automaton::plan::RunBytes;
use crate::automaton::runs::ByteSet;

/// Invariant: only the functions below make one, and their callers must know that the processor
/// has the features that they enable.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
#[inline(never)]
pub(super) unsafe fn classify(masks: &mut Masks, sets: &RunBytes, text: &[u8]) -> u64 {
    // SAFETY: it needs the same features as this function.
    let short = |masks: &mut Masks, sets: &RunBytes, text: &[u8]| unsafe {
        classify_short(masks, sets, text)
    };
    Avx2(()).classify(masks, sets, text, short)
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
#[inline(never)]
unsafe fn classify_short(masks: &mut Masks, sets: &RunBytes, text: &[u8]) -> u64 {
    Avx2(()).classify_short(masks, sets, text)
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
#[inline(never)]
pub(super) unsafe fn run<J: Job>(job: J) -> J::Output {
    job.run(Avx2(()))
}

impl Kernel for Avx2 {
    #[inline(always)]
    fn members(self, bytes: &[u8; BLOCK], set: &ByteSet) -> u32 {
        // SAFETY: `self` proves AVX2, and each load is of an array of its size.
        unsafe {
            let bytes = _mm256_loadu_si256(bytes.as_ptr().cast());
            let set = _mm256_broadcastsi128_si256(_mm_loadu_si128(set.0.as_ptr().cast()));
            let bits = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
            let high_halves = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(15));
            let bit = _mm256_shuffle_epi8(bits, high_halves);
            // A shuffle gives zero for a byte outside ASCII.
            let row = _mm256_shuffle_epi8(set, bytes);
            let inside = _mm256_cmpeq_epi8(_mm256_and_si256(row, bit), bit);
            _mm256_movemask_epi8(inside) as u32
        }
    }

    #[inline(always)]
    fn wide(self, bytes: &[u8; BLOCK]) -> u32 {
        // SAFETY: as in `members`.
        unsafe { _mm256_movemask_epi8(_mm256_loadu_si256(bytes.as_ptr().cast())) as u32 }
    }

    #[inline(always)]
    fn read_ahead(self, bytes: &[u8; WINDOW]) {
        const READ_AHEAD: usize = 8 * WINDOW;
        // SAFETY: a prefetch reads nothing, so any address will do.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(bytes.as_ptr().wrapping_add(READ_AHEAD).cast()) }
    }
}
