//! Stage 3: gathers the matches from a block's marks, without branching on them.

use core::mem::MaybeUninit;

use super::buffers::{CAPACITY, Column, Columns, Extracted, SLACK, assume_init};
use crate::runtime::engine::simd::Simd;
use crate::runtime::engine::simd::level::Level;
use crate::runtime::tables::fused::{NO_MARK, SKIP_MARK};

/// The matches of a block that are not skipped, in order.
#[derive(Clone)]
pub(super) struct Entries {
    /// Invariant: this many items of each column are initialised.
    len: usize,
    columns: Columns,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub start: u16,
    pub end: u16,
    pub mark: u16,
}

impl Entries {
    #[inline]
    pub fn new() -> Self {
        let blank = || [const { MaybeUninit::uninit() }; CAPACITY + SLACK];
        Self { len: 0, columns: Columns { starts: blank(), ends: blank(), marks: blank() } }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    pub fn marks(&self) -> &[u16] {
        // SAFETY: the invariant on `len`; the two types have the same layout.
        unsafe { &*(core::ptr::from_ref(&self.columns.marks[..self.len]) as *const [u16]) }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Entry> {
        // SAFETY: the invariant on `len`.
        (index < self.len).then(|| unsafe { self.get_unchecked(index) })
    }

    /// # Safety
    /// `index` is less than `len`.
    #[inline(always)]
    unsafe fn get_unchecked(&self, index: usize) -> Entry {
        // SAFETY: the caller's promise, and the invariant on `len`.
        let read = |column: &Column| unsafe { column.get_unchecked(index).assume_init() };
        let Columns { starts, ends, marks } = &self.columns;
        Entry { start: read(starts), end: read(ends), mark: read(marks) }
    }

    /// Replaces the entries by the matches in `marks`, which it may overwrite. The first match
    /// starts at offset 0, and the first mark stands at offset `lead`.
    #[inline]
    pub fn extract(
        &mut self,
        simd: Simd,
        marks: &mut [u16],
        lead: u16,
        scratch: &mut [MaybeUninit<u16>],
    ) -> Extracted {
        let (scratch, out) = (&mut scratch[..marks.len() + SLACK], &mut self.columns);
        let (len, extracted) = match simd.level() {
            // SAFETY: `simd` proves the instructions are there.
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Level::Avx512 => unsafe { super::x86::extract_avx512(marks, lead, scratch, out) },
            // SAFETY: as above.
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Level::Avx2 => unsafe { super::x86::extract_avx2(marks, lead, scratch, out) },
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Level::Sse2 => {
                pair_up(marks, lead, boundaries(marks, scratch, super::x86::marked), out)
            }
            Level::Portable => pair_up(marks, lead, boundaries(marks, scratch, marked), out),
        };
        self.len = len;
        extracted
    }
}

/// For each byte, the positions of its set bits, and how many there are.
static SET_BITS: ([[u16; 8]; 256], [u8; 256]) = {
    let (mut positions, mut counts) = ([[0; 8]; 256], [0; 256]);
    let mut index = 0;
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        if byte >> bit & 1 == 1 {
            positions[byte][counts[byte] as usize] = bit as u16;
            counts[byte] += 1;
        }
        index += 1;
    }
    (positions, counts)
};

/// A bit for each of eight marks that ends a match.
#[inline(always)]
fn marked(marks: &[u16; 8]) -> u8 {
    const LOW: u64 = 0x7FFF_7FFF_7FFF_7FFF;
    let nonzero = |four: &[u16]| {
        let word = four.iter().rev().fold(0, |word, &mark| word << 16 | u64::from(mark));
        (((word & LOW) + LOW) | word) & !LOW
    };
    // The product gathers the bits at 0, 16, 32 and 48, and those four above each, in one byte.
    let bits = nonzero(&marks[..4]) >> 15 | nonzero(&marks[4..]) >> 11;
    (bits.wrapping_mul(1 << 45 | 1 << 30 | 1 << 15 | 1) >> 45) as u8
}

/// The indices of the marks that end a match.
#[inline(always)]
fn boundaries<'b>(
    marks: &[u16],
    scratch: &'b mut [MaybeUninit<u16>],
    marked: impl Fn(&[u16; 8]) -> u8,
) -> &'b [u16] {
    let scratch = &mut scratch[..marks.len()];
    let (groups, rest) = marks.as_chunks::<8>();
    let (mut len, mut first) = (0, [0u16; 8]);
    for group in groups {
        let bits = usize::from(marked(group));
        let indices: [u16; 8] = core::array::from_fn(|it| SET_BITS.0[bits][it] + first[it]);
        // SAFETY: each group adds at most 8 to `len`, so 8 more fit in as many slots as marks.
        unsafe { scratch.as_mut_ptr().add(len).cast::<[u16; 8]>().write(indices) };
        len += usize::from(SET_BITS.1[bits]);
        first = first.map(|index| index + 8);
    }
    for (index, &mark) in (first[0]..).zip(rest) {
        scratch[len].write(index);
        len += usize::from(mark != NO_MARK);
    }
    // SAFETY: `len` only ever grew over slots that had just been written.
    unsafe { assume_init(&mut scratch[..len]) }
}

/// Writes an entry for each boundary, and keeps it only if it is not skipped.
#[inline(always)]
fn pair_up(marks: &[u16], lead: u16, boundaries: &[u16], out: &mut Columns) -> (usize, Extracted) {
    let (mut len, mut start, mut rest) = (0, 0, boundaries);
    while !rest.is_empty() && len < CAPACITY {
        let sure_to_fit;
        (sure_to_fit, rest) = rest.split_at(rest.len().min(CAPACITY + SLACK - len));
        for &index in sure_to_fit {
            // SAFETY: boundaries are indices into `marks`, and `len` grows by at most one for
            // each of `sure_to_fit`.
            unsafe {
                let mark = *marks.get_unchecked(usize::from(index));
                out.starts.get_unchecked_mut(len).write(start);
                start = lead + index;
                out.ends.get_unchecked_mut(len).write(start);
                out.marks.get_unchecked_mut(len).write(mark);
                len += usize::from(mark != SKIP_MARK);
            }
        }
    }
    (len, Extracted { last_boundary: start, overflowed: !rest.is_empty() })
}
