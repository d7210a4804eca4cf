//! The kernel for x86-64 with AVX-512.
#![allow(unsafe_code, reason = "vector instructions; the tests compare them with `portable`")]

use core::arch::x86_64::*;
use core::mem::transmute;

use super::kernel::{Heads, Job, Kernel, Legend, Masks, Packed, WINDOW};
use super::lanes::{Lanes, View};
use crate::runtime::tables::hints::{Run, Screen};

/// Invariant: only [`run`] makes one, so its features are there.
#[derive(Clone, Copy)]
struct Avx512(());

#[target_feature(
    enable = "avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,pclmulqdq,popcnt"
)]
#[inline(never)]
pub(super) fn run<J: Job>(job: J) -> J::Output {
    job.run(Avx512(()))
}

/// Runs instructions that touch no memory.
macro_rules! proven {
    ($instructions:expr) => {
        // SAFETY: this is used only in methods of `Avx512`, which proves that they are there.
        unsafe { $instructions }
    };
}

/// 0, 1, 2 and so on.
const COUNTING: [u8; WINDOW] = {
    let mut bytes = [0; WINDOW];
    let mut index = 0;
    while index < WINDOW {
        bytes[index] = index as u8;
        index += 1;
    }
    bytes
};

impl Avx512 {
    #[inline(always)]
    fn half(self, bytes: __m512i, half: usize) -> __m256i {
        if half == 0 {
            proven!(_mm512_castsi512_si256(bytes))
        } else {
            proven!(_mm512_extracti64x4_epi64::<1>(bytes))
        }
    }
}

impl Lanes for Avx512 {
    type Bytes = __m512i;

    #[inline(always)]
    fn short_window(self, bytes: &[u8]) -> __m512i {
        // SAFETY: `self` proves AVX-512 and BMI2, and the mask keeps the load to `bytes`.
        unsafe {
            let mask = _bzhi_u64(u64::MAX, bytes.len().min(WINDOW) as u32);
            _mm512_maskz_loadu_epi8(mask, bytes.as_ptr().cast())
        }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; WINDOW]) -> __m512i {
        // SAFETY: both types are 64 bytes, and any bits are valid in both.
        unsafe { transmute(*bytes) }
    }

    #[inline(always)]
    fn store(self, bytes: __m512i, out: &mut [u8; WINDOW]) {
        // SAFETY: as in `load`.
        *out = unsafe { transmute::<__m512i, [u8; WINDOW]>(bytes) };
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m512i {
        proven!(_mm512_set1_epi8(byte as i8))
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        proven!(_mm512_and_si512(a, b))
    }

    #[inline(always)]
    fn or(self, a: __m512i, b: __m512i) -> __m512i {
        proven!(_mm512_or_si512(a, b))
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        proven!(_mm512_add_epi8(a, b))
    }

    #[inline(always)]
    fn min(self, a: __m512i, b: __m512i) -> __m512i {
        proven!(_mm512_min_epu8(a, b))
    }

    #[inline(always)]
    fn equal(self, a: __m512i, b: __m512i) -> __m512i {
        proven!(_mm512_movm_epi8(_mm512_cmpeq_epi8_mask(a, b)))
    }

    #[inline(always)]
    fn select(self, mask: __m512i, chosen: __m512i, other: __m512i) -> __m512i {
        proven!(_mm512_mask_blend_epi8(_mm512_movepi8_mask(mask), other, chosen))
    }

    #[inline(always)]
    fn high_nibbles(self, bytes: __m512i) -> __m512i {
        self.and(proven!(_mm512_srli_epi16::<4>(bytes)), self.splat(0x0F))
    }

    #[inline(always)]
    fn look_up_16(self, table: &[u8; 16], indices: __m512i) -> __m512i {
        // SAFETY: both types are 16 bytes, and any bits are valid in both.
        let table = unsafe { transmute::<[u8; 16], __m128i>(*table) };
        proven!(_mm512_shuffle_epi8(_mm512_broadcast_i32x4(table), indices))
    }

    #[inline(always)]
    fn look_up_128(self, table: &[u8; 128], indices: __m512i) -> __m512i {
        // SAFETY: both types are 128 bytes, and any bits are valid in both.
        let [low, high] = unsafe { transmute::<[u8; 128], [__m512i; 2]>(*table) };
        proven!(_mm512_permutex2var_epi8(low, indices, high))
    }

    #[inline(always)]
    fn shifted_up(self, before: Self::Bytes, bytes: Self::Bytes) -> Self::Bytes {
        let indices = self.add(self.load(&COUNTING), self.splat(63));
        proven!(_mm512_permutex2var_epi8(before, indices, bytes))
    }

    #[inline(always)]
    fn shifted_down(self, bytes: Self::Bytes) -> Self::Bytes {
        let indices = self.add(self.load(&COUNTING), self.splat(1));
        proven!(_mm512_maskz_permutexvar_epi8(u64::MAX >> 1, indices, bytes))
    }

    #[inline(always)]
    fn pick(self, bytes: __m512i, places: __m512i, half: usize, out: &mut [u8; 32]) {
        let picked = self.half(proven!(_mm512_permutexvar_epi8(places, bytes)), half);
        // SAFETY: both types are 32 bytes.
        *out = unsafe { transmute::<__m256i, [u8; 32]>(picked) };
    }

    #[inline(always)]
    fn widen(self, places: __m512i, half: usize, base: u16, out: &mut [u16; 32]) {
        let wide = proven!(_mm512_cvtepu8_epi16(self.half(places, half)));
        let sums = proven!(_mm512_add_epi16(wide, _mm512_set1_epi16(base as i16)));
        // SAFETY: both types are 64 bytes.
        *out = unsafe { transmute::<__m512i, [u16; 32]>(sums) };
    }

    /// Merging into the source avoids the false dependency that zeroing has on some processors.
    #[inline(always)]
    fn places(self, bits: u64) -> __m512i {
        let counting = self.load(&COUNTING);
        proven!(_mm512_mask_compress_epi8(counting, bits, counting))
    }

    #[inline(always)]
    fn overlap(self, a: __m512i, b: __m512i) -> u64 {
        proven!(_mm512_test_epi8_mask(a, b))
    }

    #[inline(always)]
    fn high(self, bytes: __m512i) -> u64 {
        proven!(_mm512_movepi8_mask(bytes))
    }
}

