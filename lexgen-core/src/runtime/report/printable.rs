//! Making users' text safe to show.

use alloc::string::String;

/// `bytes` as text that cannot act on a terminal: invalid UTF-8, control characters other than
/// tab, and characters that reorder text are escaped.
pub fn printable(bytes: &[u8]) -> String {
    let mut out = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            let hidden = matches!(c, '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}');
            if (c.is_control() && c != '\t') || hidden {
                out.extend(c.escape_default())
            } else {
                out.push(c)
            }
        }
        out.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    out
}

pub(crate) fn one_short_line(text: &str) -> String {
    const MOST_CHARS: usize = 400;
    match text.char_indices().nth(MOST_CHARS) {
        Some((cut, _)) => printable(&text.as_bytes()[..cut]) + "…",
        None => printable(text.as_bytes()),
    }
}
