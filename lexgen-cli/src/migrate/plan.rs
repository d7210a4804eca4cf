//! Works out every change to a workspace, and every reason to make none.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cargo_metadata::{Package, Target};
use lexgen_core::Limits;

use super::cargo::member::Member;
use super::cargo::workspace::Workspace;
use super::cargo::{checks, leftovers, manifest::Manifest, member, script};
use super::lexer::{self, Lexer, Setting};
use super::rust::tree::{SourceFile, Tree, Way};
use super::rust::{examples, imports, obstacles, paths};
use crate::args::LogosVersion;
use crate::console::Failure;
use crate::import::logos::search::{Candidate, candidates};
use crate::note::Note;
use crate::project::changes::Changes;
use crate::project::core_source::CoreSource;
use crate::project::edits::Edits;
use crate::project::findings::Findings;
use crate::project::fit::{self, Host};
use crate::project::git;
use crate::project::text_file::File;
use crate::rust_source::tokens::span_of;

#[derive(Default)]
pub struct Plan {
    pub changes: Changes,
    pub lexers: Vec<Lexer>,
}

struct Planner<'p> {
    plan: Plan,
    findings: &'p mut Findings,
    /// Packages may share a file. Each is here with the logos that it was read for.
    done: BTreeMap<PathBuf, LogosVersion>,
}

impl Plan {
    pub fn new(
        workspace: &Workspace,
        core: &CoreSource,
        is_scripted: bool,
        limits: &Limits,
        findings: &mut Findings,
    ) -> Result<Self, Failure> {
        let root = Manifest::read(&workspace.root.join("Cargo.toml"))?;
        let mut planner = Planner { plan: Self::default(), findings, done: BTreeMap::new() };
        let mut migrated: Vec<Member<'_>> = Vec::new();
        let mut members: Vec<Member<'_>> =
            workspace.packages.iter().map(Member::read).collect::<Result<_, _>>()?;
        share_ways(&mut members);
        for member in members {
            if member.names_of_logos.is_empty() {
                planner.refuse_derives(&member);
            } else if let Ok(version) = checks::version(&member, workspace, &root, planner.findings)
            {
                let setting = Setting {
                    version,
                    has_macro_use: member.has_macro_use(),
                    keeps_name: member.reaches_logos_by_path(),
                    has_allocator: member.allocator().always_holds(),
                    is_scripted,
                    limits,
                };
                if planner.change_sources(&member, setting) {
                    migrated.push(member);
                } else {
                    checks::warn_of_unused(&member, &root, planner.findings);
                }
            }
        }
        let Planner { mut plan, findings, .. } = planner;
        checks::packages(workspace, &migrated, &root, findings)?;
        member::change_manifests(workspace, &migrated, &root, core, &mut plan.changes, findings)?;
        if migrated.is_empty() || findings.has_refusals() {
            return Ok(plan);
        }
        let Self { changes, lexers } = &mut plan;
        let packages: Vec<&Package> = migrated.iter().map(|member| member.package).collect();
        leftovers::remove(workspace, &packages, &root.file, changes)?;
        for member in &migrated {
            script::set_up(member, lexers, core, changes, findings)?;
        }
        let hosts: Vec<Host<'_>> = migrated.iter().map(|member| member.as_host(lexers)).collect();
        fit::all(&hosts, &workspace.listed, core, changes, findings)?;
        let modules: Vec<&Path> =
            lexers.iter().filter_map(|lexer| lexer.module.as_deref()).collect();
        git::take_in(&workspace.folder, &modules, changes)?;
        Ok(plan)
    }
}

