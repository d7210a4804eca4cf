//! Works out which logos a file was written for.

use std::fs::File;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use lexgen_core::Limits;
use toml_edit::{Document, Item, TableLike};

use super::source::Enum;
use crate::args::LogosVersion;
use crate::files::read_bounded;
use crate::note::Note;
use crate::project::packages::metadata;

const DEPENDENCY_TABLES: [&str; 3] = ["dependencies", "dev-dependencies", "build-dependencies"];

type Toml = Document<String>;

/// By the crate's manifest, its lock file, or else the enum itself. A version that the importer does
/// not know gets a warning.
pub fn detect(
    file: &Path,
    source: &Enum,
    limits: &Limits,
    warnings: &mut Vec<Note>,
) -> Option<LogosVersion> {
    let Some(version) = of_crate(file, limits) else { return by_features(source) };
    known(&version).or_else(|| {
        let message = format!("this crate has logos {version}, and the import knows 0.12 to 0.16");
        let help = "`--logos-version` says which of those to follow";
        warnings.push(Note::new(source.head.span.clone(), message).with_help(help));
        by_features(source)
    })
}

pub fn known(version: &str) -> Option<LogosVersion> {
    LogosVersion::from_str(&series(version), false).ok()
}

fn by_features(source: &Enum) -> Option<LogosVersion> {
    let definitions = source.variants.iter().flat_map(|variant| &variant.definitions);
    if source.variants.iter().any(|variant| variant.is_error) {
        return Some(LogosVersion::V12);
    }
    let is_recent = source.is_recent || definitions.chain(&source.skips).any(|it| it.allows_greedy);
    is_recent.then_some(LogosVersion::V16)
}

/// `0.14` for `0.14.2`.
fn series(version: &str) -> String {
    version.split('.').take(2).collect::<Vec<&str>>().join(".")
}

/// The version that the crate of this file has.
fn of_crate(file: &Path, limits: &Limits) -> Option<String> {
    let file = file.canonicalize().ok()?;
    let mut manifests = file.ancestors().filter_map(|it| read(&it.join("Cargo.toml"), limits));
    let manifest = manifests.next()?;
    let package = manifest.get("package").and_then(|package| package.get("name")?.as_str());
    let in_workspace = |manifest: &Toml| pinned(manifest.get("workspace")?.as_table_like()?);
    let targets = manifest.get("target").and_then(Item::as_table_like);
    let targets = targets.iter().flat_map(|it| it.iter()).filter_map(|(_, it)| it.as_table_like());
    let mut sections = [manifest.as_table() as &dyn TableLike].into_iter().chain(targets);
    sections
        .find_map(pinned)
        .or_else(|| locked(&read(&lock_path(&file)?, limits)?, package))
        .or_else(|| in_workspace(&manifest))
        .or_else(|| manifests.find_map(|manifest| in_workspace(&manifest)))
}

/// A member may have a lock file of its own, which cargo does not read. If cargo cannot load the
/// crate, it is the nearest.
fn lock_path(file: &Path) -> Option<PathBuf> {
    let folder = file.parent()?;
    match metadata(folder, &["--no-deps"]) {
        Ok(listed) => Some(listed.workspace_root.join("Cargo.lock").into()),
        Err(_) => folder.ancestors().map(|it| it.join("Cargo.lock")).find(|it| it.is_file()),
    }
}

fn read(path: &Path, limits: &Limits) -> Option<Toml> {
    let file = path.is_file().then(|| File::open(path).ok())??;
    let text = String::from_utf8(read_bounded(file, limits.spec_bytes).ok()?).ok()?;
    Document::parse(text).ok()
}

/// The version that a section of a manifest asks for, unless that allows several series.
fn pinned(section: &dyn TableLike) -> Option<String> {
    let tables = DEPENDENCY_TABLES.iter().filter_map(|name| section.get(name)?.as_table_like());
    tables.flat_map(TableLike::iter).find_map(|(name, dependency)| {
        let package = dependency.get("package").and_then(Item::as_str).unwrap_or(name);
        let requirement = dependency.get("version").unwrap_or(dependency).as_str()?;
        let version = requirement.trim_start_matches(['^', '~', '=', ' ']);
        let is_one = version.starts_with(|c: char| c.is_ascii_digit())
            && !version.contains(',')
            && series(version).split('.').filter(|part| part.parse::<u32>().is_ok()).count() == 2;
        (package == "logos" && is_one).then(|| version.into())
    })
}

/// A lock file names the version beside a dependency only if it has several.
fn locked(lock: &Toml, package: Option<&str>) -> Option<String> {
    let packages = lock.get("package")?.as_array_of_tables()?;
    let named = |name: Option<&str>| {
        let mut all = packages.iter().filter(|it| it.get("name").and_then(Item::as_str) == name);
        all.next().filter(|_| all.next().is_none())
    };
    let dependencies = named(package).and_then(|own| own.get("dependencies")?.as_array());
    let mut dependencies = dependencies.into_iter().flatten().filter_map(|it| it.as_str());
    let beside = dependencies.find_map(|it| it.strip_prefix("logos ")?.split(' ').next());
    beside.or_else(|| named(Some("logos"))?.get("version")?.as_str()).map(String::from)
}
