//! What a lexer means for `cargo publish`.

use std::path::Path;

use cargo_metadata::DependencyKind;
use toml_edit::{Document, DocumentMut, Item};

use super::Host;
use crate::console::Failure;
use crate::note::Note;
use crate::project::changes::Changes;
use crate::project::core_source::with_slashes;
use crate::project::findings::Findings;
use crate::project::text_file::File;

/// `root` is the workspace's manifest, from which the package may inherit its `include`.
pub fn include_new_files(
    host: &Host<'_>,
    root: &File,
    changes: &mut Changes,
) -> Result<(), Failure> {
    let own = changes.created().filter_map(|path| path.strip_prefix(host.manifest.folder()).ok());
    let own: Vec<String> = own.map(with_slashes).collect();
    let extend = |package: Option<&mut Item>| {
        let list = package.and_then(|it| it.as_table_like_mut()?.get_mut("include"))?;
        let Some(patterns) = list.as_array_mut() else { return Some(Inherited) };
        for path in &own {
            if !patterns.iter().filter_map(|it| it.as_str()).any(|it| surely_covers(it, path)) {
                patterns.push(format!("/{path}"));
            }
        }
        None
    };
    let mut inherited = None;
    changes.edit_toml(host.manifest, |manifest| inherited = extend(manifest.get_mut("package")))?;
    let shared = |manifest: &mut DocumentMut| {
        extend(manifest.get_mut("workspace").and_then(|it| it.get_mut("package")));
    };
    inherited.map_or(Ok(()), |Inherited| changes.edit_toml(root, shared))
}

struct Inherited;

/// It knows only the usual patterns, since a needless entry does no harm.
fn surely_covers(pattern: &str, path: &str) -> bool {
    let (folder, wanted) = pattern.split_once("**").unwrap_or((pattern, ""));
    let end = wanted.trim_start_matches(['/', '*']);
    match pattern.strip_prefix("*.") {
        Some(extension) => Path::new(path).extension().is_some_and(|it| it == extension),
        None => Path::new(path).starts_with(folder.trim_matches('/')) && path.ends_with(end),
    }
}

pub fn warn_if_lost(host: &Host<'_>, findings: &mut Findings) {
    let Host { package, manifest, passes_core_on, .. } = host;
    let is_accepted = match &package.publish {
        Some(registries) => !registries.is_empty(),
        // crates.io asks for these.
        None => {
            package.description.is_some()
                && (package.license.is_some() || package.license_file.is_some())
        }
    };
    let mut shipped =
        package.dependencies.iter().filter(|it| it.kind != DependencyKind::Development);
    if *passes_core_on && is_accepted && shipped.all(|it| !it.req.comparators.is_empty()) {
        let document = Document::parse(&*manifest.text).ok();
        let name = document.and_then(|it| it.get("package")?.get("name")?.span());
        let message = "this crate can no longer be published: lexgen-core is on no registry yet, \
                       and crates.io takes no path or git dependency";
        findings.warn(manifest, Note::new(name.unwrap_or_default(), message));
    }
}
