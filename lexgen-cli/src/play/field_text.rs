//! Any bytes, as a text that a browser's text field keeps unchanged.
//!
//! A field turns every line end into LF, hides control characters, and cannot hold invalid UTF-8.
//! So each such byte has a *stand-in*, a private-use character that the page draws as the byte's
//! value. If all lines end in CR LF, an LF in the field stands for both.

use std::ops::{Range, RangeInclusive};

use serde::{Deserialize, Serialize};

/// For the bytes in order. `page/stand-ins.js` knows them too.
const STAND_INS: RangeInclusive<char> = '\u{10FE00}'..='\u{10FEFF}';

/// What an LF in the field stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LineEnds {
    Lf,
    Crlf,
}

/// An offset in the field, which counts UTF-16 units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FieldOffset(pub usize);

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct FieldText {
    text: String,
    line_ends: LineEnds,
}

impl FieldText {
    pub fn new(bytes: &[u8]) -> Self {
        let ends = bytes.split_inclusive(|&byte| byte == b'\n').filter(|it| it.ends_with(b"\n"));
        let is_crlf = bytes.contains(&b'\n') && ends.into_iter().all(|it| it.ends_with(b"\r\n"));
        let mut text = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            let mut characters = chunk.valid().chars().peekable();
            while let Some(c) = characters.next() {
                match c {
                    '\r' if is_crlf && characters.peek() == Some(&'\n') => {}
                    '\n' | '\t' => text.push(c),
                    _ if c.is_ascii_control() || STAND_INS.contains(&c) => {
                        text.extend(c.encode_utf8(&mut [0; 4]).bytes().map(stand_in));
                    }
                    _ => text.push(c),
                }
            }
            text.extend(chunk.invalid().iter().copied().map(stand_in));
        }
        Self { text, line_ends: if is_crlf { LineEnds::Crlf } else { LineEnds::Lf } }
    }
}

fn stand_in(byte: u8) -> char {
    char::from_u32(u32::from(*STAND_INS.start()) + u32::from(byte)).unwrap_or_default()
}

/// A character that is not one byte of the input and one unit of the field.
struct Uneven {
    bytes: Range<usize>,
    units: Range<usize>,
}

/// The bytes that a field's text stands for.
pub struct Decoded {
    pub bytes: Vec<u8>,
    uneven: Vec<Uneven>,
}

impl Decoded {
    pub fn new(text: &str, line_ends: LineEnds) -> Self {
        let is_uneven =
            |&byte: &u8| !byte.is_ascii() || byte == b'\n' && line_ends == LineEnds::Crlf;
        let mut bytes = Vec::with_capacity(text.len());
        let mut uneven = Vec::new();
        let mut units = 0;
        let mut rest = text;
        loop {
            let even_len = rest.as_bytes().iter().position(is_uneven).unwrap_or(rest.len());
            bytes.extend_from_slice(&rest.as_bytes()[..even_len]);
            units += even_len;
            let mut characters = rest[even_len..].chars();
            let Some(c) = characters.next() else { return Self { bytes, uneven } };
            rest = characters.as_str();
            let start = bytes.len();
            match c {
                '\n' => bytes.extend_from_slice(b"\r\n"),
                _ if STAND_INS.contains(&c) => bytes.push(c as u8),
                _ => bytes.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
            }
            uneven.push(Uneven { bytes: start..bytes.len(), units: units..units + c.len_utf16() });
            units += c.len_utf16();
        }
    }

    /// An offset inside a character gives that character's start.
    pub fn to_field(&self, offset: usize) -> FieldOffset {
        FieldOffset(self.convert(offset, |it| &it.bytes, |it| &it.units))
    }

    /// An offset past the end gives the end.
    pub fn to_bytes(&self, offset: FieldOffset) -> usize {
        self.convert(offset.0, |it| &it.units, |it| &it.bytes).min(self.bytes.len())
    }

    fn convert(
        &self,
        offset: usize,
        from: fn(&Uneven) -> &Range<usize>,
        to: fn(&Uneven) -> &Range<usize>,
    ) -> usize {
        let begun = self.uneven.partition_point(|it| from(it).start <= offset);
        match self.uneven[..begun].last() {
            None => offset,
            Some(last) if offset < from(last).end => to(last).start,
            Some(last) => to(last).end.saturating_add(offset - from(last).end),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_input_comes_back_from_a_field() {
        let pieces: [&[u8]; 9] = [
            b"",
            b"a",
            b"\r",
            b"\n",
            b"\0",
            b"\xC3",
            b"\xA9",
            "😀".as_bytes(),
            "\u{10FE0D}".as_bytes(),
        ];
        for number in 0..9usize.pow(4) {
            let bytes = [1, 9, 81, 729].map(|place| pieces[number / place % 9]).concat();
            let FieldText { text, line_ends } = FieldText::new(&bytes);
            assert!(!text.contains(['\r', '\0']));
            let decoded = Decoded::new(&text, line_ends);
            assert_eq!(decoded.bytes, bytes);
            for (at, _) in text.char_indices().chain([(text.len(), ' ')]) {
                let in_field = FieldOffset(text[..at].encode_utf16().count());
                let in_bytes = Decoded::new(&text[..at], line_ends).bytes.len();
                assert_eq!(decoded.to_field(in_bytes), in_field);
                assert_eq!(decoded.to_bytes(in_field), in_bytes);
            }
        }
    }

    #[test]
    fn only_an_input_with_no_other_line_end_counts_as_crlf() {
        assert_eq!(FieldText::new(b"a\r\nb\r\n").text, "a\nb\n");
        assert_eq!(FieldText::new(b"a\r\nb\n").text, "a\u{10FE0D}\nb\n");
    }
}
