//! What in a package's manifest keeps it from migrating, or deserves a warning.

use cargo_metadata::{Edition, Package};
use lexgen_core::Limits;

use super::dependents::Graph;
use super::manifest::Manifest;
use super::member::Member;
use super::workspace::{Workspace, is_logos};
use crate::args::LogosVersion;
use crate::console::Failure;
use crate::import::logos::version;
use crate::note::Note;
use crate::project::findings::Findings;
use crate::project::packages::depends_on;

pub const TOO_OLD: &str = "move to logos 0.13 or later first; or `lexgen-cli import` writes a spec";
const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");

/// The reason is among the findings.
pub struct Refused;

/// `None` if neither the manifest nor the lock file says.
pub fn version(
    member: &Member<'_>,
    root: &Manifest,
    limits: &Limits,
    findings: &mut Findings,
) -> Result<Option<LogosVersion>, Refused> {
    let file = &member.manifest.file;
    let Some(given) = version::of_crate(&file.path, limits) else { return Ok(None) };
    let known = version::known(&given).filter(|&version| version > LogosVersion::V12);
    if known.is_none() {
        let message = format!("this is logos {given}, and `migrate` takes 0.13 to 0.16");
        let mut note = Note::new(member.manifest.place_of(root, is_logos), message);
        note.help = (numbers(&given) < numbers("0.13")).then(|| TOO_OLD.into());
        findings.refuse(file, note);
        return Err(Refused);
    }
    Ok(known)
}

fn numbers(version: &str) -> Vec<u32> {
    version.split('.').map_while(|part| part.parse().ok()).collect()
}

pub fn warn_of_unused(member: &Member<'_>, root: &Manifest, findings: &mut Findings) {
    let message = "no file of this crate names logos, so it is left as it is";
    let help = "unless generated code uses it, take this dependency out";
    let note = Note::new(member.manifest.place_of(root, is_logos), message).with_help(help);
    findings.warn(&member.manifest.file, note);
}

pub fn packages(
    workspace: &Workspace,
    migrated: &[Member<'_>],
    root: &Manifest,
    findings: &mut Findings,
) -> Result<(), Failure> {
    let packages: Vec<&Package> = migrated.iter().map(|member| member.package).collect();
    let graph = Graph::new(workspace, &packages);
    for member in migrated {
        settings(member, root, findings);
        let Member { manifest, .. } = member;
        let graph = match &graph {
            Ok(graph) => graph,
            Err(said) => {
                let message = "it is not known whether a dependency needs logos's own trait";
                let note = Note::new(manifest.place_of(root, is_logos), message).with_help(said);
                findings.warn(&manifest.file, note);
                continue;
            }
        };
        for obstacle in graph.obstacles(member.package, &member.tree.parsed, &packages) {
            let place = manifest.place_of(root, |name| name == obstacle.package);
            let message = format!("`{}` needs logos itself: {}", obstacle.package, obstacle.reason);
            findings.refuse(&manifest.file, Note::new(place, message));
        }
    }
    for other in workspace.other_members.iter().filter(|other| depends_on(other, "logos")) {
        if let Some(used) = packages.iter().find(|package| depends_on(other, &package.name)) {
            let manifest = Manifest::read(other.manifest_path.as_std_path())?;
            let message = format!("this crate uses both `{}` and logos", used.name);
            let note = Note::new(manifest.place_of(root, |name| name == used.name), message);
            findings.refuse(&manifest.file, note.with_help("migrate the whole workspace"));
        }
    }
    Ok(())
}

fn settings(member: &Member<'_>, root: &Manifest, findings: &mut Findings) {
    let Member { package, manifest, .. } = member;
    if package.edition == Edition::E2015 {
        let message = "generated modules need the 2018 edition or a later one";
        findings.refuse(&manifest.file, Note::new(manifest.place_of_setting("name"), message));
    }
    if package
        .rust_version
        .as_ref()
        .is_some_and(|own| numbers(&own.to_string()) < numbers(RUST_VERSION))
    {
        let message = format!("lexgen-core needs Rust {RUST_VERSION}, so this must be raised");
        findings
            .warn(&manifest.file, Note::new(manifest.place_of_setting("rust-version"), message));
    }
    let entries = manifest.entries(root, is_logos);
    for entry in entries.iter().filter(|entry| entry.has_feature("forbid_unsafe")) {
        let message = "lexgen-core has no `forbid_unsafe`: its hot loops have unsafe code";
        let note = Note::new(entry.key_span.clone(), message);
        findings.warn(&manifest.file, note.with_help("a generated module has none"));
    }
}
