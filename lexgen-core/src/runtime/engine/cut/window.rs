//! Where the slices of one window start and end, worked out on its masks.
//!
//! Runs are found by addition: adding a bit inside a run of ones flips all from there to the first
//! zero.

use crate::runtime::engine::simd::kernel::{Kernel, Masks};

/// What a window needs to know of the byte before it: each field is 1 or 0.
#[derive(Clone, Copy)]
pub(super) struct Carry {
    /// It is in a word that has only digits so far.
    digits: u64,
    /// It is in such a word that may take a point; or in the digits after a point.
    whole: u64,
    fraction: u64,
    /// It is an opening quote, or lies between quotes.
    in_string: u64,
    in_comment: u64,
    in_slice: u64,
}

impl Carry {
    pub const AT_MATCH: Self =
        Self { digits: 0, whole: 0, fraction: 0, in_string: 0, in_comment: 0, in_slice: 0 };

    #[inline(always)]
    pub fn open_slices(&self) -> usize {
        self.in_slice as usize
    }
}

/// They hold up to the first trouble, and mean nothing after it.
pub(super) struct Cuts {
    pub starts: u64,
    /// The first byte past each slice.
    pub ends: u64,
    /// The first byte past the digits after each point that has been joined.
    pub past_fractions: u64,
    pub trouble: u64,
}

/// Each is all ones or all zeros.
#[derive(Clone, Copy)]
pub(super) struct Choices {
    pub drops_blanks: u64,
    pub drops_comments: u64,
    /// Whether a byte outside ASCII is trouble in a comment.
    pub narrow_comments: u64,
    pub joins_point: u64,
    pub joins_minus: u64,
}

#[inline(always)]
pub(super) fn cut<K: Kernel>(
    kernel: K,
    window: &K::Window,
    masks: &Masks,
    choices: &Choices,
    carry: &mut Carry,
) -> Cuts {
    let comment_starts = masks.comment_starts | carry.in_comment;
    let in_line = !masks.comment_ends;
    let comment = (in_line.wrapping_add(comment_starts) ^ in_line | comment_starts) & in_line;
    let after_comment = comment << 1 | carry.in_comment;

    let quotes = masks.quote & !comment;
    let in_string = kernel.prefix_parity(quotes) ^ carry.in_string.wrapping_neg();
    // All of a string but its opening quote.
    let body = in_string << 1 | carry.in_string;
    let code = !(body | comment);
    let mut joined = masks.joined & !after_comment | body | comment & after_comment;
    let gaps = masks.blank & choices.drops_blanks & code | comment & choices.drops_comments & !body;

    let number_starts = masks.digit & !joined;
    let past_digits = past_run(masks.digit, number_starts, &mut carry.digits);
    let mut trouble = (masks.opener | past_digits & masks.joined) & code
        | body & !(masks.quoted & !comment)
        | quotes & masks.joined
        | comment & masks.high & choices.narrow_comments;

    let mut past_fractions = 0;
    let before_number = number_starts >> 1 & code;
    let points = kernel.places_of(window, b'.') & before_number;
    if points | trouble & before_number | carry.whole | carry.fraction != 0 {
        let number = Numbers {
            digit: masks.digit,
            starts: number_starts & code,
            points: points & choices.joins_point,
            minus: kernel.places_of(window, b'-') & before_number & choices.joins_minus,
            zeros: kernel.places_of(window, b'0'),
        };
        past_fractions = number.join(&mut joined, &mut trouble, carry);
    }

    let in_slice = !gaps;
    let ends = !joined & (in_slice << 1 | carry.in_slice);
    carry.in_string = in_string >> 63;
    carry.in_comment = comment >> 63;
    carry.in_slice = in_slice >> 63;
    Cuts { starts: !joined & in_slice, ends, past_fractions, trouble }
}

/// The first byte past each of the `run`s that one of `starts`, or `carry`, lies in.
#[inline(always)]
fn past_run(run: u64, starts: u64, carry: &mut u64) -> u64 {
    let (sum, overflows) = run.overflowing_add(starts | *carry);
    *carry = overflows as u64;
    sum & !run
}

/// The parts of numbers such as `-12.5`, where a point or a minus comes before a digit.
struct Numbers {
    digit: u64,
    /// The digits that start a word.
    starts: u64,
    points: u64,
    minus: u64,
    zeros: u64,
}

impl Numbers {
    /// Returns [`Cuts::past_fractions`].
    #[inline(always)]
    fn join(&self, joined: &mut u64, trouble: &mut u64, carry: &mut Carry) -> u64 {
        let points = self.points & past_run(self.digit, self.starts, &mut carry.whole);
        let past_fractions = past_run(self.digit, points << 1, &mut carry.fraction);
        let may_have_more_digits = self.digit >> 1 | 1 << 63;
        let leading_zeros = self.zeros & self.starts & !(points << 1) & may_have_more_digits;
        *joined |= points | points << 1 | self.minus << 1;
        *trouble = *trouble & !(points | self.minus) | points & past_fractions | leading_zeros;
        past_fractions
    }
}
