//! `--build-script`.

use std::path::Path;

use cargo_metadata::Target;

use super::member::Member;
use crate::console::Failure;
use crate::migrate::lexer::Lexer;
use crate::note::Note;
use crate::project::build_script::{
    BUILDING, add_dependency, extended_script, names_script, new_script,
};
use crate::project::changes::Changes;
use crate::project::core_source::CoreSource;
use crate::project::findings::Findings;

/// Has the package's script generate those of `lexers` that are its own and have no module.
pub fn set_up(
    member: &Member<'_>,
    lexers: &[Lexer],
    core: &CoreSource,
    changes: &mut Changes,
    findings: &mut Findings,
) -> Result<(), Failure> {
    let is_own = |lexer: &&Lexer| {
        lexer.module.is_none() && member.tree.parsed.iter().any(|it| it.file.path == lexer.source)
    };
    let specs: Vec<&Path> = lexers.iter().filter(is_own).map(|lexer| &*lexer.spec).collect();
    if specs.is_empty() {
        return Ok(());
    }
    let manifest = &member.manifest.file;
    let folder = manifest.folder();
    match member.roots(Target::is_custom_build).next().map(|source| &source.file) {
        Some(script) => match extended_script(changes.text_of(script), &specs, folder) {
            Ok(extended) => changes.edit(script, extended),
            Err(note) => findings.refuse(script, note),
        },
        None if names_script(manifest) || !changes.is_free(&folder.join("build.rs")) => {
            let place = member.manifest.place_of_setting("build");
            findings.refuse(manifest, Note::new(place, "this crate has no build script that runs"));
        }
        None => changes.create(folder.join("build.rs"), new_script(&specs, folder)),
    }
    changes.edit_toml(manifest, |document| add_dependency(document, BUILDING, core, folder))
}
