//! Guesses where an item starts, for a lane to begin there. A wrong guess costs time, and nothing else.

use core::ops::Range;

use crate::automaton::backport::select;
use crate::automaton::runs::ByteSet;
use crate::runtime::engine::simd::kernel::Kernel;
use crate::runtime::engine::simd::masks::WINDOW;

const fn set_of(bytes: &[u8]) -> ByteSet {
    match bytes {
        [first, rest @ ..] => set_of(rest).with(*first),
        [] => ByteSet::EMPTY,
    }
}

const LINE_ENDS: ByteSet = set_of(b"\r\n");
const BLANKS: ByteSet = set_of(b"\r\n\t ");
/// Lines of code and of data mostly end in one of these, and lines of prose in a comment or a string do not.
const STOPS: ByteSet = set_of(b"(),:;[]{}");

/// What a place follows, from the least telling. A greater [`score`] is a better origin.
#[derive(Clone, Copy)]
enum After {
    Stop = 1,
    LineEnd,
    StopAndLineEnd,
}

/// A score has the place in so many bits, which hold any in a block.
const PLACE_BITS: u32 = 24;

/// Of the last of `places`, which count from `start`; or 0 if there are none.
#[inline(always)]
fn score(after: After, places: u64, start: usize) -> usize {
    let last = start + (places | 1).ilog2() as usize;
    select(places == 0, 0, (after as usize) << PLACE_BITS | last)
}

/// The last of the likeliest places in `within`, or with none its last byte.
#[inline(always)]
pub(super) fn likely_start(kernel: impl Kernel, text: &[u8], within: Range<usize>) -> usize {
    let (mut best, mut end) = (within.end - 1, within.end);
    while let Some(window) = text[..end].last_chunk() {
        let start = end - WINDOW;
        let (blanks, stops) = (kernel.mask(window, &BLANKS), kernel.mask(window, &STOPS));
        let line_ends = kernel.mask(window, &LINE_ENDS);
        let inside = u64::MAX << within.start.saturating_sub(start);
        // A carry runs from each of these through its blanks.
        let past_blanks = |places: u64| blanks.wrapping_add(places) & !blanks & inside;
        let ideal = past_blanks(line_ends & stops << 1);
        best = best
            .max(score(After::Stop, stops << 1 & inside, start))
            .max(score(After::LineEnd, past_blanks(line_ends), start))
            .max(score(After::StopAndLineEnd, ideal, start));
        // Narrow lanes look at one window, and then this is one branch that always goes the same way.
        if select(start <= within.start, 1, ideal) != 0 {
            break;
        }
        end = start;
    }
    best % (1 << PLACE_BITS)
}
