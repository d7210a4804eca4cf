//! Where an enum's spec and module go, and how its file declares that module.

use std::path::{Path, PathBuf};

use crate::import::logos::search::Head;
use crate::import::names::{is_identifier, snake_case};
use crate::migrate::rust::tree::{SourceFile, Way};
use crate::project::changes::Changes;
use crate::project::core_source::{relative, with_slashes};
use crate::project::packages::holds_crates;

pub struct Location {
    /// The module's.
    pub name: String,
    pub spec: PathBuf,
    /// `None` if a build script generates it.
    pub module: Option<PathBuf>,
    /// Where the module is looked for if the enum's file is reached through a link in another folder.
    other_modules: Vec<PathBuf>,
    /// The folder of the enum's file.
    from: PathBuf,
    /// Whether a plain `mod` beside the enum finds the module.
    pub is_found_by_name: bool,
}

impl Location {
    pub fn new(source: &SourceFile, head: &Head, is_scripted: bool, changes: &Changes) -> Self {
        let paths = source.ways.iter().map(|way| &way.path);
        let own = paths.min_by_key(|&path| (*path != source.file.path, path));
        let own = own.unwrap_or(&source.file.path);
        let from = own.parent().unwrap_or(own);
        let below = relative(&folder_for(own), from);
        let folder_by = |way: &Way| way.path.with_file_name("").join(&below);

        let stem =
            Some(snake_case(head.name.trim_start_matches("r#"))).filter(|it| is_identifier(it));
        let wanted = format!("{}_lexer", stem.as_deref().unwrap_or("token"));
        let is_free = |name: &String| {
            let files = [name.clone(), format!("{name}.rs"), format!("{name}.ron")];
            let is_free_by = |way| files.iter().all(|it| changes.is_free(&folder_by(way).join(it)));
            // A script writes all its modules to one folder.
            let clashes = is_scripted && changes.created().any(|it| it.ends_with(&files[2]));
            !clashes && !source.file.text.contains(name) && source.ways.iter().all(is_free_by)
        };
        let numbered = (2usize..).map(|number| format!("{wanted}_{number}"));
        let name = [wanted.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        let module = from.join(&below).join(format!("{name}.rs"));
        let modules = source.ways.iter().map(|way| folder_by(way).join(format!("{name}.rs")));
        let is_at_top = head.modules.is_empty() && !head.is_local;
        Self {
            spec: module.with_extension("ron"),
            other_modules: modules.filter(|other| *other != module).collect(),
            module: (!is_scripted).then_some(module),
            name,
            from: from.into(),
            is_found_by_name: is_at_top
                && source.ways.iter().all(|way| way.child_folder == folder_by(way)),
        }
    }

    /// The way to one of its files from the enum's.
    pub fn seen_from_enum(&self, path: &Path) -> String {
        with_slashes(&relative(path, &self.from))
    }

    /// Has the module found from every link to the enum's file.
    pub fn lead_links_to_module(&self, changes: &mut Changes) {
        let Some(module) = &self.module else { return };
        for other in &self.other_modules {
            let way = with_slashes(&relative(module, &other.with_file_name("")));
            let comment = "// The enum's file is a link, and its lexer lies with the file itself.";
            changes.create(other.clone(), format!("{comment}\ninclude!({way:?});\n"));
        }
    }
}

/// Where the file's own modules would be, unless cargo would take one there for a crate.
fn folder_for(path: &Path) -> PathBuf {
    let (folder, own) = (path.parent().unwrap_or(path), path.with_extension(""));
    let is_named_for_folder = ["lib.rs", "main.rs", "mod.rs"].iter().any(|it| path.ends_with(it));
    if is_named_for_folder && !holds_crates(folder) || own.is_file() { folder.into() } else { own }
}
