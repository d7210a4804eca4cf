//! The packages of a workspace, as `cargo metadata` lists them.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;

use crate::console::Failure;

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
}

#[derive(Deserialize)]
pub struct Metadata {
    pub packages: Vec<Package>,
    pub resolve: Option<Resolve>,
    workspace_root: PathBuf,
}

#[derive(Clone, PartialEq, Eq, Deserialize)]
pub struct PackageId(String);

#[derive(Deserialize)]
pub struct Package {
    pub id: PackageId,
    pub name: String,
    pub manifest_path: PathBuf,
    pub edition: String,
    pub rust_version: Option<String>,
    pub dependencies: Vec<Dependency>,
    pub targets: Vec<Target>,
}

#[derive(Deserialize)]
pub struct Dependency {
    /// The package's.
    pub name: String,
    rename: Option<String>,
}

#[derive(Deserialize)]
pub struct Target {
    kind: Vec<String>,
    pub src_path: PathBuf,
}

#[derive(Deserialize)]
pub struct Resolve {
    pub nodes: Vec<Node>,
}

#[derive(Deserialize)]
pub struct Node {
    pub id: PackageId,
    pub deps: Vec<Edge>,
}

#[derive(Deserialize)]
pub struct Edge {
    /// As Rust code has it.
    pub name: String,
    pub pkg: PackageId,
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
        let root = canonical(&listed.workspace_root);
        let is_inside = |package: &Package| canonical(&package.manifest_path).starts_with(&folder);
        let (packages, other_members) =
            listed.packages.into_iter().partition(|package| root == folder || is_inside(package));
        Ok(Self { folder, root, packages, other_members })
    }

    pub fn has_lexgen(&self) -> bool {
        self.packages.iter().any(|package| package.depends_on("lexgen-core"))
    }
}

impl Package {
    pub fn depends_on(&self, package: &str) -> bool {
        self.dependencies.iter().any(|dependency| dependency.name == package)
    }

    /// What its code calls logos's crates.
    pub fn names_of_logos(&self) -> Vec<String> {
        let of_logos = self.dependencies.iter().filter(|dependency| is_logos(&dependency.name));
        of_logos.map(|it| it.rename.as_ref().unwrap_or(&it.name).replace('-', "_")).collect()
    }
}

impl Target {
    /// Whether it is a library or a program, and not a test, an example or a build script.
    pub fn is_shipped(&self) -> bool {
        !self.kind.iter().any(|it| matches!(&**it, "test" | "bench" | "example" | "custom-build"))
    }
}

/// On failure, what cargo said.
pub fn metadata(folder: &Path, flags: &[&str]) -> Result<Metadata, String> {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(folder).args(["metadata", "--quiet", "--format-version", "1"]).args(flags);
    let output = command.output().map_err(|error| format!("cannot run cargo: {error}"))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        let words: Vec<&str> = said.trim_start_matches("error:").split_whitespace().collect();
        return Err(format!("cargo says: {}", words.join(" ")));
    }
    serde_json::from_slice(&output.stdout).map_err(|error| format!("cargo's answer: {error}"))
}
