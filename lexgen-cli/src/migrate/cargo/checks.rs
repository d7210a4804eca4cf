//! What in a package's manifest keeps it from migrating, or deserves a warning.

use std::collections::BTreeSet;

use cargo_metadata::semver::Op;
use cargo_metadata::{Dependency, Edition, Package};

use super::dependents::Graph;
use super::manifest::Manifest;
use super::member::Member;
use super::workspace::{Workspace, dependencies, is_logos};
use crate::args::LogosVersion;
use crate::console::Failure;
use crate::import::logos::version;
use crate::note::Note;
use crate::project::findings::Findings;
use crate::project::packages::depends_on;

const TOO_OLD: &str = "move to logos 0.13 or later first; or `lexgen-cli import` writes a spec";
const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");

/// The reason is among the findings.
pub struct Refused;

/// The one that cargo gives the package.
pub fn version(
    member: &Member<'_>,
    workspace: &Workspace,
    root: &Manifest,
    findings: &mut Findings,
) -> Result<LogosVersion, Refused> {
    let note = |message: String| Note::new(member.manifest.place_of(root, is_logos), message);
    let outcome = match series_of_logos(member.package, workspace).as_deref() {
        Ok([given]) => {
            version::known(given).filter(|&it| it > LogosVersion::V12).ok_or_else(|| {
                let message = format!("this is logos {given}, and `migrate` takes 0.13 to 0.16");
                Note {
                    help: (numbers(given) < numbers("0.13")).then(|| TOO_OLD.into()),
                    ..note(message)
                }
            })
        }
        Ok(several) => {
            let message =
                format!("this crate has logos {}, which lex differently", several.join(" and "));
            Err(note(message).with_help("move it to one version first"))
        }
        Err(said) => Err(note("it is not known which logos this is".into()).with_help(*said)),
    };
    outcome.map_err(|note| {
        findings.refuse(&member.manifest.file, note);
        Refused
    })
}

/// Each as `0.14` is. Cargo need not resolve requirements that allow only one.
fn series_of_logos<'w>(
    package: &Package,
    workspace: &'w Workspace,
) -> Result<Vec<String>, &'w String> {
    let pinned = |dependency: &Dependency| match &dependency.req.comparators[..] {
        [only] if matches!(only.op, Op::Caret | Op::Tilde | Op::Exact | Op::Wildcard) => {
            Some(format!("{}.{}", only.major, only.minor?))
        }
        _ => None,
    };
    let required = package.dependencies.iter().filter(|it| is_logos(&it.name));
    let all: BTreeSet<String> = match required.map(pinned).collect() {
        Some(all) => all,
        None => {
            let resolved = dependencies(workspace.resolved()?, package).into_iter();
            let of_logos = resolved.map(|(_, it)| it).filter(|it| is_logos(&it.name));
            of_logos.map(|it| format!("{}.{}", it.version.major, it.version.minor)).collect()
        }
    };
    Ok(all.into_iter().collect())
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
                let note = Note::new(manifest.place_of(root, is_logos), message).with_help(*said);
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
    if forbids_unsafe(package) {
        let message = "lexgen-core has no `forbid_unsafe`: its hot loops have unsafe code";
        let note = Note::new(manifest.place_of(root, is_logos), message);
        findings.warn(&manifest.file, note.with_help("a generated module has none"));
    }
}

/// Whether it asks that of logos: itself, through the workspace, or by one of its features.
fn forbids_unsafe(package: &Package) -> bool {
    const FEATURE: &str = "forbid_unsafe";
    let mut of_logos = package.dependencies.iter().filter(|it| is_logos(&it.name));
    of_logos.any(|logos| {
        let key = logos.rename.as_ref().unwrap_or(&logos.name);
        let mut turned_on = package.features.values().flatten();
        logos.features.iter().any(|it| it == FEATURE)
            || turned_on.any(|it| it.replace('?', "") == format!("{key}/{FEATURE}"))
    })
}
