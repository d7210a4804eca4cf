//! The kernel for processors with no vectors, and the safe twin of the others.

use super::kernel::{BLOCK, Kernel, skip_bytewise};
use super::masks::{Classes, Masks, WINDOW};
use crate::automaton::plan::{Role, RunBytes};
use crate::automaton::runs::{ByteSet, Run};

#[derive(Clone, Copy)]
pub(super) struct Portable;

/// The lowest bit of each byte.
const LOW_BITS: u64 = u64::MAX / 0xFF;

/// Gathers the lowest bits of eight bytes into one byte.
#[inline(always)]
pub(super) fn gather(bytes: u64) -> u64 {
    (bytes & LOW_BITS).wrapping_mul(0x0102_0408_1020_4080) >> 56
}

/// The mask of each of these roles. An iterator would take a debug build several calls for each byte.
#[inline(always)]
fn masks<const N: usize>(bytes: &[u8; WINDOW], sets: &RunBytes, wanted: [Role; N]) -> [u64; N] {
    let mut masks = [0; N];
    let mut at = 0;
    while at < WINDOW {
        let mut roles = 0;
        let mut index = 0;
        while index < 8 {
            roles |= (sets.roles[bytes[at + index] as usize] as u64) << (8 * index);
            index += 1;
        }
        let mut place = 0;
        while place < N {
            masks[place] |= gather(roles >> wanted[place] as u8) << at;
            place += 1;
        }
        at += 8;
    }
    masks
}

#[inline(never)]
pub(super) fn classify(masks: &mut Masks, sets: &RunBytes, text: &[u8]) -> u64 {
    Portable.classify(masks, sets, text, classify_short)
}

#[inline(never)]
fn classify_short(masks: &mut Masks, sets: &RunBytes, text: &[u8]) -> u64 {
    Portable.classify_short(masks, sets, text)
}

impl Kernel for Portable {
    const HAS_VECTORS: bool = false;

    fn members(self, bytes: &[u8; BLOCK], set: &ByteSet) -> u32 {
        bytes.iter().rev().fold(0, |bits, &byte| bits << 1 | u32::from(set.contains(byte)))
    }

    fn wide(self, bytes: &[u8; BLOCK]) -> u32 {
        bytes.iter().rev().fold(0, |bits, &byte| bits << 1 | u32::from(!byte.is_ascii()))
    }

    #[inline(never)]
    fn classes(self, bytes: &[u8; WINDOW], sets: &RunBytes) -> Classes {
        let [word, blank, named] = masks(bytes, sets, [Role::Word, Role::Blank, Role::Named]);
        Classes { word, blank, named }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn fillings(self, bytes: &[u8; WINDOW], sets: &RunBytes) -> Option<[u64; 2]> {
        sets.fillings.is_some().then(|| masks(bytes, sets, Role::FILLINGS))
    }

    #[inline(always)]
    fn skip_run(self, text: &[u8], pos: usize, run: &Run, wide: bool) -> usize {
        skip_bytewise(text, pos, run, wide)
    }
}

#[cfg(feature = "alloc")]
impl super::marks::MarkKernel for Portable {}