impl Kernel for Avx512 {
    type Window = View<<Self as Lanes>::Bytes>;

    #[inline(always)]
    fn apart<J: Job>(self, job: J) -> J::Output {
        // SAFETY: `self` proves that the features are there.
        unsafe { run(job) }
    }

    #[inline(always)]
    fn prefetch(self, bytes: &[u8], pos: usize) {
        proven!(_mm_prefetch::<_MM_HINT_T0>(bytes.as_ptr().wrapping_add(pos).cast()));
    }

    #[inline(always)]
    fn no_window(self) -> Self::Window {
        self.blank_view()
    }

    #[inline(always)]
    fn classify(self, window: &mut Self::Window, bytes: &[u8], legend: &Legend<'_>) -> Masks {
        self.classify_by_roles(window, bytes, legend)
    }

    #[inline(always)]
    fn places_of(self, window: &Self::Window, byte: u8) -> u64 {
        self.matches(window.bytes, self.splat(byte))
    }

    #[inline(always)]
    fn pack(self, window: &Self::Window, base: u16, starts: u64, ends: u64, out: Packed<'_>) {
        self.pack_by_halves(window, base, starts, ends, out);
    }

    #[inline(always)]
    fn prefix_parity(self, bits: u64) -> u64 {
        // SAFETY: `self` proves PCLMULQDQ.
        unsafe {
            _mm_cvtsi128_si64(_mm_clmulepi64_si128::<0>(
                _mm_cvtsi64_si128(bits as i64),
                _mm_set1_epi8(-1),
            )) as u64
        }
    }

    #[inline(always)]
    fn skip_run(self, bytes: &[u8], pos: usize, run: &Run, wide: bool) -> usize {
        self.skip_by_sets(bytes, pos, run, wide)
    }

    #[inline(always)]
    fn screen(
        self,
        heads: Heads<'_>,
        screen: &Screen,
        refused: u8,
        actions: &mut [u8; WINDOW],
    ) -> u64 {
        self.screen_by_tables(heads, screen, refused, actions)
    }
}
