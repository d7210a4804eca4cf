//! Marks with AVX2. It uses no `pext`, which is slow on some processors that have it.
#![allow(unsafe_code, reason = "vector instructions; the tests compare them with their twins")]

use core::arch::x86_64::*;
use core::mem::transmute;

use super::{CHUNK, Flags, GROUP, MarkKernel, SHUFFLES};
use crate::runtime::engine::simd::avx2::Avx2;

impl MarkKernel for Avx2 {
    #[inline(always)]
    fn prefetch(self, bytes: &[u8]) {
        const CACHE_LINE: usize = 64;
        for line in bytes.chunks_exact(CACHE_LINE) {
            // SAFETY: a prefetch reads nothing.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(line.as_ptr().cast()) }
        }
    }

    #[inline(always)]
    fn flags(self, marks: &[u16; CHUNK]) -> Flags {
        let mut flags = Flags { bounds: 0, checked: 0 };
        // SAFETY: `self` proves AVX2, and any bits of the same size are a vector.
        unsafe {
            let halves = transmute::<[u16; CHUNK], [[__m256i; 2]; 2]>(*marks);
            for (half, [low, high]) in halves.into_iter().enumerate() {
                const IN_ORDER: i32 = 0b11_01_10_00;
                // Packing keeps each item's sign, and whether it is zero.
                let packed = _mm256_permute4x64_epi64::<IN_ORDER>(_mm256_packs_epi16(low, high));
                let nones = _mm256_cmpeq_epi8(packed, _mm256_setzero_si256());
                flags.bounds |= u64::from(!_mm256_movemask_epi8(nones) as u32) << (32 * half);
                let doubled =
                    _mm256_packs_epi16(_mm256_add_epi16(low, low), _mm256_add_epi16(high, high));
                let checked = _mm256_permute4x64_epi64::<IN_ORDER>(doubled);
                flags.checked |= u64::from(_mm256_movemask_epi8(checked) as u32) << (32 * half);
            }
        }
        flags
    }

    #[inline(always)]
    fn tokens(self, marks: &[u16; GROUP]) -> u8 {
        // SAFETY: as in `flags`.
        unsafe {
            let marks = transmute::<[u16; GROUP], __m128i>(*marks);
            _mm_movemask_epi8(_mm_packs_epi16(marks, _mm_setzero_si128())) as u8
        }
    }

    #[inline(always)]
    fn pick(self, items: &[u16; GROUP], mask: u8) -> [u16; GROUP] {
        // SAFETY: as in `flags`.
        unsafe {
            let shuffle = transmute::<[u8; 2 * GROUP], __m128i>(SHUFFLES[usize::from(mask)]);
            let items = transmute::<[u16; GROUP], __m128i>(*items);
            transmute::<__m128i, [u16; GROUP]>(_mm_shuffle_epi8(items, shuffle))
        }
    }

    #[inline(always)]
    fn widen(self, offsets: [u16; GROUP], base: u32) -> [u32; GROUP] {
        // SAFETY: as in `flags`.
        unsafe {
            let offsets = _mm256_cvtepu16_epi32(transmute::<[u16; GROUP], __m128i>(offsets));
            transmute::<__m256i, [u32; GROUP]>(_mm256_add_epi32(
                offsets,
                _mm256_set1_epi32(base as i32),
            ))
        }
    }
}
