//! Follows `mod` and `include!` from the roots of crates, as rustc does, but under every `cfg`.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenTree};

use crate::note::Note;
use crate::project::text_file::File;
use crate::rust_source::attribute::{attributes, string};
use crate::rust_source::tokens::{inside, is_sign, is_word, tokens_of};
use crate::rust_source::walk::{trailing_attributes, walk};

pub struct SourceFile {
    pub file: File,
    pub tokens: Vec<TokenTree>,
    /// Where a `mod` at its top is looked for, by each way that it is reached.
    pub child_folders: Vec<PathBuf>,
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

/// A file that is not there is left out: a `cfg` may hide its module.
pub fn files<'r>(roots: impl Iterator<Item = &'r Path>) -> Tree {
    let mut tree = Tree::default();
    let mut indices: BTreeMap<PathBuf, usize> = BTreeMap::new();
    let mut pending: Vec<(PathBuf, Place)> =
        roots.map(|it| (it.into(), Place::beside(it))).collect();
    while let Some((path, place)) = pending.pop() {
        let Ok(file) = File::read(&path) else { continue };
        if path.extension().is_some_and(|extension| extension == "md") {
            tree.pages.push(file);
            continue;
        }
        let index = match indices.get(&file.path) {
            Some(&index) => index,
            None => match tokens_of(&file.text) {
                Ok(tokens) => {
                    indices.insert(file.path.clone(), tree.parsed.len());
                    tree.parsed.push(SourceFile { file, tokens, child_folders: Vec::new() });
                    tree.parsed.len() - 1
                }
                Err(note) => {
                    tree.broken.push((file, note));
                    continue;
                }
            },
        };
        let source = &mut tree.parsed[index];
        let base = place.folder.canonicalize().unwrap_or_else(|_| place.folder.clone());
        let children = Place { folder: base, ..place.clone() }.children();
        if !source.child_folders.contains(&children) {
            source.child_folders.push(children);
            let visit = |run: &[TokenTree], place: &mut Place| {
                pending.extend(declared(run, place, &path));
            };
            walk(&source.tokens, place, visit, Place::inside);
        }
    }
    tree.parsed.sort_by(|a, b| a.file.path.cmp(&b.file.path));
    tree
}

/// The files that these tokens bring in. They stand in `file`.
fn declared(tokens: &[TokenTree], place: &Place, file: &Path) -> Vec<(PathBuf, Place)> {
    let beside = |path: PathBuf| (path.clone(), Place::beside(&path));
    let mut found = Vec::new();
    for (index, three) in tokens.windows(3).enumerate() {
        match three {
            [keyword, name, end] if is_word(keyword, "mod") && is_sign(end, ';') => {
                let given = given_paths(&tokens[..index]);
                found.extend(given.iter().map(|path| beside(place.folder.join(path))));
                let is_always_given = attributes(trailing_attributes(&tokens[..index]))
                    .iter()
                    .any(|it| it.name == "path" && it.condition.is_none());
                if !is_always_given {
                    let (folder, name) = (place.children(), bare_name(name));
                    found.push(beside(folder.join(&name).join("mod.rs")));
                    let file = folder.join(format!("{name}.rs"));
                    found.push((file, Place { folder, stem: Some(name.into()) }));
                }
            }
            [name, bang, TokenTree::Group(input)]
                if is_sign(bang, '!') && input.delimiter() == Delimiter::Parenthesis =>
            {
                let is_wanted = |path: &String| {
                    is_word(name, "include")
                        || is_word(name, "include_str") && path.ends_with(".md")
                };
                let path = text_of(&inside(input)).filter(is_wanted);
                found.extend(path.map(|path| beside(file.with_file_name(path))));
            }
            _ => {}
        }
    }
    found
}

/// What the `#[path]`s at the end of these tokens say.
fn given_paths(before: &[TokenTree]) -> Vec<String> {
    let all = attributes(trailing_attributes(before));
    all.iter().filter(|it| it.name == "path").filter_map(|it| text_of(&it.arguments)).collect()
}

fn text_of(tokens: &[TokenTree]) -> Option<String> {
    String::from_utf8(string(tokens, &(0..0)).ok()?.bytes).ok()
}

fn bare_name(name: &TokenTree) -> String {
    name.to_string().trim_start_matches("r#").into()
}
