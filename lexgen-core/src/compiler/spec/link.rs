//! Brings the modes that a spec reaches in other files into the spec, under their full names.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::files::SpecFile;
use super::mode_list::unknown_mode;
use super::rule_fields::{Entry, Step};
use crate::compiler::syntax::{FileId, Located, MOST_CANDIDATES};
use crate::{Code, Diagnostic};

/// A mode, by its place among those of its file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    file: FileId,
    index: usize,
}

struct Linker<'l> {
    files: &'l mut [SpecFile],
    /// For each file, the indices of its modes.
    indices: Vec<FxHashMap<String, usize>>,
    reached: IndexSet<Place>,
    diagnostics: &'l mut Vec<Diagnostic>,
}

/// Afterwards the first file has every mode, and each rule knows the file that it was written in.
pub(super) fn link(files: &mut [SpecFile], diagnostics: &mut Vec<Diagnostic>) {
    if files.len() == 1 {
        return;
    }
    let indices = |file: &SpecFile| {
        let names = file.written.modes.iter().map(|(name, _)| name.text.clone());
        names.zip(0..).collect()
    };
    let own = (0..files[0].written.modes.len()).map(|index| Place { file: FileId::SPEC, index });
    let mut linker = Linker {
        indices: files.iter().map(indices).collect(),
        reached: own.collect(),
        files,
        diagnostics,
    };
    linker.report_clashes();
    let mut modes = Vec::new();
    while let Some(&place) = linker.reached.get_index(modes.len()) {
        modes.push((place, linker.take_mode(place)));
    }
    modes.sort_by_key(|&(place, _)| place);
    files[0].written.modes = modes.into_iter().map(|(_, mode)| mode).collect();
}

impl Linker<'_> {
    fn report_clashes(&mut self) {
        for file in self.files.iter() {
            for (name, _) in &file.written.modes {
                let prefix = name.text.split_once('.').map(|(prefix, _)| prefix);
                if let Some(prefix) = prefix.filter(|&it| file.names.contains_key(it)) {
                    let message =
                        format!("mode `{}` is named as if it were of file `{prefix}`", name.text);
                    let clash = Diagnostic::new(Code::Duplicate, message, name.span.clone());
                    self.diagnostics.push(clash.with_help("rename one"));
                }
            }
        }
    }

    fn take_mode(&mut self, Place { file, index }: Place) -> (Located, Vec<Entry>) {
        let SpecFile { written, prefix, .. } = &mut self.files[file.0];
        let (name, entries) = &mut written.modes[index];
        let name = Located { text: format!("{prefix}{}", name.text), ..name.clone() };
        let mut entries = std::mem::take(entries);
        entries.retain_mut(|entry| match entry {
            Entry::Include(name) => self.reach(file, name),
            Entry::Rule(rule) => {
                rule.file = file;
                rule.steps.retain_mut(|step| match step {
                    Step::Push(name) | Step::Switch(name) => self.reach(file, name),
                    Step::Pop => true,
                });
                true
            }
        });
        (name, entries)
    }

    /// Gives `name`, as `file` writes it, its full form. Returns false if there is no such mode.
    fn reach(&mut self, file: FileId, name: &mut Located) -> bool {
        let Some(place) = self.find(file, &name.text) else {
            let known = |prefix: &str, file: FileId| -> Vec<String> {
                let modes = self.files[file.0].written.modes.iter().take(MOST_CANDIDATES);
                modes.map(|(name, _)| format!("{prefix}{}", name.text)).collect()
            };
            let other = name
                .text
                .split_once('.')
                .and_then(|it| self.files[file.0].names.get_key_value(it.0));
            let names = || {
                other.map_or_else(|| known("", file), |(name, &id)| known(&format!("{name}."), id))
            };
            self.diagnostics.push(unknown_mode(name, names, self.diagnostics.len()));
            return false;
        };
        let SpecFile { written, prefix, .. } = &self.files[place.file.0];
        name.text = format!("{prefix}{}", written.modes[place.index].0.text);
        self.reached.insert(place);
        true
    }

    fn find(&self, mut file: FileId, mut name: &str) -> Option<Place> {
        loop {
            if let Some(&index) = self.indices[file.0].get(name) {
                return Some(Place { file, index });
            }
            let (prefix, rest) = name.split_once('.')?;
            file = *self.files[file.0].names.get(prefix)?;
            name = rest;
        }
    }
}
