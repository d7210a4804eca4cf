//! The files to write: all of them, or none.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lexgen_core::report::printable;
use lexgen_core::{draft_beside, is_draft, write_whole};
use similar::TextDiff;
use toml_edit::DocumentMut;

use crate::console::{Console, Failure};
use crate::project::edits::Edits;
use crate::project::text_file::{File, shown};

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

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

    /// Edits what a manifest is to hold. Its line ends and its byte-order mark stay.
    pub fn edit_toml(
        &mut self,
        file: &File,
        edit: impl FnOnce(&mut DocumentMut),
    ) -> Result<(), Failure> {
        let old = self.text_of(file);
        let mut document: DocumentMut = old.parse().map_err(|it| Failure::about(&file.path, it))?;
        let unedited = document.to_string();
        edit(&mut document);
        let edited = document.to_string();
        if edited != unedited {
            let mark = if old.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK } else { "" };
            let lines = edited.trim_start_matches(BYTE_ORDER_MARK).replace("\r\n", "\n");
            self.edit(file, mark.to_owned() + &lines.replace('\n', Edits::new(old).line_end()));
        }
        Ok(())
    }

    /// Adds to a list such as `.gitignore`, which need not be there.
    pub fn add_line(&mut self, path: &Path, line: &str) -> Result<(), Failure> {
        let old = match File::read(path) {
            Ok(file) => Some(file),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(Failure::about(path, error)),
        };
        let path = old.as_ref().map_or(path, |file| &file.path).to_owned();
        let old = old.map(|file| file.text);
        let new = old.as_deref().unwrap_or_default().to_owned();
        let text = &mut self.0.entry(path).or_insert(Change { old, new }).new;
        let end = Edits::new(text).line_end();
        let gap = if text.is_empty() || text.ends_with('\n') { "" } else { end };
        *text += &[gap, line, end].concat();
        Ok(())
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
    pub fn write(&self) -> Result<Written<'_>, Failure> {
        let mut written = Written::default();
        if let Err(failure) = self.write_noting(&mut written) {
            written.undo()?;
            return Err(failure);
        }
        Ok(written)
    }

    fn write_noting<'c>(&'c self, written: &mut Written<'c>) -> Result<(), Failure> {
        let failure = |path: &Path, error: io::Error| {
            Failure::about(path, format_args!("{error}; nothing was changed"))
        };
        self.0.keys().filter_map(|path| path.parent()).for_each(remove_old_drafts);
        let mut drafts = Vec::new();
        for (path, change) in &self.0 {
            let draft = make_folders(path, written)
                .and_then(|()| draft_beside(path, change.new.as_bytes()));
            drafts.push((path, change, draft.map_err(|error| failure(path, error))?));
        }
        // If the run is killed, a spec is there before its enum has lost the patterns.
        drafts.sort_by_key(|(_, change, _)| change.old.is_some());
        for (path, change, draft) in drafts {
            draft.persist(path).map_err(|error| failure(path, error.into()))?;
            written.files.push((path, change));
        }
        Ok(())
    }
}

/// What it takes to put all back.
#[derive(Default)]
pub struct Written<'c> {
    new_folders: Vec<&'c Path>,
    files: Vec<(&'c Path, &'c Change)>,
}

impl Written<'_> {
    /// It goes on after an error, and returns the first.
    pub fn undo(self) -> Result<(), Failure> {
        let restore = |&(path, change): &(&Path, &Change)| {
            let outcome = match &change.old {
                Some(old) => write_whole(path, old.as_bytes()),
                None => fs::remove_file(path),
            };
            outcome
                .map_err(|error| Failure::about(path, format_args!("cannot restore it: {error}")))
        };
        let outcomes: Vec<Result<(), Failure>> = self.files.iter().rev().map(restore).collect();
        for folder in self.new_folders.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
        outcomes.into_iter().collect()
    }
}

fn make_folders<'c>(path: &'c Path, written: &mut Written<'c>) -> io::Result<()> {
    let missing: Vec<&Path> = path.ancestors().skip(1).take_while(|it| !it.exists()).collect();
    for folder in missing.into_iter().rev() {
        fs::create_dir(folder)?;
        written.new_folders.push(folder);
    }
    Ok(())
}

/// Those that a run left when it was killed.
fn remove_old_drafts(folder: &Path) {
    let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| is_draft(path)).for_each(|path| _ = fs::remove_file(path));
}
