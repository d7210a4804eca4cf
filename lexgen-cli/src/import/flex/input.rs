//! The bytes of a flex file, with room to put a definition's text in front of them, as flex does.

use std::ops::Range;

use crate::note::Note;

pub struct Input<'s> {
    source: &'s [u8],
    pub pos: usize,
    /// In reverse.
    put_back: Vec<u8>,
}

impl<'s> Input<'s> {
    /// It reads `span` of the source.
    pub fn new(source: &'s [u8], span: Range<usize>) -> Self {
        Self { source: &source[..span.end], pos: span.start, put_back: Vec::new() }
    }

    pub fn ahead(&self) -> impl Iterator<Item = u8> + Clone {
        self.put_back.iter().rev().chain(&self.source[self.pos..]).copied()
    }

    pub fn peek(&self) -> Option<u8> {
        self.ahead().next()
    }

    pub fn sees(&self, text: &str) -> bool {
        self.ahead().take(text.len()).eq(text.bytes())
    }

    pub fn take(&mut self) -> Option<u8> {
        self.put_back.pop().or_else(|| {
            let byte = *self.source.get(self.pos)?;
            self.pos += 1;
            Some(byte)
        })
    }

    pub fn skip(&mut self, count: usize) {
        (0..count).for_each(|_| _ = self.take());
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.sees(text);
        self.skip(if is_there { text.len() } else { 0 });
        is_there
    }

    /// A byte of a legacy encoding is read as Latin-1.
    pub fn take_while(&mut self, test: impl Fn(u8) -> bool) -> String {
        let bytes: Vec<u8> = self.ahead().take_while(|&byte| test(byte)).collect();
        self.skip(bytes.len());
        as_text(&bytes)
    }

    pub fn skip_blanks(&mut self) {
        self.take_while(is_blank);
    }

    /// The rest of the line. Its end is passed too.
    pub fn take_line(&mut self) -> String {
        let line = self.take_while(|byte| byte != b'\n');
        self.take();
        line
    }

    /// The text up to `closer`, which is passed too. `opened` is blamed if there is none.
    pub fn take_through(&mut self, closer: &str, opened: usize) -> Result<String, Note> {
        let mut bytes = Vec::new();
        while !self.eat(closer) {
            let unclosed = || {
                Note::new(opened..opened + 1, format!("expected `{}` to close this", closer.trim()))
            };
            bytes.push(self.take().ok_or_else(unclosed)?);
        }
        Ok(as_text(&bytes))
    }

    pub fn put_back(&mut self, text: &[u8]) {
        self.put_back.extend(text.iter().rev());
    }

    pub fn text_since(&self, start: usize) -> String {
        as_text(&self.source[start..self.pos])
    }

    /// An error about all that has been read from `start` on.
    pub fn error(&self, start: usize, message: impl Into<String>) -> Note {
        Note::new(start..self.pos.max(start + 1).min(self.source.len()).max(start), message)
    }
}

pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

pub fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-'
}

pub fn as_text(bytes: &[u8]) -> String {
    std::str::from_utf8(bytes)
        .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), String::from)
}

/// The name in a `{name}` that comes next.
pub fn name_ahead(input: &Input<'_>) -> Option<String> {
    if !input.sees("{") {
        return None;
    }
    let name: String =
        input.ahead().skip(1).take_while(|&byte| is_in_name(byte)).map(char::from).collect();
    let is_closed = input.ahead().nth(name.len() + 1) == Some(b'}');
    (is_closed && name.starts_with(|c: char| c == '_' || c.is_ascii_alphabetic())).then_some(name)
}

/// Whether a definition starts with `^` or ends with `$`, which flex puts no group around.
pub fn is_anchored(definition: &[u8]) -> bool {
    definition.starts_with(b"^") || definition.ends_with(b"$")
}
