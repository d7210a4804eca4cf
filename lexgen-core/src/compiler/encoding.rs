//! Specs as people save it.

use crate::automaton::backport::arrays;
use crate::automaton::input::mark::without_mark;
use crate::{Code, Diagnostic};

/// A spec's bytes as UTF-8 with no byte-order mark and `\n` line ends, as ron needs them; and
/// the error, if that text is only a guess.
pub(crate) fn normalize(bytes: &[u8]) -> (String, Option<Diagnostic>) {
    // The library that decodes input would add a tenth to the time that a build script takes to compile.
    let from_utf16 = |units: &[u8], unit: fn([u8; 2]) -> u16| {
        let whole = arrays(units).copied().map(unit);
        String::from_utf16_lossy(&Vec::from_iter(
            whole.chain((units.len() % 2 == 1).then_some(0xFFFD)),
        ))
    };
    let decoded = match bytes {
        [0xFF, 0xFE, units @ ..] => Some(from_utf16(units, u16::from_le_bytes)),
        [0xFE, 0xFF, units @ ..] => Some(from_utf16(units, u16::from_be_bytes)),
        _ => None,
    };
    let bytes = without_mark(decoded.as_ref().map_or(bytes, String::as_bytes));
    let unmarked_utf16 = bytes.iter().take(2).position(|&byte| byte == 0);
    let invalid = std::str::from_utf8(bytes).err().map(|error| error.valid_up_to());
    let text = String::from_utf8_lossy(bytes);
    let Some(at) = unmarked_utf16.into_iter().chain(invalid).min() else {
        return (text.replace(if text.contains('\n') { "\r\n" } else { "\r" }, "\n"), None);
    };
    let message = match unmarked_utf16 {
        Some(_) => {
            "the spec's encoding is not UTF-8; it looks like UTF-16 with no byte-order mark".into()
        }
        None => format!(
            "the spec's encoding is not UTF-8: byte 0x{:02X} suggests a legacy code page such as Windows-1252",
            bytes[at]
        ),
    };
    let span = at..at + text[at..].chars().next().map_or(0, char::len_utf8);
    let error = Diagnostic::new(Code::BadEncoding, message, span);
    (text.into(), Some(error.with_help("save the file as UTF-8")))
}
