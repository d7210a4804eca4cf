//! The vector loops of direct code: skipping a run of bytes from a set.
//!
//! Sets are arrays of inclusive ranges. Everything is inlined, so each call site compiles to
//! comparisons with its own constants.
#![allow(unsafe_code, reason = "the hot loops; the tests compare them with a safe twin")]

use crate::automaton::backport::arrays;
use crate::automaton::hint::rarely;

const VECTOR: usize = 16;

/// The offset of the first byte from `pos` on that lies in none of `ranges`, or the input's length.
#[inline(always)]
pub fn skip_while<const N: usize>(input: &[u8], pos: usize, ranges: [(u8, u8); N]) -> usize {
    skip::<N, false>(input, pos, ranges)
}

/// The offset of the first byte from `pos` on that lies in one of `ranges`, or the input's length.
#[inline(always)]
pub fn skip_until<const N: usize>(input: &[u8], pos: usize, ranges: [(u8, u8); N]) -> usize {
    skip::<N, true>(input, pos, ranges)
}

/// As [`skip_until`], for runs that are mostly long: it looks at `STEP` bytes at a time, up to 64.
#[inline(always)]
pub fn skip_far<const STEP: usize, const N: usize>(
    input: &[u8],
    mut pos: usize,
    ranges: [(u8, u8); N],
) -> usize {
    while let Some(bytes) = input.get(pos..).and_then(<[u8]>::first_chunk::<STEP>) {
        let stops = all_within(bytes, ranges);
        if stops != 0 {
            return pos + stops.trailing_zeros() as usize;
        }
        pos += STEP;
    }
    skip_until(input, pos, ranges)
}

/// The offset of the first `byte` from `pos` on that a byte of `ranges` follows, such as the `*` of
/// `*/`. Near the end of the input it stops at any `byte`.
#[inline(always)]
pub fn skip_to_pair<const N: usize>(
    input: &[u8],
    mut pos: usize,
    byte: u8,
    ranges: [(u8, u8); N],
) -> usize {
    const STEP: usize = 32;
    while let Some(bytes) = input.get(pos..).and_then(<[u8]>::first_chunk::<{ STEP + 1 }>) {
        let ([firsts @ .., _], [_, seconds @ ..]) = (bytes, bytes);
        let stops = all_within(firsts, [(byte, byte)]) & all_within(seconds, ranges);
        if stops != 0 {
            return pos + stops.trailing_zeros() as usize;
        }
        pos += STEP;
    }
    skip_until(input, pos, [(byte, byte)])
}

/// A bit for each byte that lies in one of `ranges`.
#[inline(always)]
fn all_within<const LEN: usize, const N: usize>(bytes: &[u8; LEN], ranges: [(u8, u8); N]) -> u64 {
    let mut found = 0;
    for (index, vector) in arrays(bytes).enumerate() {
        found |= u64::from(best::within(vector, ranges)) << (VECTOR * index);
    }
    found
}

#[inline(always)]
fn contains<const N: usize>(ranges: [(u8, u8); N], byte: u8) -> bool {
    let mut found = false;
    for (low, high) in ranges {
        found |= byte.wrapping_sub(low) <= high - low;
    }
    found
}

/// It has no closures, since the compiler may decline to inline those into a large function.
#[inline(always)]
fn skip<const N: usize, const STOPS_INSIDE: bool>(
    input: &[u8],
    mut pos: usize,
    ranges: [(u8, u8); N],
) -> usize {
    // What follows must wait for a vector's answer, but runs on past a predicted branch. So a few
    // bytes are tested singly where runs are often short: most for a single range, such as digits,
    // and none for a set that is given by what it leaves out, such as the inside of a string.
    let scalar_tests = match N {
        _ if STOPS_INSIDE => 0,
        1 => 3,
        _ => 1,
    };
    for _ in 0..scalar_tests {
        let Some(&byte) = input.get(pos) else {
            rarely();
            return pos;
        };
        if contains(ranges, byte) == STOPS_INSIDE {
            return pos;
        }
        pos += 1;
    }
    let others = if STOPS_INSIDE { 0 } else { 0xFFFF };
    while let Some(vector) = input.get(pos..).and_then(<[u8]>::first_chunk) {
        let stops = best::within(vector, ranges) ^ others;
        if stops != 0 {
            return pos + stops.trailing_zeros() as usize;
        }
        pos += VECTOR;
    }
    rarely();
    skip_last::<N, STOPS_INSIDE>(input, pos, ranges)
}

