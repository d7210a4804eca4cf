//! The byte-order mark, which may stand before UTF-8 text and is no part of it.

pub(crate) const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// The length of the mark that `text` starts with, or 0. `text` must begin where the file does.
#[inline]
pub(crate) fn mark_len(text: &[u8]) -> usize {
    let mut encoded = [0; BYTE_ORDER_MARK.len_utf8()];
    BYTE_ORDER_MARK.encode_utf8(&mut encoded);
    if text.starts_with(&encoded) { encoded.len() } else { 0 }
}

#[inline]
pub(crate) fn without_mark(text: &[u8]) -> &[u8] {
    &text[mark_len(text)..]
}

/// Whether rules spell the mark out, given the state that each character leads to from their start.
///
/// A broad pattern treats it as it does one of its neighbours or another format character. So the
/// automaton alone tells, and tables of any version follow the same rule.
pub(crate) fn is_spelled_out<S: PartialEq>(state_after: impl Fn(char) -> S) -> bool {
    const LOOKALIKES: [char; 3] = ['\u{FEFE}', '\u{FF00}', '\u{1D173}'];
    let after_mark = state_after(BYTE_ORDER_MARK);
    LOOKALIKES.into_iter().all(|other| state_after(other) != after_mark)
}
