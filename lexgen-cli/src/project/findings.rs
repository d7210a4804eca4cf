//! The reasons to refuse, and the warnings, from all the files of a workspace.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use lexgen_core::report::{Report, printable};

use crate::console::Console;
use crate::note::{Note, show};
use crate::project::text_file::{File, shown};

type Notes = BTreeMap<File, Vec<Note>>;

#[derive(Default)]
pub struct Findings {
    refusals: Notes,
    warnings: Notes,
    /// Changes that a user would not expect, though they leave nothing to do.
    pub remarks: BTreeSet<String>,
}

impl Findings {
    pub fn refuse(&mut self, file: &File, note: Note) {
        add(&mut self.refusals, file, note);
    }

    pub fn warn(&mut self, file: &File, note: Note) {
        add(&mut self.warnings, file, note);
    }

    pub fn remark(&mut self, remark: &str) {
        self.remarks.insert(printable(remark.as_bytes()));
    }

    pub fn has_refusals(&self) -> bool {
        !self.refusals.is_empty()
    }

    pub fn has_warnings(&self) -> bool {
        !self.warnings.is_empty()
    }

    pub fn show_refusals(&self, folder: &Path, console: &mut Console) {
        show_all(&self.refusals, folder, console, Report::error);
    }

    pub fn show_warnings(&self, folder: &Path, console: &mut Console) {
        show_all(&self.warnings, folder, console, Report::warning);
    }
}

fn add(notes: &mut Notes, file: &File, note: Note) {
    let own = notes.entry(file.clone()).or_default();
    if !own.contains(&note) {
        own.insert(own.partition_point(|it| it.span.start <= note.span.start), note);
    }
}

fn show_all(notes: &Notes, folder: &Path, console: &mut Console, begin: fn(&str) -> Report) {
    for (file, notes) in notes {
        show(console, &shown(&file.path, folder), file.text.as_bytes(), notes, begin);
    }
}