/// As `skip`, where less than a vector is left. Out of line, since it is met once in an input.
#[inline(never)]
fn skip_last<const N: usize, const STOPS_INSIDE: bool>(
    input: &[u8],
    mut pos: usize,
    ranges: [(u8, u8); N],
) -> usize {
    let others = if STOPS_INSIDE { 0 } else { 0xFFFF };
    if let (Some(last), true) = (input.last_chunk(), pos <= input.len()) {
        let stops =
            (best::within(last, ranges) ^ others | 1 << VECTOR) >> (pos + VECTOR - input.len());
        return pos + stops.trailing_zeros() as usize;
    }
    while pos < input.len() && contains(ranges, input[pos]) != STOPS_INSIDE {
        pos += 1;
    }
    pos
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
use super::neon as best;
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
use portable as best;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use sse2 as best;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::arch::x86_64::*;

    /// A bit for each byte that lies in one of `ranges`.
    #[inline(always)]
    pub fn within<const N: usize>(bytes: &[u8; 16], ranges: [(u8, u8); N]) -> u32 {
        // SAFETY: this module is compiled only with SSE2, and the array has 16 bytes.
        unsafe {
            let vector = _mm_loadu_si128(bytes.as_ptr().cast());
            let splat = |byte: u8| _mm_set1_epi8(byte as i8);
            let mut found = _mm_setzero_si128();
            for (low, high) in ranges {
                let within = if low == high {
                    _mm_cmpeq_epi8(vector, splat(low))
                } else {
                    // Moves the range to the top of the signed bytes, where one comparison finds it.
                    let moved = _mm_add_epi8(vector, splat(0x7F_u8.wrapping_sub(high)));
                    match (high - low).checked_add(1) {
                        Some(len) => _mm_cmpgt_epi8(moved, splat(0x7F_u8.wrapping_sub(len))),
                        None => splat(0xFF),
                    }
                };
                found = _mm_or_si128(found, within);
            }
            _mm_movemask_epi8(found) as u32
        }
    }
}

#[cfg(any(
    test,
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    ))
))]
mod portable {
    use crate::runtime::engine::simd::portable::gather;

    const ONES: u64 = u64::MAX / 0xFF;
    const HIGH: u64 = ONES * 0x80;

    /// The high bit of each byte says whether that byte is at least `bound`.
    #[inline(always)]
    fn at_least(word: u64, bound: u16) -> u64 {
        let low_bits_reach = |bound: u16| (word | HIGH) - ONES * u64::from(bound);
        if bound <= 0x80 {
            word | low_bits_reach(bound)
        } else {
            word & low_bits_reach(bound - 0x80)
        }
    }

    /// A bit for each byte that lies in one of `ranges`.
    #[inline(always)]
    pub fn within<const N: usize>(bytes: &[u8; 16], ranges: [(u8, u8); N]) -> u32 {
        super::arrays(bytes).rev().fold(0, |bits, &word| {
            let word = u64::from_le_bytes(word);
            let found = ranges.iter().fold(0, |found, &(low, high)| {
                found | at_least(word, low.into()) & !at_least(word, u16::from(high) + 1)
            });
            bits << 8 | gather(found >> 7) as u32
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_path_agrees_with_a_byte_loop_on_every_byte() {
        let edges = [0, 1, b'a', 0x7F, 0x80, 0x81, 0xFE, 0xFF];
        for (low, high) in edges.iter().flat_map(|&low| edges.map(|high| (low.min(high), high))) {
            let ranges = [(low, high), (b'_', b'_')];
            for byte in 0..=255 {
                let mut bytes = [high.wrapping_add(byte % 2); 16];
                bytes[usize::from(byte) % 16] = byte;
                let is_inside = |b: &u8| (low..=high).contains(b) || *b == b'_';
                let twin =
                    bytes.iter().rev().fold(0, |bits, b| bits << 1 | u32::from(is_inside(b)));
                assert_eq!(best::within(&bytes, ranges), twin);
                assert_eq!(portable::within(&bytes, ranges), twin);
            }
        }
    }

    #[test]
    fn runs_of_every_length_end_in_the_right_place() {
        for len in 0..140 {
            for run in 0..=len {
                let input: Box<[u8]> =
                    (0..len).map(|at| if at < run { b'a' } else { b'!' }).collect();
                assert_eq!(skip_while(&input, 0, [(b'a', b'z')]), run);
                assert_eq!(skip_until(&input, 0, [(b'!', b'!')]), run);
                assert_eq!(skip_far::<64, 1>(&input, 0, [(b'!', b'!')]), run);
                assert_eq!(skip_to_pair(&input, 0, b'!', [(b'!', b'!')]), run);
            }
        }
    }

    #[test]
    fn a_pair_is_not_sought_in_its_first_byte_alone() {
        let input = ["* ".repeat(40), "*/".into(), " ".repeat(40)].concat();
        assert_eq!(skip_to_pair(input.as_bytes(), 0, b'*', [(b'/', b'/')]), 80);
    }
}
