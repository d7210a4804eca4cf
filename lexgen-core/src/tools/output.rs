//! Writing output files.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

const DRAFT_PREFIX: &str = ".lexgen-";
const DRAFT_RANDOM_LEN: usize = 6;

/// Replaces the file at `path` all at once, or leaves it as it was. It suits generated modules and
/// tables, which a build may read at any moment.
///
/// # Errors
/// If it cannot be written.
pub fn write_whole(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = follow_links(path)?;
    if fs::metadata(&path).is_ok_and(|old| !old.is_file()) {
        return fs::write(path, contents);
    }
    Ok(draft_beside(&path, contents)?.persist(path)?)
}

/// A file that can be renamed to `path`, with the permissions of what is there. Dropping it removes
/// it. For `lexgen-cli`, and no promise.
pub fn draft_beside(path: &Path, contents: &[u8]) -> io::Result<TempPath> {
    // Unlike `tempfile_in`, this leaves a new file's permissions to the user's settings.
    let create = |path: &Path| fs::File::create_new(path);
    let mut draft = Builder::new()
        .prefix(DRAFT_PREFIX)
        .rand_bytes(DRAFT_RANDOM_LEN)
        .make_in(path.with_file_name(""), create)?;
    draft.write_all(contents)?;
    if let Ok(old) = fs::metadata(path) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(draft.into_temp_path())
}

/// Whether it is named as those of [`draft_beside`] are. For `lexgen-cli`, and no promise.
pub fn is_draft(path: &Path) -> bool {
    let random = path.file_name().and_then(|name| name.to_str()?.strip_prefix(DRAFT_PREFIX));
    random.is_some_and(|it| it.len() == DRAFT_RANDOM_LEN && it.chars().all(char::is_alphanumeric))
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
