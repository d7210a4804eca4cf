//! How many columns of a terminal a character takes. Unicode's full tables would be a dependency, so
//! this knows the large blocks, and a caret may be off after a rarer character.

use core::ops::RangeInclusive;

const TAB_STOP: usize = 4;

/// Hangul, Chinese, Japanese, full-width forms and emoji.
const WIDE: [RangeInclusive<char>; 14] = [
    '\u{1100}'..='\u{115F}',
    '\u{2E80}'..='\u{303E}',
    '\u{3041}'..='\u{A4CF}',
    '\u{AC00}'..='\u{D7A3}',
    '\u{F900}'..='\u{FAFF}',
    '\u{FE30}'..='\u{FE6F}',
    '\u{FF01}'..='\u{FF60}',
    '\u{FFE0}'..='\u{FFE6}',
    '\u{1F300}'..='\u{1F64F}',
    '\u{1F680}'..='\u{1F6FF}',
    '\u{1F7E0}'..='\u{1F7EB}',
    '\u{1F90C}'..='\u{1F9FF}',
    '\u{1FA70}'..='\u{1FAFF}',
    '\u{20000}'..='\u{3FFFD}',
];

/// Combining marks and variation selectors.
const WIDTHLESS: [RangeInclusive<char>; 7] = [
    '\u{300}'..='\u{36F}',
    '\u{1AB0}'..='\u{1AFF}',
    '\u{1DC0}'..='\u{1DFF}',
    '\u{20D0}'..='\u{20FF}',
    '\u{3099}'..='\u{309A}',
    '\u{FE00}'..='\u{FE0F}',
    '\u{FE20}'..='\u{FE2F}',
];

/// The column after `c`, which stands at `column`. Columns count from 0.
pub(crate) fn columns_after(column: usize, c: char) -> usize {
    let is_among = |ranges: &[RangeInclusive<char>]| ranges.iter().any(|range| range.contains(&c));
    match c {
        '\t' => (column + 1).next_multiple_of(TAB_STOP),
        _ if is_among(&WIDTHLESS) => column,
        _ if is_among(&WIDE) => column + 2,
        _ => column + 1,
    }
}
