//! Marks with NEON.
#![allow(unsafe_code, reason = "vector instructions; the tests compare them with their twins")]

use core::arch::aarch64::*;
use core::mem::transmute;

use super::{CHUNK, Flags, GROUP, MarkKernel, SHUFFLES};
use crate::automaton::lanes::Mark;
use crate::runtime::engine::simd::neon::{Neon, bits_of};

/// A bit for each mark that has one of `bits`.
#[inline(always)]
fn having(marks: &[u16; CHUNK], bits: u16) -> u64 {
    // SAFETY: NEON is there, and any bits of the same size are a vector.
    unsafe {
        let [a, b, c, d] = transmute::<[u16; CHUNK], [[uint16x8_t; 2]; 4]>(*marks);
        let narrow = |[low, high]: [uint16x8_t; 2]| {
            let test =
                |marks: uint16x8_t| vreinterpretq_u8_u16(vtstq_u16(marks, vdupq_n_u16(bits)));
            vuzp1q_u8(test(low), test(high))
        };
        u64::from(bits_of(narrow(a), narrow(b))) | u64::from(bits_of(narrow(c), narrow(d))) << 32
    }
}

impl MarkKernel for Neon {
    #[inline(always)]
    fn flags(self, marks: &[u16; CHUNK]) -> Flags {
        Flags { bounds: having(marks, u16::MAX), checked: having(marks, Mark::CHECKED) }
    }

    #[inline(always)]
    fn tokens(self, marks: &[u16; GROUP]) -> u8 {
        // SAFETY: as in `having`.
        unsafe {
            let marks = transmute::<[u16; GROUP], uint16x8_t>(*marks);
            let bits = transmute::<[u16; GROUP], uint16x8_t>([1, 2, 4, 8, 16, 32, 64, 128]);
            vaddvq_u16(vandq_u16(vtstq_u16(marks, vdupq_n_u16(Mark::TOKEN)), bits)) as u8
        }
    }

    #[inline(always)]
    fn pick(self, items: &[u16; GROUP], mask: u8) -> [u16; GROUP] {
        // SAFETY: as in `having`.
        unsafe {
            let shuffle = transmute::<[u8; 2 * GROUP], uint8x16_t>(SHUFFLES[usize::from(mask)]);
            let items = transmute::<[u16; GROUP], uint8x16_t>(*items);
            transmute::<uint8x16_t, [u16; GROUP]>(vqtbl1q_u8(items, shuffle))
        }
    }
}
