//! A file of a user's crate, and its path in messages.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use lexgen_core::report::printable;

use crate::project::core_source::{relative, with_slashes};

/// A text file as it was found.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct File {
    /// It is canonical.
    pub path: PathBuf,
    pub text: Rc<str>,
    /// The path that it was reached by, in a canonical folder. Unlike `path`, it may be a link.
    pub reached: PathBuf,
}

impl File {
    pub fn read(path: &Path) -> std::io::Result<Self> {
        let folder = std::path::absolute(path)?.with_file_name("").canonicalize()?;
        let reached = folder.join(path.file_name().unwrap_or_default());
        let path = path.canonicalize()?;
        // Reading a pipe or a device might never end.
        if !path.is_file() {
            return Err(std::io::ErrorKind::NotFound.into());
        }
        Ok(Self { text: std::fs::read_to_string(&path)?.into(), path, reached })
    }

    /// What the paths in it start from.
    pub fn folder(&self) -> &Path {
        self.reached.parent().unwrap_or(&self.path)
    }
}

/// A path as messages have it.
pub fn shown(path: &Path, folder: &Path) -> String {
    printable(with_slashes(&relative(path, folder)).as_bytes())
}
