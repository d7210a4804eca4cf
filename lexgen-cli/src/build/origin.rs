//! Where a module is told that it comes from.

use std::fs;
use std::path::{Path, PathBuf};

use lexgen_core::{Compiled, Origin};

use crate::project::core_source::{relative, with_slashes};

/// `None` if the spec has no path that a module could name, as when it came through a pipe.
pub fn origin(
    spec: &Path,
    module: &Path,
    compiled: &Compiled,
    flags: Vec<String>,
) -> Option<Origin> {
    let module = fs::canonicalize(module).ok().or_else(|| located(module))?;
    let way_to = |path: &Path| {
        let way = relative(path, module.parent()?);
        way.to_str().map(|_| with_slashes(&way))
    };
    // A published package holds only its own files, so its module must not need others to compile.
    let package = package_of(&module);
    let watch = |path: &Path| {
        let path = located(path).filter(|it| package.is_some() && package_of(it) == package)?;
        Some((way_to(&path)?, fs::read(path).ok()?))
    };
    let files = compiled.warnings().files().iter().map(|file| &*file.path);
    Some(Origin {
        spec: way_to(&located(spec).filter(|it| it.is_file() && !it.starts_with("/dev"))?)?,
        flags,
        watched: [spec].into_iter().chain(files).filter_map(watch).collect(),
    })
}

/// Its name in its true folder. If it is a link, it is the link that a user has chosen.
fn located(path: &Path) -> Option<PathBuf> {
    let folder = std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?;
    Some(folder.join(path.file_name()?))
}

fn package_of(path: &Path) -> Option<&Path> {
    path.ancestors().find(|folder| folder.join("Cargo.toml").is_file())
}
