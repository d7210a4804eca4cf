//! What `cargo metadata` says of a user's crates.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;

#[derive(Deserialize)]
pub struct Metadata {
    pub packages: Vec<Package>,
    pub resolve: Option<Resolve>,
    pub workspace_root: PathBuf,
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
    pub rename: Option<String>,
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

impl Package {
    pub fn depends_on(&self, package: &str) -> bool {
        self.dependencies.iter().any(|dependency| dependency.name == package)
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