/// Packages may share a file, and what it declares must be found from each.
fn share_ways(members: &mut [Member<'_>]) {
    let mut ways: BTreeMap<PathBuf, Vec<Way>> = BTreeMap::new();
    for source in members.iter().flat_map(|member| &member.tree.parsed) {
        ways.entry(source.file.path.clone()).or_default().extend(source.ways.iter().cloned());
    }
    for source in members.iter_mut().flat_map(|member| &mut member.tree.parsed) {
        source.ways.clone_from(&ways[&source.file.path]);
    }
}

impl Planner<'_> {
    /// For a package that does not depend on logos.
    fn refuse_derives(&mut self, member: &Member<'_>) {
        for source in &member.tree.parsed {
            for derive in obstacles::derives(&source.tokens) {
                let message = match derive.is_in_macro {
                    true => obstacles::MADE_BY_MACRO,
                    false => "this crate derives `Logos`, but does not depend on logos itself",
                };
                self.findings.refuse(&source.file, Note::new(derive.span, message));
            }
        }
    }

    /// Returns whether any of them names logos.
    fn change_sources(&mut self, member: &Member<'_>, setting: Setting<'_>) -> bool {
        let names = &member.names_of_logos;
        let mut is_named = false;
        for (file, note) in &member.tree.broken {
            if names.iter().any(|name| file.text.contains(name)) || file.text.contains("Logos") {
                self.findings.refuse(file, Note::new(note.span.clone(), &note.message));
            }
        }
        let script = setting.is_scripted.then(|| Tree::of(member.package, Target::is_custom_build));
        for source in &member.tree.parsed {
            // A script cannot generate what it is made of.
            let is_scripted = script
                .as_ref()
                .is_some_and(|tree| tree.parsed.iter().all(|it| it.file.path != source.file.path));
            is_named |= self.change_rust(source, names, Setting { is_scripted, ..setting });
        }
        for grammar in member.grammars() {
            let mut edits = Edits::new(&grammar.text);
            for name in names {
                is_named |= examples::change_in_grammar(name, &mut edits);
            }
            self.plan.changes.edit(&grammar, edits.apply());
        }
        for page in &member.tree.pages {
            is_named |= self.change_page(page, names);
        }
        if is_named {
            self.tidy_imports(&member.tree.parsed);
        }
        is_named
    }

    /// Returns whether the file names logos.
    fn change_rust(&mut self, source: &SourceFile, names: &[String], setting: Setting<'_>) -> bool {
        let SourceFile { file, tokens, .. } = source;
        let mut edits = Edits::new(&file.text);
        let mut is_named = false;
        for name in names {
            is_named |= paths::change(tokens, name, setting.keeps_name, &mut edits);
            self.warn(file, examples::change_in_docs(tokens, name, &mut edits));
        }
        if let Some(version) = self.done.insert(file.path.clone(), setting.version) {
            for derive in
                obstacles::derives(tokens).into_iter().filter(|_| version != setting.version)
            {
                let message =
                    "crates with two versions of logos share this enum, and may lex differently";
                self.findings.refuse(file, Note::new(derive.span, message));
            }
            return is_named;
        }
        for note in obstacles::in_code(tokens, names, setting.version) {
            self.findings.refuse(file, note);
        }
        for candidate in self.enums_of(source) {
            is_named = true;
            match lexer::migrate(source, candidate, setting, &mut edits, &mut self.plan.changes) {
                Ok((lexer, warnings)) => {
                    self.plan.lexers.push(lexer);
                    self.warn(file, warnings);
                }
                Err(note) => self.findings.refuse(file, note),
            }
        }
        let changed = edits.apply();
        is_named |= changed != *file.text;
        self.plan.changes.edit(file, changed);
        is_named
    }

    /// Those that can be read. It refuses the others.
    fn enums_of(&mut self, source: &SourceFile) -> Vec<Candidate> {
        let mut found = candidates(source.tokens.iter().cloned().collect());
        for derive in obstacles::derives(&source.tokens) {
            let has_it = |it: &Candidate| span_of(&it.head.tokens).contains(&derive.span.start);
            let message = if derive.is_in_macro {
                found.retain(|candidate| !has_it(candidate));
                obstacles::MADE_BY_MACRO
            } else if !found.iter().any(has_it) {
                "this derive is on no enum that stands in a module or a function's body"
            } else {
                continue;
            };
            let help = "write the enum out as an item of its own";
            self.findings.refuse(&source.file, Note::new(derive.span, message).with_help(help));
        }
        found
    }

    /// Returns whether it has an example to change.
    fn change_page(&mut self, page: &File, names: &[String]) -> bool {
        let mut edits = Edits::new(&page.text);
        for name in names {
            self.warn(page, examples::change_in_page(name, &mut edits));
        }
        self.plan.changes.edit(page, edits.apply());
        self.plan.changes.text_of(page) != &*page.text
    }

    fn tidy_imports(&mut self, sources: &[SourceFile]) {
        let changes = &mut self.plan.changes;
        let unused = imports::unused_skippers(sources.iter().map(|it| changes.text_of(&it.file)));
        for SourceFile { file, .. } in sources {
            if changes.text_of(file) != &*file.text {
                changes.edit(file, imports::tidied(changes.text_of(file), &unused));
            }
        }
    }

    fn warn(&mut self, file: &File, notes: Vec<Note>) {
        notes.into_iter().for_each(|note| self.findings.warn(file, note));
    }
}
