//! Changes the settings that would keep a crate from building once it has a lexer.

mod lints;
mod publishing;
mod workspace;

use cargo_metadata::{Metadata, Package};

use super::changes::Changes;
use super::core_source::CoreSource;
use super::findings::Findings;
use super::text_file::File;
use crate::console::Failure;
use crate::rust_source::tokens::{tokens_of, words};

/// A package that gets lexgen-core.
pub struct Host<'h> {
    pub package: &'h Package,
    pub manifest: &'h File,
    /// The roots of its library and its programs.
    pub roots: Vec<&'h File>,
    /// The files whose attributes reach a generated module.
    pub around_lexers: Vec<&'h File>,
    /// Whether those who use the package get lexgen-core with it.
    pub passes_core_on: bool,
}

pub fn all(
    hosts: &[Host<'_>],
    listed: &Metadata,
    core: &CoreSource,
    changes: &mut Changes,
    findings: &mut Findings,
) -> Result<(), Failure> {
    let root_path = listed.workspace_root.as_std_path().join("Cargo.toml");
    let root = File::read(&root_path).map_err(|error| Failure::about(&root_path, error))?;
    workspace::exclude_core(&root, listed, core, changes)?;
    if hosts.iter().flat_map(|host| &host.roots).any(|root| may_lack_std(root)) {
        workspace::keep_features_apart(&root, listed, changes, findings)?;
    }
    for host in hosts {
        lints::let_modules_allow(host, &root, changes, findings)?;
        publishing::include_new_files(host, &root, changes)?;
        publishing::warn_if_lost(host, findings);
    }
    Ok(())
}

fn may_lack_std(root: &File) -> bool {
    tokens_of(&root.text).is_ok_and(|tokens| words(&tokens).iter().any(|word| word == "no_std"))
}
