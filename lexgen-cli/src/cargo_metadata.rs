//! Running cargo, and what `cargo metadata` says of a user's crates.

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

    pub fn has_library(&self) -> bool {
        self.targets.iter().any(Target::is_library)
    }

    /// Its library's, or else its main program's.
    pub fn root_file(&self) -> Option<&Path> {
        let shipped = self.targets.iter().filter(|target| target.is_shipped());
        let main =
            shipped.min_by_key(|it| (!it.is_library(), !it.src_path.ends_with("src/main.rs")));
        main.map(|target| &*target.src_path)
    }
}

impl Target {
    /// Whether it is a library or a program, and not a test, an example or a build script.
    pub fn is_shipped(&self) -> bool {
        !self.kind.iter().any(|it| matches!(&**it, "test" | "bench" | "example" | "custom-build"))
    }

    /// Whether it is a library whose modules can be public.
    fn is_library(&self) -> bool {
        self.is_shipped() && !self.kind.iter().any(|it| matches!(&**it, "bin" | "proc-macro"))
    }
}

/// On failure, what cargo said.
pub fn metadata(folder: &Path, flags: &[&str]) -> Result<Metadata, String> {
    let answer = run_cargo(|cargo| {
        cargo.current_dir(folder).args(["metadata", "--quiet", "--format-version", "1"]).args(flags)
    })?;
    serde_json::from_slice(&answer).map_err(|error| format!("cargo's answer: {error}"))
}

/// What it printed; or on failure, what it said.
pub fn run_cargo(set_up: impl FnOnce(&mut Command) -> &mut Command) -> Result<Vec<u8>, String> {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    let output =
        set_up(&mut command).output().map_err(|error| format!("cannot run cargo: {error}"))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        let words: Vec<&str> = said.trim_start_matches("error:").split_whitespace().collect();
        return Err(format!("cargo says: {}", words.join(" ")));
    }
    Ok(output.stdout)
}
