//! A package of the workspace with its files, and the changes to the manifests of those that migrate.

use std::path::PathBuf;

use cargo_metadata::{Dependency, DependencyKind, Package, Target};

use super::entry::Entry;
use super::manifest::{Inherited, Manifest, Wanted, is_sound};
use super::workspace::{Workspace, is_logos, names_of_logos};
use crate::console::Failure;
use crate::migrate::lexer::Lexer;
use crate::migrate::rust::allocator;
use crate::migrate::rust::paths::{aliases, has_macro_use, is_reached_by_path};
use crate::migrate::rust::tree::{SourceFile, Tree};
use crate::note::Note;
use crate::project::changes::Changes;
use crate::project::core_source::CoreSource;
use crate::project::edits::Edits;
use crate::project::findings::Findings;
use crate::project::fit::Host;
use crate::project::packages::is_shipped;
use crate::project::text_file::File;
use crate::rust_source::condition::Condition;

pub struct Member<'w> {
    pub package: &'w Package,
    pub manifest: Manifest,
    pub tree: Tree,
    /// What its code calls logos's crates.
    pub names_of_logos: Vec<String>,
}

impl<'w> Member<'w> {
    pub fn read(package: &'w Package) -> Result<Self, Failure> {
        let tree = Tree::of(package, |_| true);
        let mut names_of_logos = names_of_logos(package);
        for source in &tree.parsed {
            names_of_logos.extend(aliases(&source.tokens, &names_of_logos));
        }
        names_of_logos.sort();
        names_of_logos.dedup();
        Ok(Self {
            package,
            manifest: Manifest::read(package.manifest_path.as_std_path())?,
            tree,
            names_of_logos,
        })
    }

    pub fn has_macro_use(&self) -> bool {
        self.tree.parsed.iter().any(|source| has_macro_use(&source.tokens, &self.names_of_logos))
    }

    /// Whether its code has a path such as `crate::logos`.
    pub fn reaches_logos_by_path(&self) -> bool {
        self.tree.parsed.iter().any(|it| is_reached_by_path(&it.tokens, &self.names_of_logos))
    }

    /// Its LALRPOP grammars, which are found as LALRPOP finds them: anywhere under `src`.
    pub fn grammars(&self) -> Vec<File> {
        let mut grammars = Vec::new();
        let mut folders: Vec<PathBuf> = vec![self.manifest.file.folder().join("src")];
        while let Some(folder) = folders.pop() {
            for entry in folder.read_dir().into_iter().flatten().flatten() {
                let path = entry.path();
                if entry.file_type().is_ok_and(|it| it.is_dir()) {
                    folders.push(path);
                } else if path.extension().is_some_and(|extension| extension == "lalrpop") {
                    grammars.extend(File::read(&path));
                }
            }
        }
        grammars
    }

    /// When it has an allocator. Without one, lexgen-core's `alloc` would keep a program from linking.
    pub fn allocator(&self) -> Condition {
        Condition::All(self.roots(is_shipped).map(allocator::condition).collect())
    }

    pub fn roots(&self, is_wanted: impl Fn(&Target) -> bool) -> impl Iterator<Item = &SourceFile> {
        let targets = self.package.targets.iter().filter(|target| is_wanted(target));
        let roots: Vec<PathBuf> =
            targets.filter_map(|it| it.src_path.canonicalize().ok()).collect();
        self.tree.parsed.iter().filter(move |source| roots.contains(&source.file.path))
    }

    pub fn as_host(&self, lexers: &[Lexer]) -> Host<'_> {
        let is_passed_on =
            |it: &Dependency| is_logos(&it.name) && it.kind != DependencyKind::Development;
        Host {
            package: self.package,
            manifest: &self.manifest.file,
            roots: self.roots(is_shipped).map(|source| &source.file).collect(),
            around_lexers: self.tree.around(lexers.iter().map(|lexer| &lexer.source)),
            passes_core_on: self.package.dependencies.iter().any(is_passed_on),
        }
    }
}

fn inherits_logos(manifest: &Manifest, root: &Manifest) -> bool {
    manifest.entries(root, is_logos).iter().any(Entry::is_inherited)
}

/// A member that migrates alone gets a dependency of its own, so that nothing outside it changes.
pub fn change_manifests(
    workspace: &Workspace,
    migrated: &[Member<'_>],
    root: &Manifest,
    source: &CoreSource,
    changes: &mut Changes,
    findings: &mut Findings,
) -> Result<(), Failure> {
    let heirs: Vec<&Member<'_>> =
        migrated.iter().filter(|it| inherits_logos(&it.manifest, root)).collect();
    let mut root_edits = Edits::new(&root.file.text);
    let mut inherited = None;
    if workspace.folder == workspace.root && !heirs.is_empty() {
        let has_alloc = heirs.iter().all(|heir| heir.allocator().always_holds());
        let mut keeps_logos = false;
        for package in &workspace.packages {
            let stays = migrated.iter().all(|member| member.package.id != package.id);
            keeps_logos |= stays
                && inherits_logos(&Manifest::read(package.manifest_path.as_std_path())?, root);
        }
        root.share_core(&Wanted { source, has_alloc, inherited }, keeps_logos, &mut root_edits);
        inherited = Some(Inherited { has_alloc: has_alloc && !root.shares_core() });
    }
    changes.edit(&root.file, root_edits.apply());
    for member in migrated {
        let file = &member.manifest.file;
        let mut edits =
            if file.path == root.file.path { root_edits.clone() } else { Edits::new(&file.text) };
        let allocator = member.allocator();
        let wanted = Wanted { source, has_alloc: allocator.always_holds(), inherited };
        let allocating =
            if wanted.has_alloc { Vec::new() } else { allocator.sufficient_features() };
        member.manifest.replace_logos(root, &wanted, &allocating, &mut edits);
        let edited = edits.apply();
        if !is_sound(&edited, root) {
            let place = member.manifest.place_of(root, is_logos);
            let note = Note::new(place, "this dependency cannot be edited in the form that it has");
            findings
                .refuse(file, note.with_help("give it a line of its own under `[dependencies]`"));
        }
        changes.edit(file, edited);
    }
    Ok(())
}
