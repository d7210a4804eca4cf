//! The kernel for 64-bit ARM. This module is compiled only where the target has NEON.
#![allow(unsafe_code, reason = "vector instructions; the tests compare them with `portable`")]

use core::arch::aarch64::*;
use core::mem::transmute;

use super::kernel::{Heads, Kernel, Legend, Masks, Packed, WINDOW, padded};
use super::lanes::{Lanes, View};
use crate::runtime::tables::hints::{Run, Screen};

#[derive(Clone, Copy)]
pub(super) struct Neon;

/// Applies an instruction to each quarter of its operands.
macro_rules! quarters {
    ($instruction:path, $($operand:expr),*) => {
        // SAFETY: NEON is there.
        unsafe {
            [
                $instruction($($operand[0]),*),
                $instruction($($operand[1]),*),
                $instruction($($operand[2]),*),
                $instruction($($operand[3]),*),
            ]
        }
    };
}

#[inline(always)]
fn vector(bytes: &[u8; 16]) -> uint8x16_t {
    // SAFETY: NEON is there, and the array has 16 bytes.
    unsafe { vld1q_u8(bytes.as_ptr()) }
}

/// A bit for each byte, all of whose bits must be alike.
#[inline(always)]
fn to_mask([a, b, c, d]: [uint8x16_t; 4]) -> u64 {
    let weights = vector(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
    // SAFETY: NEON is there.
    unsafe {
        let low = vpaddq_u8(vandq_u8(a, weights), vandq_u8(b, weights));
        let high = vpaddq_u8(vandq_u8(c, weights), vandq_u8(d, weights));
        let all = vpaddq_u8(low, high);
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(all, all)))
    }
}

impl Lanes for Neon {
    type Bytes = [uint8x16_t; 4];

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
        quarters!(vdupq_n_u8, [byte; 4])
    }

    #[inline(always)]
    fn and(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        quarters!(vandq_u8, a, b)
    }

    #[inline(always)]
    fn or(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        quarters!(vorrq_u8, a, b)
    }

    #[inline(always)]
    fn add(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        quarters!(vaddq_u8, a, b)
    }

    #[inline(always)]
    fn min(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        quarters!(vminq_u8, a, b)
    }

    #[inline(always)]
    fn equal(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
        quarters!(vceqq_u8, a, b)
    }

    #[inline(always)]
    fn select(self, mask: Self::Bytes, chosen: Self::Bytes, other: Self::Bytes) -> Self::Bytes {
        quarters!(vbslq_u8, mask, chosen, other)
    }

    #[inline(always)]
    fn high_nibbles(self, bytes: Self::Bytes) -> Self::Bytes {
        quarters!(vshrq_n_u8::<4>, bytes)
    }

    #[inline(always)]
    fn look_up_16(self, table: &[u8; 16], indices: Self::Bytes) -> Self::Bytes {
        let indices = self.and(indices, self.splat(0x8F));
        quarters!(vqtbl1q_u8, [vector(table); 4], indices)
    }

    #[inline(always)]
    fn look_up_128(self, table: &[u8; 128], indices: Self::Bytes) -> Self::Bytes {
        // SAFETY: both types are 128 bytes, and any bits are valid in both.
        let [low, high] = unsafe { transmute::<[u8; 128], [uint8x16x4_t; 2]>(*table) };
        let from_low = quarters!(vqtbl4q_u8, [low; 4], indices);
        let high_indices = self.add(indices, self.splat(64u8.wrapping_neg()));
        quarters!(vqtbx4q_u8, from_low, [high; 4], high_indices)
    }

    #[inline(always)]
    fn shifted_up(self, before: Self::Bytes, bytes: Self::Bytes) -> Self::Bytes {
        quarters!(vextq_u8::<15>, [before[3], bytes[0], bytes[1], bytes[2]], bytes)
    }

    #[inline(always)]
    fn shifted_down(self, bytes: Self::Bytes) -> Self::Bytes {
        let after = [bytes[1], bytes[2], bytes[3], self.splat(0)[0]];
        quarters!(vextq_u8::<1>, bytes, after)
    }

    #[inline(always)]
    fn select_high(
        self,
        signs: Self::Bytes,
        chosen: Self::Bytes,
        other: Self::Bytes,
    ) -> Self::Bytes {
        let high_bits = self.splat(0x80);
        self.select(quarters!(vtstq_u8, signs, high_bits), chosen, other)
    }

    #[inline(always)]
    fn pick(self, [a, b, c, d]: Self::Bytes, places: Self::Bytes, half: usize, out: &mut [u8; 32]) {
        let table = uint8x16x4_t(a, b, c, d);
        // SAFETY: NEON is there, and both types are 32 bytes.
        unsafe {
            let picked =
                [vqtbl4q_u8(table, places[2 * half]), vqtbl4q_u8(table, places[2 * half + 1])];
            *out = transmute::<[uint8x16_t; 2], [u8; 32]>(picked);
        }
    }

    #[inline(always)]
    fn widen(self, places: Self::Bytes, half: usize, base: u16, out: &mut [u16; 32]) {
        // SAFETY: both types are 64 bytes.
        let eighths = unsafe { transmute::<Self::Bytes, [[uint8x8_t; 4]; 2]>(places) };
        let bases = quarters!(vdupq_n_u16, [base; 4]);
        let sums = quarters!(vaddw_u8, bases, eighths[half]);
        // SAFETY: as above.
        *out = unsafe { transmute::<[uint16x8_t; 4], [u16; 32]>(sums) };
    }

    #[inline(always)]
    fn overlap(self, a: Self::Bytes, b: Self::Bytes) -> u64 {
        to_mask(quarters!(vtstq_u8, a, b))
    }

    #[inline(always)]
    fn high(self, bytes: Self::Bytes) -> u64 {
        self.overlap(bytes, self.splat(0x80))
    }
}

impl Kernel for Neon {
    type Window = View<<Self as Lanes>::Bytes>;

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
    fn skip_run(self, bytes: &[u8], pos: usize, run: &Run, wide: bool) -> usize {
        self.skip_by_sets(bytes, pos, run, wide)
    }
}

/// As `runs::first`: the offset of the first byte that is `inside` the ranges, or outside them.
#[inline(always)]
pub(super) fn first<const N: usize>(
    bytes: &[u8; 16],
    ranges: [(u8, u8); N],
    inside: bool,
) -> Option<usize> {
    let bytes = vector(bytes);
    // SAFETY: NEON is there.
    let nibbles = unsafe {
        let mut found = vdupq_n_u8(0);
        for (low, high) in ranges {
            found =
                vorrq_u8(found, vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(low)), vdupq_n_u8(high - low)));
        }
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(found))))
    };
    let stops = if inside { nibbles } else { !nibbles };
    (stops != 0).then(|| stops.trailing_zeros() as usize / 4)
}
