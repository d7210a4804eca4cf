//! Makes sure that git can undo a change, and will take the new files.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use lexgen_core::is_draft;

use super::changes::Changes;
use super::packages::in_one_line;
use super::text_file::shown;
use crate::console::Failure;

/// A review need not show such a file, and no merge of its lines is of use.
const GENERATED: &str = "linguist-generated=true -diff -merge";

/// `edited` are the files that are to change.
pub fn require_clean<'p>(
    folder: &Path,
    edited: impl Iterator<Item = &'p Path>,
) -> Result<(), Failure> {
    let refusal = |reason: String| {
        Failure::Message(format!(
            "git could not undo a migration: {reason}; see to that, or give `--allow-dirty`"
        ))
    };
    require_unchanged(folder, ".").map_err(refusal)?;
    // One may be ignored, or lie outside the folder.
    for path in edited {
        let name = format!(":(literal){}", path.file_name().unwrap_or_default().to_string_lossy());
        let parent = path.parent().unwrap_or(folder);
        if answer(parent, &["ls-files", "--", &name]).map_err(refusal)?.is_empty() {
            return Err(refusal(format!("`{}` is not committed", shown(path, folder))));
        }
        require_unchanged(parent, &name).map_err(refusal)?;
    }
    Ok(())
}

fn require_unchanged(folder: &Path, pattern: &str) -> Result<(), String> {
    let status = ["status", "--porcelain", "-z", "--no-renames", "--untracked-files=all", "--"];
    let entries = answer(folder, &[&status[..], &[pattern]].concat())?;
    let mut names = entries.split('\0').filter_map(|entry| entry.get(3..));
    match names.find(|name| !is_draft(Path::new(name))) {
        Some(name) => Err(format!("`{name}` has changes that are not committed")),
        None => Ok(()),
    }
}

/// In a repository, marks the `generated` files as such, and lets no `.gitignore` hide a new file.
pub fn take_in(folder: &Path, generated: &[&Path], changes: &mut Changes) -> Result<(), Failure> {
    if answer(folder, &["rev-parse", "--git-dir"]).is_err() {
        return Ok(());
    }
    for path in generated {
        let line = format!("{} {GENERATED}", pattern_for(path));
        changes.add_line(&path.with_file_name(".gitattributes"), &line)?;
    }
    let mut seen: Vec<PathBuf> = Vec::new();
    let next_unseen = |changes: &Changes, seen: &[PathBuf]| {
        let mut new = changes.created().flat_map(|it| it.ancestors().take_while(|it| !it.exists()));
        new.find(|path| !seen.iter().any(|it| it == path)).map(Path::to_owned)
    };
    // A new `.gitignore` may be ignored itself.
    while let Some(path) = next_unseen(changes, &seen) {
        let is_folder = changes.created().all(|it| it != path);
        let home = path.ancestors().find(|it| it.exists()).unwrap_or(folder);
        // If all that is there is ignored, so should this be.
        if is_ignored(home, &path, is_folder) && !is_ignored(home, home, false) {
            let line = format!("!{}", pattern_for(&path));
            changes.add_line(&path.with_file_name(".gitignore"), &line)?;
        }
        seen.push(path);
    }
    Ok(())
}

fn is_ignored(home: &Path, path: &Path, is_folder: bool) -> bool {
    let name = format!("{}{}", path.to_string_lossy(), if is_folder { "/" } else { "" });
    run(home, &["check-ignore", "--quiet", "--", &name]).is_ok_and(|it| it.status.success())
}

/// What names just this file, in a list in its folder.
fn pattern_for(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let plain = |c: char| if c.is_alphanumeric() || "._-".contains(c) { c } else { '?' };
    format!("/{}", name.chars().map(plain).collect::<String>())
}

/// What git printed; or on failure, what it said.
fn answer(folder: &Path, arguments: &[&str]) -> Result<String, String> {
    let output = run(folder, arguments).map_err(|error| format!("cannot run git: {error}"))?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into()),
        false => Err(format!("git says \"{}\"", in_one_line(&output.stderr))),
    }
}

fn run(folder: &Path, arguments: &[&str]) -> std::io::Result<Output> {
    Command::new("git").current_dir(folder).arg("--no-optional-locks").args(arguments).output()
}
