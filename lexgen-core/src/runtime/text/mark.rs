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
