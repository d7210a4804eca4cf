//! The packages of a workspace, as `cargo metadata` lists them.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use cargo_metadata::{Metadata, Package};

use crate::console::Failure;
use crate::project::lock_file::LockFile;
use crate::project::packages::{depends_on, metadata};

/// The packages whose items `compat` stands in for.
const LOGOS_PACKAGES: [&str; 2] = ["logos", "logos-derive"];

pub struct Workspace {
    /// The one to migrate, which may be a member's. It is canonical.
    pub folder: PathBuf,
    /// The folder of the workspace's own manifest.
    pub root: PathBuf,
    /// Those inside `folder`; or all, if that is the root.
    pub packages: Vec<Package>,
    pub other_members: Vec<Package>,
    /// With no dependencies.
    pub listed: Metadata,
    resolved: OnceCell<Result<Metadata, String>>,
}

pub fn is_logos(package: &str) -> bool {
    LOGOS_PACKAGES.contains(&package)
}

impl Workspace {
    pub fn of(given: &Path) -> Result<Self, Failure> {
        let folder = given.canonicalize().map_err(|error| Failure::about(given, error))?;
        if !folder.join("Cargo.toml").is_file() {
            return Err(Failure::about(given, "there is no Cargo.toml in this folder"));
        }
        let listed = metadata(&folder, &["--no-deps"]).map_err(|it| Failure::about(given, it))?;
        let canonical = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.into());
        let root = canonical(listed.workspace_root.as_std_path());
        let is_inside =
            |package: &Package| canonical(package.manifest_path.as_std_path()).starts_with(&folder);
        let (packages, other_members) = listed
            .packages
            .iter()
            .cloned()
            .partition(|package| root == folder || is_inside(package));
        Ok(Self { folder, root, packages, other_members, listed, resolved: OnceCell::new() })
    }

    /// With all dependencies, which cargo may have to download; or what it said.
    pub fn resolved(&self) -> Result<&Metadata, &String> {
        let resolve = || {
            let lock = LockFile::read(&self.root);
            let resolved = metadata(&self.root, &["--all-features", "--offline"])
                .or_else(|_| metadata(&self.root, &["--all-features"]));
            lock.restore().map_err(|error| format!("cannot restore Cargo.lock: {error}"))?;
            resolved
        };
        self.resolved.get_or_init(resolve).as_ref()
    }

    pub fn has_lexgen(&self) -> bool {
        self.packages.iter().any(|package| depends_on(package, "lexgen-core"))
    }
}

/// What the package's code calls logos's crates.
pub fn names_of_logos(package: &Package) -> Vec<String> {
    let of_logos = package.dependencies.iter().filter(|dependency| is_logos(&dependency.name));
    of_logos.map(|it| it.rename.as_ref().unwrap_or(&it.name).replace('-', "_")).collect()
}

/// What a package depends on in a `resolved` workspace, each with the name that its code has for it.
pub fn dependencies<'m>(resolved: &'m Metadata, of: &Package) -> Vec<(&'m str, &'m Package)> {
    let nodes = resolved.resolve.iter().flat_map(|resolve| &resolve.nodes);
    let edges = nodes.filter(|node| node.id == of.id).flat_map(|node| &node.deps);
    edges.map(|edge| (edge.name.as_str(), &resolved[&edge.pkg])).collect()
}
