//! The files to write: all of them, or none.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lexgen_core::report::printable;
use lexgen_core::{draft_beside, write_whole};
use similar::TextDiff;

use crate::console::{Console, Failure};
use crate::project::text_file::{File, shown};

struct Change {
    /// `None` for a new file.
    old: Option<Rc<str>>,
    new: String,
}

#[derive(Default)]
pub struct Changes(BTreeMap<PathBuf, Change>);

impl Changes {
    pub fn edit(&mut self, file: &File, new: String) {
        if *file.text != new {
            self.0.insert(file.path.clone(), Change { old: Some(file.text.clone()), new });
        }
    }

    pub fn create(&mut self, path: PathBuf, new: String) {
        self.0.insert(path, Change { old: None, new });
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether no file is there, or is to be.
    pub fn is_free(&self, path: &Path) -> bool {
        !self.0.contains_key(path) && path.symlink_metadata().is_err()
    }

    /// What the file is to hold.
    pub fn text_of<'c>(&'c self, file: &'c File) -> &'c str {
        self.0.get(&file.path).map_or(&file.text, |change| &change.new)
    }

    /// The files that are there already.
    pub fn edited(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().filter(|(_, change)| change.old.is_some()).map(|(path, _)| path.as_path())
    }

    pub fn created(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().filter(|(_, change)| change.old.is_none()).map(|(path, _)| path.as_path())
    }

    /// It suits `git apply`, run in `folder`.
    pub fn print_diff(&self, folder: &Path, console: &mut Console) -> io::Result<()> {
        for (path, Change { old, new }) in &self.0 {
            let name = shown(path, folder);
            let old_name = old.as_ref().map_or("/dev/null".into(), |_| format!("a/{name}"));
            let diff = TextDiff::from_lines(old.as_deref().unwrap_or_default(), new);
            let diff = diff.unified_diff().header(&old_name, &format!("b/{name}")).to_string();
            if console.out_is_terminal {
                for line in diff.lines() {
                    writeln!(console.out, "{}", printable(line.replace('\t', "    ").as_bytes()))?;
                }
            } else {
                console.out.write_all(diff.as_bytes())?;
            }
        }
        console.out.flush()
    }

    /// Every file is written beside its place first, so that a full disk changes nothing.
    pub fn write(&self) -> Result<(), Failure> {
        let mut progress = Progress::default();
        let outcome = self.write_noting(&mut progress);
        if outcome.is_err() {
            self.undo(&progress);
        }
        outcome
    }

    fn write_noting<'c>(&'c self, progress: &mut Progress<'c>) -> Result<(), Failure> {
        let failure = |path: &Path, error: io::Error| {
            Failure::about(path, format_args!("{error}; nothing was changed"))
        };
        let mut drafts = Vec::new();
        for (path, change) in &self.0 {
            let draft = make_folders(path, progress)
                .and_then(|()| draft_beside(path, change.new.as_bytes()));
            drafts.push((path, draft.map_err(|error| failure(path, error))?));
        }
        for (path, draft) in drafts {
            draft.persist(path).map_err(|error| failure(path, error.into()))?;
            progress.replaced.push(path);
        }
        Ok(())
    }

    /// It ignores errors, since the first is the one to report.
    fn undo(&self, progress: &Progress<'_>) {
        for &path in &progress.replaced {
            let _ = match &self.0[path].old {
                Some(old) => write_whole(path, old.as_bytes()),
                None => fs::remove_file(path),
            };
        }
        for folder in progress.new_folders.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}

#[derive(Default)]
struct Progress<'c> {
    new_folders: Vec<&'c Path>,
    replaced: Vec<&'c Path>,
}

fn make_folders<'c>(path: &'c Path, progress: &mut Progress<'c>) -> io::Result<()> {
    let missing: Vec<&Path> = path.ancestors().skip(1).take_while(|it| !it.exists()).collect();
    for folder in missing.into_iter().rev() {
        fs::create_dir(folder)?;
        progress.new_folders.push(folder);
    }
    Ok(())
}
