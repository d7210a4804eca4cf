//! Values as RON. No text can leave its string.

use crate::runtime::report::printable::printable;

/// Rust's escapes are all RON's too.
pub(super) fn string(text: &str) -> String {
    format!("{text:?}")
}

pub(super) fn bytes(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii())
}

/// A raw string, unless it holds what would not show.
pub(super) fn pattern(text: &str) -> String {
    if printable(text.as_bytes()) != text || text.contains('\t') {
        return string(text);
    }
    let hashes_after =
        |(at, _): (usize, &str)| text[at + 1..].bytes().take_while(|&it| it == b'#').count();
    let most_hashes = text.match_indices('"').map(hashes_after).max();
    let fence = "#".repeat(most_hashes.map_or(0, |most| most + 1));
    format!("r{fence}\"{text}\"{fence}")
}
