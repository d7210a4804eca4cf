//! Follows `mod` and `include!` from the roots of crates, as rustc does, but under every `cfg`.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use cargo_metadata::{Package, Target};
use proc_macro2::TokenTree;

use super::includes::{Included, included};
use crate::note::Note;
use crate::project::text_file::File;
use crate::rust_source::attribute::{attributes, text_of};
use crate::rust_source::tokens::{is_sign, is_word, tokens_of};
use crate::rust_source::walk::{trailing_attributes, walk};

pub struct SourceFile {
    pub file: File,
    pub tokens: Vec<TokenTree>,
    pub ways: Vec<Way>,
    /// The files that bring it in.
    pub parents: BTreeSet<PathBuf>,
}

/// How rustc comes to a file.
#[derive(Clone, PartialEq, Eq)]
pub struct Way {
    /// It may be a link, and then the paths in the file start from the link's folder.
    pub path: PathBuf,
    /// Where a `mod` at the file's top is looked for.
    pub child_folder: PathBuf,
}

#[derive(Default)]
pub struct Tree {
    pub parsed: Vec<SourceFile>,
    /// Files that are not Rust, each with the reason.
    pub broken: Vec<(File, Note)>,
    /// The Markdown that `include_str!` brings in, whose examples may be run as tests.
    pub pages: Vec<File>,
}

/// Where the modules that some tokens declare are found.
#[derive(Clone)]
struct Place {
    /// What a `#[path]` starts from.
    folder: PathBuf,
    /// In `a.rs`, as against `a/mod.rs`, any other module is in the folder `a` below that.
    stem: Option<OsString>,
}

impl Place {
    fn beside(file: &Path) -> Self {
        Self { folder: file.parent().unwrap_or(file).into(), stem: None }
    }

    fn children(&self) -> PathBuf {
        self.stem.iter().fold(self.folder.clone(), |folder, stem| folder.join(stem))
    }

    /// Inside a group that follows these tokens.
    fn inside(&self, before: &[TokenTree]) -> Self {
        let folder = match before {
            [head @ .., keyword, name] if is_word(keyword, "mod") => {
                match given_paths(head).pop() {
                    Some(path) => self.folder.join(path),
                    None => self.children().join(bare_name(name)),
                }
            }
            // A macro's input is mostly put where the macro is, as by `cfg_if!`.
            _ => return self.clone(),
        };
        Self { folder, stem: None }
    }
}

/// A file that some tokens bring in.
enum Declared {
    Rust(PathBuf, Place),
    Page(PathBuf),
}

impl Declared {
    fn beside(path: PathBuf) -> Self {
        let place = Place::beside(&path);
        Self::Rust(path, place)
    }
}

impl Tree {
    /// A file that is not there is left out: a `cfg` may hide its module.
    pub fn of(package: &Package, is_wanted: impl Fn(&Target) -> bool) -> Self {
        let mut tree = Self::default();
        let mut indices: BTreeMap<PathBuf, usize> = BTreeMap::new();
        let roots = package.targets.iter().filter(|target| is_wanted(target));
        let mut pending: Vec<(Declared, Option<PathBuf>)> =
            roots.map(|target| (Declared::beside(target.src_path.clone().into()), None)).collect();
        while let Some((next, parent)) = pending.pop() {
            let (path, place) = match next {
                Declared::Rust(path, place) => (path, place),
                Declared::Page(path) => {
                    tree.pages.extend(File::read(&path));
                    continue;
                }
            };
            let Ok(file) = File::read(&path) else { continue };
            let base = place.folder.canonicalize().unwrap_or_else(|_| place.folder.clone());
            let child_folder = Place { folder: base, ..place.clone() }.children();
            let way = Way { path: file.reached.clone(), child_folder };
            let Some(source) = tree.source_for(file, &mut indices) else { continue };
            source.parents.extend(parent);
            if !source.ways.contains(&way) {
                source.ways.push(way);
                let visit = |run: &[TokenTree], place: &mut Place| {
                    let found = declared(run, place, &path, package).into_iter();
                    pending.extend(found.map(|it| (it, Some(source.file.path.clone()))));
                };
                walk(&source.tokens, place, visit, Place::inside);
            }
        }
        tree.parsed.sort_by(|a, b| a.file.path.cmp(&b.file.path));
        tree
    }

    /// `None` if it is not Rust.
    fn source_for(
        &mut self,
        file: File,
        indices: &mut BTreeMap<PathBuf, usize>,
    ) -> Option<&mut SourceFile> {
        if let Some(&index) = indices.get(&file.path) {
            return self.parsed.get_mut(index);
        }
        let tokens =
            tokens_of(&file.text).map_err(|it| self.broken.push((file.clone(), it))).ok()?;
        indices.insert(file.path.clone(), self.parsed.len());
        self.parsed.push(SourceFile { file, tokens, ways: Vec::new(), parents: BTreeSet::new() });
        self.parsed.last_mut()
    }

    /// The files at these paths, and all that lead to them.
    pub fn around<'p>(&self, paths: impl IntoIterator<Item = &'p PathBuf>) -> Vec<&File> {
        let mut pending: Vec<PathBuf> = paths.into_iter().cloned().collect();
        let mut found: Vec<&File> = Vec::new();
        while let Some(path) = pending.pop() {
            let source = self.parsed.iter().find(|source| source.file.path == path);
            if let Some(source) = source.filter(|source| !found.contains(&&source.file)) {
                found.push(&source.file);
                pending.extend(source.parents.iter().cloned());
            }
        }
        found
    }
}

/// The files that these tokens bring in. They stand in `file`.
fn declared(tokens: &[TokenTree], place: &Place, file: &Path, package: &Package) -> Vec<Declared> {
    let mut found = Vec::new();
    for (index, three) in tokens.windows(3).enumerate() {
        match three {
            [keyword, name, end] if is_word(keyword, "mod") && is_sign(end, ';') => {
                let given = given_paths(&tokens[..index]);
                found.extend(given.iter().map(|path| Declared::beside(place.folder.join(path))));
                let is_always_given = attributes(trailing_attributes(&tokens[..index]))
                    .iter()
                    .any(|it| it.name == "path" && it.condition.is_none());
                if !is_always_given {
                    let (folder, name) = (place.children(), bare_name(name));
                    found.push(Declared::beside(folder.join(&name).join("mod.rs")));
                    let file = folder.join(format!("{name}.rs"));
                    found.push(Declared::Rust(file, Place { folder, stem: Some(name.into()) }));
                }
            }
            _ => found.extend(included(&tokens[..index + 3], package).map(|it| match it {
                Included::Rust(path) => Declared::beside(file.with_file_name("").join(path)),
                Included::Page(path) => Declared::Page(file.with_file_name("").join(path)),
            })),
        }
    }
    found
}

/// What the `#[path]`s at the end of these tokens say.
fn given_paths(before: &[TokenTree]) -> Vec<String> {
    let all = attributes(trailing_attributes(before));
    all.iter().filter(|it| it.name == "path").filter_map(|it| text_of(&it.arguments)).collect()
}

fn bare_name(name: &TokenTree) -> String {
    name.to_string().trim_start_matches("r#").into()
}
