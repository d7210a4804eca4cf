//! Works out which logos a file was written for.

use std::fs;
use std::path::Path;

use super::source::Enum;
use crate::args::LogosVersion;

pub fn detect(file: &Path, source: &Enum) -> Option<LogosVersion> {
    let definitions = source.variants.iter().flat_map(|variant| &variant.definitions);
    if source.variants.iter().any(|variant| variant.is_error) {
        return Some(LogosVersion::V12);
    } else if source.is_recent || definitions.chain(&source.skips).any(|it| it.allows_greedy) {
        return Some(LogosVersion::V16);
    }
    let file = std::path::absolute(file).ok()?;
    // A crate's manifest may leave the version to its workspace's.
    file.ancestors()
        .find_map(|folder| in_manifest(&fs::read_to_string(folder.join("Cargo.toml")).ok()?))
}

/// From `logos = "0.14"`, `logos = { version = "0.14" }`, or a `[dependencies.logos]` table.
fn in_manifest(manifest: &str) -> Option<LogosVersion> {
    let mut is_in_table = false;
    for line in manifest.lines().map(str::trim) {
        if line.starts_with('[') {
            is_in_table = line.ends_with("dependencies.logos]");
        }
        let Some((key, value)) = line.split_once('=') else { continue };
        let is_version = matches!(key.trim(), "logos" | "logos.version")
            || is_in_table && key.trim() == "version";
        let minor = value.split_once("0.").and_then(|(_, rest)| rest.get(..2));
        match minor.filter(|_| is_version) {
            Some("12") => return Some(LogosVersion::V12),
            Some("13") => return Some(LogosVersion::V13),
            Some("14") => return Some(LogosVersion::V14),
            Some("15") => return Some(LogosVersion::V15),
            Some("16") => return Some(LogosVersion::V16),
            _ => {}
        }
    }
    None
}
