//! Makes sure that git can undo a migration.

use std::path::Path;
use std::process::{Command, Output};

use crate::console::Failure;
use crate::project::text_file::shown;

/// `edited` are the files that are to change.
pub fn require_clean<'p>(
    folder: &Path,
    edited: impl Iterator<Item = &'p Path>,
) -> Result<(), Failure> {
    let refusal = |reason: &str| {
        Failure::Message(format!(
            "{reason}, so git could not undo a migration; commit first, or give `--allow-dirty`"
        ))
    };
    let Some(status) = git(folder, &["status", "--porcelain", "--", "."]) else {
        return Err(refusal("this folder is not in a git repository"));
    };
    if let Some(first) = String::from_utf8_lossy(&status.stdout).lines().next() {
        let name = first.get(3..).unwrap_or_default();
        return Err(refusal(&format!("`{name}` has changes that are not committed")));
    }
    // An ignored file has no status.
    for path in edited {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let parent = path.parent().unwrap_or(folder);
        if git(parent, &["ls-files", "--error-unmatch", "--", &name]).is_none() {
            return Err(refusal(&format!("`{}` is not committed", shown(path, folder))));
        }
    }
    Ok(())
}

fn git(folder: &Path, arguments: &[&str]) -> Option<Output> {
    let mut command = Command::new("git");
    command.current_dir(folder).args(["--no-optional-locks", "--literal-pathspecs"]);
    command.args(arguments).output().ok().filter(|output| output.status.success())
}
