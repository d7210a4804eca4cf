//! The settings of a workspace that are about logos, once nothing depends on it.

use cargo_metadata::Package;
use toml_edit::{Item, TableLike};

use super::workspace::{Workspace, dependencies, is_logos};
use crate::console::Failure;
use crate::project::changes::Changes;
use crate::project::text_file::File;

/// Takes logos out of the `patch`, the `replace` and the `profile`s of the `root` manifest.
pub fn remove(
    workspace: &Workspace,
    migrated: &[&Package],
    root: &File,
    changes: &mut Changes,
) -> Result<(), Failure> {
    changes.edit_toml(root, |manifest| {
        let mut without = manifest.clone();
        let sections: [&[&str]; 3] = [&["patch", "*"], &["replace"], &["profile", "*", "package"]];
        sections.iter().for_each(|keys| remove_below(without.as_table_mut(), keys));
        if without.to_string() != manifest.to_string() && is_gone(workspace, migrated) {
            *manifest = without;
        }
    })
}

fn is_part_of_logos(package: &str) -> bool {
    is_logos(package) || package == "logos-codegen"
}

fn is_gone(workspace: &Workspace, migrated: &[&Package]) -> bool {
    workspace.resolved().is_ok_and(|resolved| {
        let stays = |it: &&Package| {
            !is_part_of_logos(&it.name) && migrated.iter().all(|other| other.id != it.id)
        };
        let mut needed =
            resolved.packages.iter().filter(stays).flat_map(|it| dependencies(resolved, it));
        needed.all(|(_, package)| !is_part_of_logos(&package.name))
    })
}

/// `keys` lead from `table` to those that list packages. A table that this empties goes too.
fn remove_below(table: &mut dyn TableLike, keys: &[&str]) {
    let mut gone: Vec<String> = Vec::new();
    for (key, item) in table.iter_mut() {
        let is_gone = match (keys, item.as_table_like_mut()) {
            ([], entry) => {
                let renamed = entry.and_then(|it| it.get("package")).and_then(Item::as_str);
                renamed.or(key.split([':', '@']).next()).is_some_and(is_part_of_logos)
            }
            ([wanted, rest @ ..], Some(inner)) if ["*", key.get()].contains(wanted) => {
                let was_empty = inner.is_empty();
                remove_below(inner, rest);
                !was_empty && inner.is_empty()
            }
            _ => false,
        };
        gone.extend(is_gone.then(|| key.get().into()));
    }
    gone.iter().for_each(|key| _ = table.remove(key));
}
