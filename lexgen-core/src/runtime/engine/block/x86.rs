//! The block engine's vector code for x86-64.

use core::arch::x86_64::*;
use core::mem::MaybeUninit;

use super::buffers::{CAPACITY, Columns, Extracted, SLACK};
use super::portable::map_portable;
use crate::runtime::tables::fused::SKIP_MARK;

/// Looks each byte up in `map`. Returns whether all were ASCII.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
pub(super) fn map_avx512(map: &[u8; 256], bytes: &[u8], out: &mut [MaybeUninit<u8>]) -> bool {
    let out = &mut out[..bytes.len() + SLACK];
    // SAFETY: the four loads cover the 256 bytes of `map`.
    let map = [0, 64, 128, 192].map(|at| unsafe { _mm512_loadu_si512(map[at..].as_ptr().cast()) });
    let mut seen = 0;
    let mut look_up = |vector: __m512i, out: &mut [MaybeUninit<u8>]| {
        let high = _mm512_movepi8_mask(vector);
        seen |= high;
        let columns = _mm512_mask_blend_epi8(
            high,
            _mm512_permutex2var_epi8(map[0], vector, map[1]),
            _mm512_permutex2var_epi8(map[2], vector, map[3]),
        );
        // SAFETY: the slice has 64 bytes.
        unsafe { _mm512_storeu_si512(out[..64].as_mut_ptr().cast(), columns) };
    };
    let (vectors, rest) = bytes.as_chunks::<64>();
    for (vector, out) in vectors.iter().zip(out.as_chunks_mut::<64>().0) {
        // SAFETY: the chunk has 64 bytes.
        look_up(unsafe { _mm512_loadu_si512(vector.as_ptr().cast()) }, out);
    }
    if !rest.is_empty() {
        // SAFETY: the mask keeps the load within `rest`.
        let vector =
            unsafe { _mm512_maskz_loadu_epi8((1 << rest.len()) - 1, rest.as_ptr().cast()) };
        look_up(vector, &mut out[bytes.len() - rest.len()..]);
    }
    seen == 0
}

/// Looks each ASCII byte up in `map`, and writes anything for the others. Returns whether all
/// were ASCII.
#[target_feature(enable = "avx2")]
pub(super) fn map_ascii_avx2(map: &[u8; 256], bytes: &[u8], out: &mut [MaybeUninit<u8>]) -> bool {
    // SAFETY: each of the eight loads reads 16 of the first 128 bytes of `map`.
    let row = |row: usize| unsafe { _mm_loadu_si128(map[16 * row..].as_ptr().cast()) };
    // A byte picks from its own row and all before it, so each row holds its change from the last.
    let changes: [__m256i; 8] = core::array::from_fn(|index| {
        let before = if index == 0 { _mm_setzero_si128() } else { row(index - 1) };
        _mm256_broadcastsi128_si256(_mm_xor_si128(row(index), before))
    });
    let (vectors, rest) = bytes.as_chunks::<32>();
    let (out_vectors, out_rest) = out[..bytes.len()].as_chunks_mut::<32>();
    let mut seen = _mm256_setzero_si256();
    for (vector, out) in vectors.iter().zip(out_vectors) {
        // SAFETY: the chunk has 32 bytes.
        let mut vector = unsafe { _mm256_loadu_si256(vector.as_ptr().cast()) };
        seen = _mm256_or_si256(seen, vector);
        let mut columns = _mm256_setzero_si256();
        for change in changes {
            columns = _mm256_xor_si256(columns, _mm256_shuffle_epi8(change, vector));
            vector = _mm256_sub_epi8(vector, _mm256_set1_epi8(16));
        }
        // SAFETY: the chunk has 32 bytes.
        unsafe { _mm256_storeu_si256(out.as_mut_ptr().cast(), columns) };
    }
    map_portable(map, rest, out_rest) && _mm256_movemask_epi8(seen) == 0
}

/// A bit for each of eight marks that ends a match.
#[inline(always)]
pub(super) fn marked(marks: &[u16; 8]) -> u8 {
    // SAFETY: this module is compiled only with SSE2, and the array has 16 bytes.
    unsafe {
        let clear = _mm_cmpeq_epi16(_mm_loadu_si128(marks.as_ptr().cast()), _mm_setzero_si128());
        !_mm_movemask_epi8(_mm_packs_epi16(clear, clear)) as u8
    }
}

