//! Writing output files.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fs, process};

/// Replaces the file at `path` all at once, or leaves it as it was. It suits generated modules and
/// tables, which a build may read at any moment.
///
/// # Errors
/// If it cannot be written.
pub fn write_whole(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = follow_links(path)?;
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, contents);
    }
    let (draft_path, mut draft) = create_beside(&path)?;
    let mut outcome = draft.write_all(contents);
    if let Some(old) = old {
        outcome = outcome.and_then(|()| draft.set_permissions(old.permissions()));
    }
    drop(draft);
    outcome.and_then(|()| fs::rename(&draft_path, &path)).inspect_err(|_| {
        // The first error is the one to report.
        let _ = fs::remove_file(&draft_path);
    })
}

/// Through a link, it is the file linked to that is written, even if that is not there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    if path.exists() {
        // A link to a pipe, such as `/dev/stdout`, may lead to no path.
        return Ok(fs::canonicalize(path).unwrap_or_else(|_| path.into()));
    }
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Creates a file in the same folder, so that it can be renamed, under a name that no other has.
fn create_beside(path: &Path) -> io::Result<(PathBuf, fs::File)> {
    loop {
        let random = RandomState::new().hash_one(process::id());
        let draft_path = path.with_file_name(format!(".lexgen-{random:016x}"));
        match fs::File::create_new(&draft_path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            outcome => return Ok((draft_path, outcome?)),
        }
    }
}
