//! Finds the dependencies that need logos's own trait, which a migrated enum no longer has.
//!
//! Many use logos only inside, and are no obstacle. So it reads their code.

use cargo_metadata::{Metadata, Package};
use toml_edit::{Document, Item};

use super::workspace::{Workspace, dependencies, is_logos};
use crate::import::logos::search::candidates;
use crate::migrate::rust::tree::{SourceFile, Tree};
use crate::project::lock_file::LockFile;
use crate::project::packages::{depends_on, is_shipped};
use crate::rust_source::tokens::words;

/// These read logos's attributes, or write code for it.
const TOOLS_OF_LOGOS: [&str; 2] = ["logos-codegen", "logos-display"];
/// How far before an enum's name `Lexer` may stand, in `Lexer<'s, a::b::Token>`.
const LEXER_REACH: usize = 16;

pub struct Obstacle {
    pub package: String,
    pub reason: String,
}

/// The packages that the workspace's members resolve to.
pub struct Graph<'w>(Option<&'w Metadata>);

impl<'w> Graph<'w> {
    /// It asks cargo only if a dependency may have logos, since cargo then downloads them all.
    pub fn new(workspace: &'w Workspace, migrated: &[&Package]) -> Result<Self, &'w String> {
        let lock = LockFile::read(&workspace.root).text;
        let is_member = |name: &str| workspace.packages.iter().any(|it| it.name == name);
        let document = lock.as_deref().and_then(|text| Document::parse(text).ok());
        let locked = document.as_ref().and_then(|it| it.get("package")?.as_array_of_tables());
        let may_have_logos = |name: &str| {
            let is_named =
                |it: &&toml_edit::Table| it.get("name").and_then(Item::as_str) == Some(name);
            let mut versions = locked.into_iter().flatten().filter(is_named).peekable();
            versions.peek().is_none() || versions.any(lists_logos)
        };
        let mut names = migrated.iter().flat_map(|it| &it.dependencies).map(|it| it.name.as_str());
        if !names.any(|name| !is_logos(name) && !is_member(name) && may_have_logos(name)) {
            return Ok(Self(None));
        }
        workspace.resolved().map(|it| Self(Some(it)))
    }

    /// `files` are the package's own.
    pub fn obstacles(
        &self,
        package: &Package,
        files: &[SourceFile],
        migrated: &[&Package],
    ) -> Vec<Obstacle> {
        let tools = TOOLS_OF_LOGOS.iter().filter(|tool| depends_on(package, tool));
        let mut obstacles: Vec<Obstacle> = tools
            .map(|&it| Obstacle { package: it.into(), reason: "it is a tool for logos".into() })
            .collect();
        for (crate_name, dependency) in self.0.into_iter().flat_map(|it| dependencies(it, package))
        {
            let is_migrated = migrated.iter().any(|it| it.id == dependency.id);
            if !is_migrated && !is_logos(&dependency.name) && depends_on(dependency, "logos") {
                let reason = need_of(dependency, crate_name, files);
                obstacles.extend(
                    reason.map(|it| Obstacle { package: dependency.name.clone(), reason: it }),
                );
            }
        }
        obstacles
    }
}

fn lists_logos(locked: &toml_edit::Table) -> bool {
    let dependencies = locked.get("dependencies").and_then(Item::as_array);
    let mut names =
        dependencies.into_iter().flatten().filter_map(|it| it.as_str()?.split(' ').next());
    names.any(|name| name == "logos")
}

fn need_of(dependency: &Package, crate_name: &str, users: &[SourceFile]) -> Option<String> {
    let files = Tree::of(dependency, is_shipped).parsed;
    let is_bound = |words: &[String]| words[0] == "Logos" && words[1] == "<";
    if files.iter().any(|file| words(&file.tokens).windows(2).any(is_bound)) {
        return Some("it has code that is generic over `Logos`".into());
    }
    let streams = files.iter().map(|file| file.tokens.iter().cloned().collect());
    let names: Vec<String> = streams.flat_map(candidates).map(|it| it.head.name).collect();
    users.iter().map(|file| words(&file.tokens)).find_map(|words| {
        let is_lexed =
            |name: &&String| is_named(&words, crate_name, name) && is_lexed(&words, name);
        names.iter().find(is_lexed).map(|name| format!("this crate lexes with its enum `{name}`"))
    })
}

/// Whether a path or a `use` that starts with the crate leads to this name.
fn is_named(words: &[String], crate_name: &str, name: &str) -> bool {
    let statements = words.split(|word| word == ";");
    let mut paths = statements.flat_map(|it| it.split(|word| word == crate_name).skip(1));
    paths.any(|path| {
        let is_part = |word: &&String| !matches!(word.as_str(), "(" | ")" | "<" | ">" | "=" | ".");
        path.iter().take_while(is_part).any(|word| word == name || word == "*")
    })
}

fn is_lexed(words: &[String], name: &str) -> bool {
    let mut places = (0..words.len()).filter(|&at| words[at] == name);
    places.any(|at| {
        let is_called = words.get(at + 3).is_some_and(|it| it.starts_with("lexer"));
        is_called || words[at.saturating_sub(LEXER_REACH)..at].iter().any(|word| word == "Lexer")
    })
}
