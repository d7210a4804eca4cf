//! Where an enum's spec and module go, and how its file declares that module.

use std::path::{Path, PathBuf};

use crate::import::logos::search::Head;
use crate::import::names::{is_identifier, snake_case};
use crate::migrate::rust::tree::SourceFile;
use crate::project::changes::Changes;
use crate::project::core_source::{relative, with_slashes};

/// Cargo takes every file in one of these for a crate.
const FOLDERS_OF_CRATES: [&str; 4] = ["benches", "bin", "examples", "tests"];

pub struct Location {
    /// The module's.
    pub name: String,
    pub spec: PathBuf,
    pub module: PathBuf,
    /// The folder of the enum's file.
    from: PathBuf,
    /// Whether a plain `mod` beside the enum finds the module.
    pub is_found_by_name: bool,
}

impl Location {
    pub fn new(source: &SourceFile, head: &Head, changes: &Changes) -> Self {
        let folder = folder_for(source);
        let stem =
            Some(snake_case(head.name.trim_start_matches("r#"))).filter(|it| is_identifier(it));
        let wanted = format!("{}_lexer", stem.as_deref().unwrap_or("token"));
        let is_free = |name: &String| {
            let places = [name.clone(), format!("{name}.rs"), format!("{name}.ron")];
            !source.file.text.contains(name)
                && places.iter().all(|it| changes.is_free(&folder.join(it)))
        };
        let numbered = (2usize..).map(|number| format!("{wanted}_{number}"));
        let name = [wanted.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        let is_at_top = head.modules.is_empty() && !head.is_local;
        Self {
            spec: folder.join(format!("{name}.ron")),
            module: folder.join(format!("{name}.rs")),
            name,
            from: source.file.folder().into(),
            is_found_by_name: is_at_top && source.child_folders.iter().all(|it| *it == folder),
        }
    }

    /// The way to one of its files from the enum's.
    pub fn seen_from_enum(&self, path: &Path) -> String {
        with_slashes(&relative(path, &self.from))
    }
}

/// Where the file's own modules would be, unless cargo would take one there for a crate.
fn folder_for(source: &SourceFile) -> PathBuf {
    let (path, folder) = (&source.file.path, source.file.folder());
    let is_named_for_folder = ["lib.rs", "main.rs", "mod.rs"].iter().any(|it| path.ends_with(it));
    let holds_crates = FOLDERS_OF_CRATES.iter().any(|it| folder.ends_with(it));
    let own = path.with_extension("");
    if is_named_for_folder && !holds_crates || own.is_file() { folder.into() } else { own }
}
