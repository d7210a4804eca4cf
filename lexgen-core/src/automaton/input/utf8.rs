//! Decoding one character at a time from bytes that may be invalid or cut short.

/// The most bytes that one character takes.
pub(crate) const MAX_CHAR_LEN: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decoded {
    /// A scalar value and its length in bytes.
    Char(u32, usize),
    /// The first byte starts no character.
    Invalid,
    /// More bytes are needed to tell.
    Short,
}

#[inline]
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The character at the start of `bytes`.
#[inline]
pub(crate) fn decode(bytes: &[u8]) -> Decoded {
    let low = |byte: u8| u32::from(byte & 0x3F);
    let (value, len, least) = match *bytes {
        [a @ ..0x80, ..] => return Decoded::Char(a.into(), 1),
        [a @ 0xC0..0xE0, b @ 0x80..0xC0, ..] => (u32::from(a & 0x1F) << 6 | low(b), 2, 0x80),
        [a @ 0xE0..0xF0, b @ 0x80..0xC0, c @ 0x80..0xC0, ..] => {
            (u32::from(a & 0x0F) << 12 | low(b) << 6 | low(c), 3, 0x800)
        }
        [a @ 0xF0..0xF8, b @ 0x80..0xC0, c @ 0x80..0xC0, d @ 0x80..0xC0, ..] => {
            (u32::from(a & 0x07) << 18 | low(b) << 12 | low(c) << 6 | low(d), 4, 0x1_0000)
        }
        _ => return short_or_invalid(bytes),
    };
    if value >= least && char::from_u32(value).is_some() {
        Decoded::Char(value, len)
    } else {
        Decoded::Invalid
    }
}

#[cold]
fn short_or_invalid(bytes: &[u8]) -> Decoded {
    match core::str::from_utf8(&bytes[..bytes.len().min(MAX_CHAR_LEN)]) {
        Err(error) if error.error_len().is_some() => Decoded::Invalid,
        _ => Decoded::Short,
    }
}

/// The character that `bytes` end with, if they end with a whole, valid one.
pub(crate) fn decode_last(bytes: &[u8]) -> Option<u32> {
    let back = bytes.iter().rev().take(MAX_CHAR_LEN).position(|&byte| !is_continuation(byte))? + 1;
    match decode(&bytes[bytes.len() - back..]) {
        Decoded::Char(value, len) if len == back => Some(value),
        _ => None,
    }
}

/// The start of the character that `offset` lies in.
#[inline]
pub(crate) fn char_start(bytes: &[u8], offset: usize) -> usize {
    if !bytes.get(offset).copied().is_some_and(is_continuation) {
        return offset;
    }
    let spans_offset = |&start: &usize| match decode(&bytes[start..]) {
        Decoded::Char(_, len) => start + len > offset,
        Decoded::Invalid | Decoded::Short => false,
    };
    (offset.saturating_sub(MAX_CHAR_LEN - 1)..offset).find(spans_offset).unwrap_or(offset)
}

/// The length of `bytes` without a last character that is cut short.
pub(crate) fn whole_len(bytes: &[u8]) -> usize {
    let is_cut = |&start: &usize| decode(&bytes[start..]) == Decoded::Short;
    (bytes.len().saturating_sub(MAX_CHAR_LEN - 1)..bytes.len()).find(is_cut).unwrap_or(bytes.len())
}

/// How many bytes at the start of `bytes` are valid UTF-8.
pub(crate) fn valid_len(bytes: &[u8]) -> usize {
    const CHUNK: usize = 128;
    let by_std = |from: usize, bytes: &[u8]| {
        from + core::str::from_utf8(&bytes[from..])
            .map_or_else(|error| error.valid_up_to(), str::len)
    };
    let head = MAX_CHAR_LEN - 1;
    if bytes.len() < 2 * CHUNK || by_std(0, &bytes[..2 * head]) < head {
        return if bytes.is_ascii() { bytes.len() } else { by_std(0, bytes) };
    }
    // The standard library branches on each character. This judges each byte by the three before
    // it, which compiles to vector code.
    let mut checked = head;
    while let Some(window) = bytes[checked - head..].first_chunk::<{ CHUNK + MAX_CHAR_LEN - 1 }>() {
        let is_wrong = |at: usize| {
            is_wrong_after([window[at], window[at + 1], window[at + 2]], window[at + 3])
        };
        if !window.is_ascii() && (0..CHUNK).fold(false, |any, at| any | is_wrong(at)) {
            break;
        }
        checked += CHUNK;
    }
    by_std(bytes[..checked].iter().rposition(|&byte| !is_continuation(byte)).unwrap_or(0), bytes)
}

#[inline(always)]
fn is_wrong_after([third, second, last]: [u8; 3], byte: u8) -> bool {
    let must_continue = (last >= 0xC0) | (second >= 0xE0) | (third >= 0xF0);
    let overlong =
        (byte & 0xFE == 0xC0) | (last == 0xE0) & (byte < 0xA0) | (last == 0xF0) & (byte < 0x90);
    let no_scalar =
        (byte > 0xF4) | (last == 0xED) & (byte >= 0xA0) | (last == 0xF4) & (byte >= 0x90);
    (must_continue != is_continuation(byte)) | overlong | no_scalar
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_library_at_every_edge() {
        let edges = [
            0, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xED, 0xEF,
            0xF0, 0xF4, 0xF5, 0xFF,
        ];
        for index in 0..edges.len().pow(4) {
            let bytes = [0, 1, 2, 3].map(|at| edges[index / edges.len().pow(at) % edges.len()]);
            let first = bytes.utf8_chunks().next().unwrap().valid().chars().next();
            let expected =
                first.map_or(Decoded::Invalid, |c| Decoded::Char(c.into(), c.len_utf8()));
            assert_eq!(decode(&bytes), expected, "{bytes:x?}");
            let mut long = [b'a'; 300];
            long[index % 7 + index % 2 * 126..][..4].copy_from_slice(&bytes);
            assert_eq!(
                valid_len(&long),
                long.utf8_chunks().next().unwrap().valid().len(),
                "{bytes:x?}"
            );
            if let Decoded::Char(value, len) = expected {
                assert_eq!(decode(&bytes[..len - 1]), Decoded::Short);
                assert_eq!(decode_last(&bytes[..len]), Some(value));
            }
        }
    }
}
