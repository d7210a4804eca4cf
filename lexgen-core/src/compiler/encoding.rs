//! Text as people save it.

#[cfg(feature = "compiler")]
use std::io::{self, Read};

use crate::automaton::backport::arrays;
use crate::automaton::input::mark::without_mark;
use crate::{Code, Diagnostic};

/// Reads `source` as UTF-8: decoded, if it starts with a UTF-16 byte-order mark, and otherwise
/// unchanged. The UTF-16 mark is dropped, and an unpaired surrogate becomes U+FFFD.
///
/// Offsets into what this yields count bytes of the UTF-8, not of the file.
///
/// # Errors
/// If the first bytes cannot be read.
#[cfg(feature = "compiler")]
pub fn decode_utf16<'r>(mut source: impl Read + 'r) -> io::Result<impl Read + 'r> {
    // A second read is awaited only if the first may start a mark, so a terminal is not kept waiting.
    let mut buffer = [0; 512];
    let len = loop {
        match source.read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            outcome => break outcome?,
        }
    };
    let mut head = buffer[..len].to_vec();
    if let [0xFE | 0xFF] = head[..] {
        source.by_ref().take(1).read_to_end(&mut head)?;
    }
    let is_utf16 = matches!(head[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    let whole = io::Cursor::new(head).chain(source);
    let mut decoder = encoding_rs_io::DecodeReaderBytesBuilder::new();
    Ok(if is_utf16 {
        Box::new(decoder.strip_bom(true).build(whole))
    } else {
        Box::new(whole) as Box<dyn Read>
    })
}

/// An unpaired surrogate, or half a unit, becomes U+FFFD.
fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    char::decode_utf16(arrays(bytes).copied().map(unit))
        .map(Result::ok)
        .chain((bytes.len() % 2 == 1).then_some(None))
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// A spec's bytes as UTF-8 with no byte-order mark and `\n` line ends, as ron needs them; and
/// the error, if that text is only a guess.
pub(crate) fn normalize(bytes: &[u8]) -> (String, Option<Diagnostic>) {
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
