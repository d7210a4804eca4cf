//! What lanes do with vectors: they pick their marks out from among the bytes that have none.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;

use crate::automaton::backport::arrays;
use crate::automaton::lanes::Mark;

/// How many marks are looked at together.
pub(crate) const CHUNK: usize = 64;
/// How many are picked from together.
pub(crate) const GROUP: usize = 8;

/// A bit for each mark of a chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Flags {
    /// It is not [`Mark::NONE`].
    pub bounds: u64,
    /// It has [`Mark::CHECKED`].
    pub checked: u64,
}

/// For each mask, the shuffle of bytes that moves those items of a group to its front.
static SHUFFLES: [[u8; 2 * GROUP]; 256] = {
    let mut shuffles = [[0; 2 * GROUP]; 256];
    let mut mask = 0;
    while mask < shuffles.len() {
        let (mut left, mut slot) = (mask, 0);
        while left != 0 {
            let item = left.trailing_zeros() as u8;
            (shuffles[mask][slot], shuffles[mask][slot + 1]) = (2 * item, 2 * item + 1);
            (left, slot) = (left & (left - 1), slot + 2);
        }
        mask += 1;
    }
    shuffles
};

/// The methods' own bodies are the safe twins of those with vectors.
pub(crate) trait MarkKernel: Copy {
    /// These bytes will be read soon.
    #[inline(always)]
    fn prefetch(self, _bytes: &[u8]) {}

    #[inline(always)]
    fn flags(self, marks: &[u16; CHUNK]) -> Flags {
        Flags {
            bounds: bits_where(marks, |mark| mark != Mark::NONE.0),
            checked: bits_where(marks, |mark| mark & Mark::CHECKED != 0),
        }
    }

    /// A bit for each mark that has [`Mark::TOKEN`].
    #[inline(always)]
    fn tokens(self, marks: &[u16; GROUP]) -> u8 {
        bits_where(marks, |mark| Mark(mark).is_token()) as u8
    }

    /// The items that have a bit in `mask`, and after them anything.
    #[inline(always)]
    fn pick(self, items: &[u16; GROUP], mask: u8) -> [u16; GROUP] {
        let shuffle = &SHUFFLES[usize::from(mask)];
        core::array::from_fn(|slot| items[usize::from(shuffle[2 * slot] / 2) % GROUP])
    }

    #[inline(always)]
    fn widen(self, offsets: [u16; GROUP], base: u32) -> [u32; GROUP] {
        offsets.map(|offset| base.wrapping_add(offset.into()))
    }

    /// Writes the marks that have a bit in `mask` to `picked`, and their `offsets`, counting from `first`.
    #[inline(always)]
    fn pick_marks(
        self,
        marks: &[u16; CHUNK],
        mask: u64,
        first: u16,
        picked: &mut [u16; CHUNK],
        offsets: &mut [u16; CHUNK],
    ) {
        let mut places: [u16; GROUP] = core::array::from_fn(|it| first + it as u16);
        let mut count = 0;
        for (group, mask) in arrays(marks).zip(mask.to_le_bytes()) {
            picked[count..][..GROUP].copy_from_slice(&self.pick(group, mask));
            offsets[count..][..GROUP].copy_from_slice(&self.pick(&places, mask));
            places = places.map(|place| place + GROUP as u16);
            count += mask.count_ones() as usize;
        }
    }
}

#[inline(always)]
fn bits_where(marks: &[u16], test: impl Fn(u16) -> bool) -> u64 {
    marks.iter().rev().fold(0, |bits, &mark| bits << 1 | u64::from(test(mark)))
}
