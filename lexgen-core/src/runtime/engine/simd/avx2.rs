//! The kernel for x86-64 with AVX2.
#![allow(unsafe_code, reason = "vector instructions; the tests compare them with `portable`")]

use core::arch::x86_64::*;
use core::mem::transmute;

use super::kernel::{Heads, Job, Kernel, Masks, Packed, SET_BITS, WINDOW, padded};
use super::lanes::{Lanes, View};
use crate::runtime::tables::hints::{Plan, Run, Screen};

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
    fn window(self, bytes: &[u8], pos: usize) -> Self::Bytes {
        if bytes.len() >= WINDOW && pos <= bytes.len() - WINDOW {
            // SAFETY: the 64 bytes from `pos` on are there.
            unsafe { bytes.as_ptr().add(pos).cast::<Self::Bytes>().read_unaligned() }
        } else {
            self.load(&padded(bytes, pos))
        }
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
    fn look_up_ascii(self, table: &[u8; 128], indices: Self::Bytes) -> Self::Bytes {
        self.look_up_128(table, indices)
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
    fn classify(self, window: &mut Self::Window, bytes: &[u8], pos: usize, plan: &Plan) -> Masks {
        self.classify_by_roles(window, bytes, pos, plan)
    }

    #[inline(always)]
    fn pack(self, _: &Self::Window, base: u16, starts: u64, ends: u64, out: Packed<'_>) {
        self.flatten(starts, base, out.starts);
        self.flatten(ends, base, out.ends);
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

impl Avx2 {
    #[inline(always)]
    fn flatten(self, bits: u64, base: u16, out: &mut [u16; WINDOW + 8]) {
        // SAFETY: SSE2 is there. Each store writes 8 items at a count of bits, which is under 64.
        unsafe {
            let mut base = _mm_set1_epi16(base as i16);
            let mut len = 0;
            let mut shift = 0;
            while shift < 64 {
                let byte = (bits >> shift) as u8;
                let positions = transmute::<[u16; 8], __m128i>(SET_BITS[byte as usize]);
                _mm_storeu_si128(out.as_mut_ptr().add(len).cast(), _mm_add_epi16(positions, base));
                base = _mm_add_epi16(base, _mm_set1_epi16(8));
                len += byte.count_ones() as usize;
                shift += 8;
            }
        }
    }
}
