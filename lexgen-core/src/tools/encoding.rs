//! Input as people save it.

use std::io::{self, Read};

/// Reads `source` as UTF-8: decoded, if it starts with a UTF-16 byte-order mark, and otherwise
/// unchanged. The UTF-16 mark is dropped, and an unpaired surrogate becomes U+FFFD.
///
/// Offsets into what this yields count bytes of the UTF-8, not of the file.
///
/// # Errors
/// None here: they come from reading.
pub fn decode_utf16<'r>(source: impl Read + 'r) -> io::Result<impl Read + 'r> {
    Ok(encoding_rs_io::DecodeReaderBytesBuilder::new().utf8_passthru(true).build(source))
}
