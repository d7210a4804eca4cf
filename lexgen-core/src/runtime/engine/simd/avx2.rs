//! The kernel for x86-64 with AVX2.
#![allow(unsafe_code, reason = "vector instructions; the tests compare them with `portable`")]

use core::arch::x86_64::*;
use core::mem::transmute;

use super::kernel::{Heads, Job, Kernel, Legend, Masks, Packed, WINDOW, padded};
use super::lanes::{Lanes, View};
use crate::runtime::tables::hints::{Run, Screen};

/// Invariant: only [`run`] makes one, so its features are there.
#[derive(Clone, Copy)]
struct Avx2(());

#[target_feature(enable = "avx2,bmi1,bmi2,pclmulqdq,popcnt")]
#[inline(never)]
pub(super) fn run<J: Job>(job: J) -> J::Output {
    job.run(Avx2(()))
}

/// Applies an instruction to each half of its operands.
macro_rules! halves {
    ($instruction:path, $($operand:expr),*) => {
        // SAFETY: this is used only in methods of `Avx2`, which proves that the instruction is there.
        unsafe { [$instruction($($operand[0]),*), $instruction($($operand[1]),*)] }
    };
}

impl Lanes for Avx2 {
    type Bytes = [__m256i; 2];

    #[inline(always)]
    fn short_window(self, bytes: &[u8]) -> Self::Bytes {
        self.load(&padded(bytes))
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; WINDOW]) -> Self::Bytes {
        // SAFETY: both types are 64 bytes, and any bits are valid in both.
        unsafe { transmute(*bytes) }
    }

    #[inline(always)]
    fn store(self, bytes: Self::Bytes, out: &mut [u8; WINDOW]) {
        // SAFETY: as in `load`.
        *out = unsafe { transmute::<Self::Bytes, [u8; WINDOW]>(bytes) };
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Bytes {
        halves!(_mm256_set1_epi8, [byte as i8; 2])
    }

    #[inline(always)]
    fn and(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        halves!(_mm256_and_si256, a, b)
    }

    #[inline(always)]
    fn or(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        halves!(_mm256_or_si256, a, b)
    }

    #[inline(always)]
    fn add(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        halves!(_mm256_add_epi8, a, b)
    }

    #[inline(always)]
    fn min(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        halves!(_mm256_min_epu8, a, b)
    }

    #[inline(always)]
    fn equal(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        halves!(_mm256_cmpeq_epi8, a, b)
    }

    #[inline(always)]
    fn select(self, mask: Self::Bytes, chosen: Self::Bytes, other: Self::Bytes) -> Self::Bytes {
        halves!(_mm256_blendv_epi8, other, chosen, mask)
    }

    #[inline(always)]
    fn high_nibbles(self, bytes: Self::Bytes) -> Self::Bytes {
        self.and(halves!(_mm256_srli_epi16::<4>, bytes), self.splat(0x0F))
    }

    #[inline(always)]
    fn look_up_16(self, table: &[u8; 16], indices: Self::Bytes) -> Self::Bytes {
        // SAFETY: `self` proves AVX2, and both types are 16 bytes.
        let table = unsafe { _mm256_broadcastsi128_si256(transmute::<[u8; 16], __m128i>(*table)) };
        halves!(_mm256_shuffle_epi8, [table; 2], indices)
    }

    /// Looks in each row of 16, and chooses among them by the upper bits of the index.
    #[inline(always)]
    fn look_up_128(self, table: &[u8; 128], indices: Self::Bytes) -> Self::Bytes {
        let (rows, _) = table.as_chunks::<16>();
        let bit_6 = self.add(indices, indices);
        let bit_5 = self.add(bit_6, bit_6);
        let bit_4 = self.add(bit_5, bit_5);
        let mut pairs = [indices; 4];
        let mut pair = 0;
        while pair < 4 {
            let odd = self.look_up_16(&rows[2 * pair + 1], indices);
            pairs[pair] = self.select(bit_4, odd, self.look_up_16(&rows[2 * pair], indices));
            pair += 1;
        }
        self.select(
            bit_6,
            self.select(bit_5, pairs[3], pairs[2]),
            self.select(bit_5, pairs[1], pairs[0]),
        )
    }

    #[inline(always)]
    fn shifted_up(self, before: Self::Bytes, bytes: Self::Bytes) -> Self::Bytes {
        let earlier = halves!(_mm256_permute2x128_si256::<0x21>, [before[1], bytes[0]], bytes);
        halves!(_mm256_alignr_epi8::<15>, bytes, earlier)
    }

    #[inline(always)]
    fn shifted_down(self, bytes: Self::Bytes) -> Self::Bytes {
        let after = [bytes[1], self.splat(0)[0]];
        let later = halves!(_mm256_permute2x128_si256::<0x21>, bytes, after);
        halves!(_mm256_alignr_epi8::<1>, later, bytes)
    }

    #[inline(always)]
    fn having(self, bytes: Self::Bytes, bit: u8) -> u64 {
        // SAFETY: SSE2 is there.
        let distance = unsafe { _mm_cvtsi32_si128(bit.leading_zeros() as i32) };
        self.high(halves!(_mm256_sll_epi16, bytes, [distance; 2]))
    }

    #[inline(always)]
    fn pick(self, [low, high]: Self::Bytes, places: Self::Bytes, half: usize, out: &mut [u8; 32]) {
        let places = places[half];
        // SAFETY: `self` proves AVX2, and both types are 32 bytes.
        unsafe {
            let rows = [
                _mm256_permute4x64_epi64::<0x44>(low),
                _mm256_permute4x64_epi64::<0xEE>(low),
                _mm256_permute4x64_epi64::<0x44>(high),
                _mm256_permute4x64_epi64::<0xEE>(high),
            ];
            let mut picked = _mm256_setzero_si256();
            let mut row = 0;
            while row < 4 {
                // A place in any other row gets its top bit set, and so gives zero.
                let in_row = _mm256_xor_si256(places, _mm256_set1_epi8(16 * row as i8));
                let indices = _mm256_add_epi8(in_row, _mm256_set1_epi8(0x70));
                picked = _mm256_or_si256(picked, _mm256_shuffle_epi8(rows[row], indices));
                row += 1;
            }
            *out = transmute::<__m256i, [u8; 32]>(picked);
        }
    }

    #[inline(always)]
    fn widen(self, places: Self::Bytes, half: usize, base: u16, out: &mut [u16; 32]) {
        // SAFETY: both types are 32 bytes.
        let narrow = unsafe { transmute::<__m256i, [__m128i; 2]>(places[half]) };
        let bases = halves!(_mm256_set1_epi16, [base as i16; 2]);
        let wide = halves!(_mm256_cvtepu8_epi16, narrow);
        let sums = halves!(_mm256_add_epi16, wide, bases);
        // SAFETY: both types are 64 bytes.
        *out = unsafe { transmute::<Self::Bytes, [u16; 32]>(sums) };
    }

    #[inline(always)]
    fn overlap(self, a: Self::Bytes, b: Self::Bytes) -> u64 {
        !self.high(self.equal(self.and(a, b), self.splat(0)))
    }

    #[inline(always)]
    fn high(self, bytes: Self::Bytes) -> u64 {
        let [low, high] = halves!(_mm256_movemask_epi8, bytes);
        low as u32 as u64 | (high as u64) << 32
    }
}

impl Kernel for Avx2 {
    type Window = View<<Self as Lanes>::Bytes>;

    #[inline(always)]
    fn apart<J: Job>(self, job: J) -> J::Output {
        // SAFETY: `self` proves that the features are there.
        unsafe { run(job) }
    }

    #[inline(always)]
    fn prefetch(self, bytes: &[u8], pos: usize) {
        // SAFETY: SSE is there, and a prefetch may be of any address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(bytes.as_ptr().wrapping_add(pos).cast()) };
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
