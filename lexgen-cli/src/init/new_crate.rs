//! Has cargo make a crate, so that it gets what `cargo new` gives: git, and a place in a workspace.

use std::fs;
use std::path::{Path, PathBuf};

use super::refusal;
use crate::console::Failure;
use crate::project::packages::run_cargo;

pub fn create(folder: &Path) -> Result<(), Failure> {
    if let Some(file) = file_in_the_way(folder) {
        let reason = "this is there already, but no Cargo.toml is; run `cargo init` first";
        return Err(refusal(&file, reason));
    }
    let whole = std::path::absolute(folder).map_err(|error| refusal(folder, error))?;
    // A path that ends in `..` has no name until it is resolved.
    let resolved = whole.canonicalize().unwrap_or_else(|_| whole.clone());
    let name = package_name(&resolved.file_name().unwrap_or_default().to_string_lossy());
    let init = |name: &str| {
        run_cargo(|cargo| cargo.args(["init", "--quiet", "--bin", "--name", name]).arg(&whole))
    };
    // Cargo refuses some words, such as `test` and Rust's keywords.
    let made = init(&name).or_else(|first| init(&format!("{name}-lexer")).map_err(|_| first));
    made.map(drop).map_err(|reason| Failure::about(folder, reason))
}

/// One that we would write, or that cargo would take for the crate's code.
fn file_in_the_way(folder: &Path) -> Option<PathBuf> {
    let entries =
        [folder.to_owned(), folder.join("src")].into_iter().flat_map(fs::read_dir).flatten();
    let code = entries
        .flatten()
        .map(|it| it.path())
        .filter(|it| it.extension().is_some_and(|it| it == "rs"));
    let ours = ["src/lexer.ron", "src/lexer/mod.rs"].map(|path| folder.join(path));
    code.chain(ours).filter(|path| path.symlink_metadata().is_ok()).min()
}

fn package_name(folder_name: &str) -> String {
    let words = folder_name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-").to_lowercase();
    match name.chars().next() {
        None => "lexer".into(),
        Some('0'..='9') => format!("lexer-{name}"),
        Some(_) => name,
    }
}
