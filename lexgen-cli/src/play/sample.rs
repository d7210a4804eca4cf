//! The input that the page starts with.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use lexgen_core::decode_utf16;

use super::{LONGEST_INPUT, too_long};
use crate::console::Failure;
use crate::files::read_bounded;

#[derive(Default)]
pub struct Sample {
    bytes: Vec<u8>,
}

impl Sample {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let read = match path == Path::new("-") {
            true => read_bounded(io::stdin(), LONGEST_INPUT),
            false => File::open(path).and_then(|file| read_bounded(file, LONGEST_INPUT)),
        };
        match read {
            Ok(bytes) if bytes.len() > LONGEST_INPUT => Err(Failure::about(path, too_long())),
            Ok(bytes) => Ok(Self { bytes }),
            Err(error) => Err(Failure::about(path, error)),
        }
    }

    /// What `lex` would read. `reads_utf8` is only asked about a text in UTF-16, since it may wait.
    pub fn bytes(&self, reads_utf8: impl FnOnce() -> bool) -> Cow<'_, [u8]> {
        let mut decoded = Vec::new();
        let read = decode_utf16(&self.bytes[..]).and_then(|mut it| it.read_to_end(&mut decoded));
        let is_decoded = read.is_ok() && decoded != self.bytes && reads_utf8();
        if is_decoded { decoded.into() } else { Cow::Borrowed(&self.bytes) }
    }
}
