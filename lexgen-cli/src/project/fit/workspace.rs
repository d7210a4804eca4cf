//! The settings of a whole workspace.

use std::path::Path;

use cargo_metadata::{Edition, Metadata};
use toml_edit::{Array, Item, value};

use crate::console::Failure;
use crate::project::changes::Changes;
use crate::project::core_source::{CoreSource, with_slashes};
use crate::project::findings::Findings;
use crate::project::text_file::File;

/// Cargo takes a path dependency below the root for a member, and lexgen has a workspace of its own.
pub fn exclude_core(
    root: &File,
    listed: &Metadata,
    core: &CoreSource,
    changes: &mut Changes,
) -> Result<(), Failure> {
    let Some(folder) = core.folder() else { return Ok(()) };
    let is_checkout = |it: &&Path| it.join("Cargo.toml").is_file() && *it != root.folder();
    let checkout = folder.parent().filter(is_checkout).unwrap_or(folder);
    let is_member = listed.packages.iter().any(|package| package.name == "lexgen-core");
    let Some(way) = checkout.strip_prefix(root.folder()).ok().filter(|_| !is_member) else {
        return Ok(());
    };
    changes.edit_toml(root, |manifest| {
        let workspace = manifest.get_mut("workspace").and_then(Item::as_table_like_mut);
        let list = workspace.map(|it| it.entry("exclude").or_insert(value(Array::new())));
        let Some(excluded) = list.and_then(Item::as_array_mut) else { return };
        if !excluded.iter().filter_map(|it| it.as_str()).any(|it| way.starts_with(it)) {
            excluded.push(with_slashes(way));
        }
    })
}

/// Resolver 1 gives a crate the features that its build script and its tests ask for, `std` among them.
pub fn keep_features_apart(
    root: &File,
    listed: &Metadata,
    changes: &mut Changes,
    findings: &mut Findings,
) -> Result<(), Failure> {
    let own_path = listed.workspace_root.join("Cargo.toml");
    let own = listed.packages.iter().find(|package| package.manifest_path == own_path);
    changes.edit_toml(root, |manifest| {
        let tables = ["workspace", "package"];
        let given = |table: &'static str| Some((table, manifest.get(table)?.get("resolver")?));
        let table = match tables.into_iter().find_map(given) {
            Some((table, resolver)) if resolver.as_str() == Some("1") => table,
            Some(_) => return,
            None if own.is_some_and(|package| package.edition >= Edition::E2021) => return,
            None if manifest.contains_key("workspace") => "workspace",
            None => "package",
        };
        manifest[table]["resolver"] = value("2");
        findings.remark("set `resolver = \"2\"`, or cargo would turn `std` on in a `no_std` crate");
    })
}
