//! Cargo writes a lock file when it is only asked a question.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// A workspace's, as it was at some time.
pub struct LockFile {
    path: PathBuf,
    pub text: Option<String>,
}

impl LockFile {
    pub fn read(root: &Path) -> Self {
        let path = root.join("Cargo.lock");
        Self { text: fs::read_to_string(&path).ok(), path }
    }

    pub fn restore(&self) -> io::Result<()> {
        match (&self.text, fs::read_to_string(&self.path).ok()) {
            (Some(old), new) if new.as_ref() != Some(old) => {
                lexgen_core::write_whole(&self.path, old.as_bytes())
            }
            (None, Some(_)) => fs::remove_file(&self.path),
            _ => Ok(()),
        }
    }
}
