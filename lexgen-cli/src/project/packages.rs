//! Running cargo, and what `cargo metadata` says of a user's crates.

use std::path::Path;
use std::process::Command;

use cargo_metadata::{Metadata, MetadataCommand, Package, Target};

pub fn depends_on(package: &Package, other: &str) -> bool {
    package.dependencies.iter().any(|dependency| dependency.name == other)
}

pub fn has_library(package: &Package) -> bool {
    package.targets.iter().any(is_library)
}

/// Its library's, or else its main program's.
pub fn root_file(package: &Package) -> Option<&Path> {
    let shipped = package.targets.iter().filter(|target| is_shipped(target));
    let main = shipped.min_by_key(|it| (!is_library(it), !it.src_path.ends_with("src/main.rs")));
    main.map(|target| target.src_path.as_std_path())
}

/// Whether it is a library or a program, and not a test, an example or a build script.
pub fn is_shipped(target: &Target) -> bool {
    !(target.is_test() || target.is_bench() || target.is_example() || target.is_custom_build())
}

/// Whether it is a library whose modules can be public.
fn is_library(target: &Target) -> bool {
    is_shipped(target) && !target.is_bin() && !target.is_proc_macro()
}

/// On failure, what cargo said.
pub fn metadata(folder: &Path, flags: &[&str]) -> Result<Metadata, String> {
    let answer = run_cargo(|cargo| {
        cargo.current_dir(folder).args(["metadata", "--quiet", "--format-version", "1"]).args(flags)
    })?;
    MetadataCommand::parse(String::from_utf8_lossy(&answer))
        .map_err(|error| format!("cargo's answer: {error}"))
}

pub fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// What it printed; or on failure, what it said.
pub fn run_cargo(set_up: impl FnOnce(&mut Command) -> &mut Command) -> Result<Vec<u8>, String> {
    let output =
        set_up(&mut cargo()).output().map_err(|error| format!("cannot run cargo: {error}"))?;
    if !output.status.success() {
        return Err(format!(
            "cargo says: {}",
            in_one_line(&output.stderr).trim_start_matches("error: ")
        ));
    }
    Ok(output.stdout)
}

/// What another program said.
pub fn in_one_line(said: &[u8]) -> String {
    String::from_utf8_lossy(said).split_whitespace().collect::<Vec<&str>>().join(" ")
}

/// Whether cargo takes every file in this folder for a crate.
pub fn holds_crates(folder: &Path) -> bool {
    ["benches", "bin", "examples", "tests"].iter().any(|name| folder.ends_with(name))
}
