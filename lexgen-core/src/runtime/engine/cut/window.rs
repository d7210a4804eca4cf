//! Where the slices of one window start and end, worked out on its masks.

use crate::runtime::engine::simd::kernel::{Kernel, Masks};

/// What a window needs to know of the byte before it: each field is 1 or 0.
#[derive(Clone, Copy)]
pub(super) struct Carry {
    /// It is in a word that has only digits so far.
    number: u64,
    /// It is an opening quote, or lies between quotes.
    in_string: u64,
    in_comment: u64,
    /// It is in no slice.
    gap: u64,
}

impl Carry {
    pub const AT_MATCH: Self = Self { number: 0, in_string: 0, in_comment: 0, gap: 1 };
}

/// They hold up to the first trouble, and mean nothing after it.
pub(super) struct Cuts {
    pub starts: u64,
    /// The first byte past each slice.
    pub ends: u64,
    pub trouble: u64,
}

/// Each is all ones or all zeros.
#[derive(Clone, Copy)]
pub(super) struct Choices {
    pub drops_blanks: u64,
    pub drops_comments: u64,
    /// Whether bytes outside ASCII may be passed over in a string.
    pub wide_strings: u64,
    pub wide_comments: u64,
}

#[inline(always)]
pub(super) fn cut<K: Kernel>(
    kernel: K,
    masks: &Masks,
    choices: &Choices,
    carry: &mut Carry,
) -> Cuts {
    // Adding a bit inside a run of ones flips all from there to the first zero.
    let comment_starts = masks.comment_starts | carry.in_comment;
    let in_line = !masks.comment_ends;
    let comment = (in_line.wrapping_add(comment_starts) ^ in_line | comment_starts) & in_line;

    let quotes = masks.quote & !comment;
    let in_string = kernel.prefix_parity(quotes) ^ carry.in_string.wrapping_neg();
    // All of a string but its opening quote.
    let body = in_string << 1 | carry.in_string;
    let joined = masks.joined & !(comment << 1 | carry.in_comment)
        | body
        | comment & (comment << 1 | carry.in_comment);
    let code = !(body | comment);
    let gaps = masks.blank & choices.drops_blanks & code | comment & choices.drops_comments & !body;

    let number_starts = masks.digit & !joined | carry.number;
    let (past_digits, number) = masks.digit.overflowing_add(number_starts);
    let mixed_number = past_digits & masks.joined & !masks.digit;
    let fits_string = (masks.quoted | masks.quote | masks.high & choices.wide_strings) & !comment;
    let trouble = (masks.opener | masks.high | mixed_number) & code
        | body & !fits_string
        | quotes & masks.joined
        | comment & masks.high & !choices.wide_comments;

    let cuts = Cuts { starts: !joined & !gaps, ends: !joined & !(gaps << 1 | carry.gap), trouble };
    *carry = Carry {
        number: number as u64,
        in_string: in_string >> 63,
        in_comment: comment >> 63,
        gap: gaps >> 63,
    };
    cuts
}