/// For each byte, the shuffle that packs together the 16-bit items at its set bits.
static PACKINGS: [[u8; 16]; 256] = {
    let mut packings = [[0; 16]; 256];
    let mut index = 0;
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        if byte >> bit & 1 == 1 {
            let slot = 2 * (byte & ((1usize << bit) - 1)).count_ones() as usize;
            (packings[byte][slot], packings[byte][slot + 1]) = (2 * bit as u8, 2 * bit as u8 + 1);
        }
        index += 1;
    }
    packings
};

/// Defines a function that extracts entries with vectors of `$width` marks. It packs the offsets
/// and marks of all boundaries, then packs again to leave out the skipped matches.
///
/// `$over(vector, n)` has a bit for each item greater than `n`; `$pack(vector, bits)` moves the
/// items at the set bits to the front.
macro_rules! extractor {
    ($name:ident, $features:literal, $vector:ty, $width:literal, $splat:ident, $add:ident, $over:expr, $pack:expr) => {
        #[target_feature(enable = $features)]
        pub(super) fn $name(
            marks: &mut [u16],
            lead: u16,
            scratch: &mut [MaybeUninit<u16>],
            out: &mut Columns,
        ) -> (usize, Extracted) {
            let (over, pack) = ($over, $pack);
            assert!(marks.len() % $width == 0 && scratch.len() > marks.len() + $width);
            let (total, marks) = (marks.len(), marks.as_mut_ptr());
            let offsets = scratch.as_mut_ptr().cast::<u16>();
            let counting: [u16; $width] = core::array::from_fn(|index| lead + index as u16);
            // SAFETY: `count` never passes `at`, so the first loop stays within `marks`, overwrites
            // only what it has read, and fills `offsets[..=count]` and a vector beyond, as asserted.
            // The second loop reads no further than that, and writes at `len < CAPACITY`, where
            // each column has `SLACK`, more than a vector, to spare.
            unsafe {
                let load = |from: *const u16| from.cast::<$vector>().read_unaligned();
                let store =
                    |to: *mut u16, items: $vector| to.cast::<$vector>().write_unaligned(items);
                offsets.write(0);
                let (mut count, mut here) = (0, load(counting.as_ptr()));
                for at in (0..total).step_by($width) {
                    let vector = load(marks.add(at));
                    let bits: u32 = over(vector, 0);
                    store(offsets.add(1 + count), pack(here, bits));
                    store(marks.add(count), pack(vector, bits));
                    count += bits.count_ones() as usize;
                    here = $add(here, $splat($width));
                }
                store(offsets.add(1 + count), here);

                let (mut len, mut at) = (0, 0);
                while at < count && len < CAPACITY {
                    let (vector, taken) = (load(marks.add(at)), (count - at).min($width));
                    let bits = over(vector, SKIP_MARK) & (u32::MAX >> (32 - taken));
                    store(
                        out.starts.as_mut_ptr().add(len).cast(),
                        pack(load(offsets.add(at)), bits),
                    );
                    store(
                        out.ends.as_mut_ptr().add(len).cast(),
                        pack(load(offsets.add(at + 1)), bits),
                    );
                    store(out.marks.as_mut_ptr().add(len).cast(), pack(vector, bits));
                    len += bits.count_ones() as usize;
                    at += taken;
                }
                (len, Extracted { last_boundary: offsets.add(at).read(), overflowed: at < count })
            }
        }
    };
}

extractor!(
    extract_avx512,
    "avx512f,avx512bw,avx512vbmi2,popcnt",
    __m512i,
    32,
    _mm512_set1_epi16,
    _mm512_add_epi16,
    |vector: __m512i, n: u16| _mm512_cmpgt_epu16_mask(vector, _mm512_set1_epi16(n as i16)),
    // Merging into the source avoids the false dependency that zeroing has on some processors.
    |vector: __m512i, bits: u32| _mm512_mask_compress_epi16(vector, bits, vector)
);

extractor!(
    extract_avx2,
    "avx2,popcnt",
    __m128i,
    8,
    _mm_set1_epi16,
    _mm_add_epi16,
    |vector: __m128i, n: u16| {
        let excess = _mm_subs_epu16(vector, _mm_set1_epi16(n as i16));
        let within = _mm_cmpeq_epi16(excess, _mm_setzero_si128());
        u32::from(!_mm_movemask_epi8(_mm_packs_epi16(within, within)) as u8)
    },
    |vector: __m128i, bits: u32| {
        // SAFETY: the array has 16 bytes.
        let packing = unsafe { _mm_loadu_si128(PACKINGS[bits as u8 as usize].as_ptr().cast()) };
        _mm_shuffle_epi8(vector, packing)
    }
);
