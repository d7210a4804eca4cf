//! The kernel for 64-bit ARM. This module is compiled only where the target has NEON.
#![allow(unsafe_code, reason = "vector instructions; the tests compare them with `portable`")]

use core::arch::aarch64::*;

use super::kernel::{BLOCK, Kernel};
use super::masks::Masks;
use crate::automaton::backport::ends;
use crate::automaton::plan::RunBytes;
use crate::automaton::runs::ByteSet;

#[derive(Clone, Copy)]
pub(super) struct Neon;

const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
/// By the high half of a byte. Outside ASCII there is none.
const ROW_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];

#[inline(always)]
fn load(bytes: &[u8; 16]) -> uint8x16_t {
    // SAFETY: NEON is there, and the array has 16 bytes.
    unsafe { vld1q_u8(bytes.as_ptr()) }
}

/// A bit for each byte of two vectors whose bytes are all ones or all zeros.
#[inline(always)]
pub(super) fn bits_of(low: uint8x16_t, high: uint8x16_t) -> u32 {
    // SAFETY: NEON is there.
    unsafe {
        let pairs = vpaddq_u8(vandq_u8(low, load(&BITS)), vandq_u8(high, load(&BITS)));
        let fours = vpaddq_u8(pairs, pairs);
        vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)))
    }
}

#[inline(never)]
pub(super) fn classify(masks: &mut Masks, sets: &RunBytes, text: &[u8]) -> u64 {
    Neon.classify(masks, sets, text, classify_short)
}

#[inline(never)]
fn classify_short(masks: &mut Masks, sets: &RunBytes, text: &[u8]) -> u64 {
    Neon.classify_short(masks, sets, text)
}

impl Kernel for Neon {
    #[inline(always)]
    fn members(self, bytes: &[u8; BLOCK], set: &ByteSet) -> u32 {
        // SAFETY: NEON is there.
        let inside = |half: &[u8; 16]| unsafe {
            let bytes = load(half);
            let row = vqtbl1q_u8(load(&set.0), vandq_u8(bytes, vdupq_n_u8(15)));
            let bit = vqtbl1q_u8(load(&ROW_BITS), vshrq_n_u8::<4>(bytes));
            vtstq_u8(row, bit)
        };
        let [low, high] = ends(bytes);
        bits_of(inside(low), inside(high))
    }

    #[inline(always)]
    fn wide(self, bytes: &[u8; BLOCK]) -> u32 {
        // SAFETY: NEON is there.
        let wide = |half: &[u8; 16]| unsafe { vcgeq_u8(load(half), vdupq_n_u8(0x80)) };
        let [low, high] = ends(bytes);
        bits_of(wide(low), wide(high))
    }
}

/// As `runs::within`: a bit for each byte that lies in one of `ranges`.
#[inline(always)]
pub(super) fn within<const N: usize>(bytes: &[u8; 16], ranges: [(u8, u8); N]) -> u32 {
    let bytes = load(bytes);
    // SAFETY: NEON is there.
    unsafe {
        let mut found = vdupq_n_u8(0);
        for (low, high) in ranges {
            let inside = vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(low)), vdupq_n_u8(high - low));
            found = vorrq_u8(found, inside);
        }
        bits_of(found, vdupq_n_u8(0))
    }
}
