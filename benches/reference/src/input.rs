//! A text to be lexed both ways.

use std::path::Path;

pub struct Input {
    /// Where it came from; `None` if it was made up.
    pub path: Option<String>,
    /// Valid UTF-8, unless the language reads bytes.
    pub text: Vec<u8>,
}

impl Input {
    pub fn read(path: &Path, keeps_bytes: bool) -> Self {
        let bytes = std::fs::read(path).unwrap_or_else(|error| panic!("{path:?}: {error}"));
        Self { path: Some(path.display().to_string()), ..Self::made_up(bytes, keeps_bytes) }
    }

    pub fn made_up(bytes: Vec<u8>, keeps_bytes: bool) -> Self {
        let text =
            if keeps_bytes { bytes } else { String::from_utf8_lossy(&bytes).as_ref().into() };
        Self { path: None, text }
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.text).expect("the language reads UTF-8")
    }
}
