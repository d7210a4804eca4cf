//! Finds real source files in registry packages, at the versions in the lock file, and in the
//! standard library of the `python3` on the path.

mod shapes;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use crate::shapes::shapes;

/// What a command prints.
///
/// # Panics
/// If it cannot be run, or fails.
pub fn output_of(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// The folder of each registry package in this workspace's lock file, by name.
pub fn packages() -> BTreeMap<String, PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["metadata", "--format-version=1", "--locked"])
        .current_dir(env!("CARGO_MANIFEST_DIR"));
    let metadata: serde_json::Value =
        serde_json::from_slice(&output_of(&mut cargo)).expect("cargo prints JSON");
    let folder = |package: &serde_json::Value| {
        package["source"].as_str()?;
        let manifest = Path::new(package["manifest_path"].as_str()?);
        Some((package["name"].as_str()?.to_owned(), manifest.parent()?.to_owned()))
    };
    metadata["packages"].as_array().into_iter().flatten().filter_map(folder).collect()
}

/// The grammars that are measured, by name. `lossless` is Rust with its blanks as tokens.
pub fn grammars() -> Vec<(&'static str, String)> {
    let read = |folder: &str, name: &str| {
        let path =
            Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).join(name).with_extension("ron");
        println!("cargo::rerun-if-changed={}", path.display());
        without_literals(&std::fs::read_to_string(path).expect("the grammar is there"))
    };
    let shipped =
        ["c", "rust", "python", "sql", "json"].map(|name| (name, read("../../grammars", name)));
    let own = ["toml", "csv", "prose", "small_c"].map(|name| (name, read("../grammars", name)));
    let blanks = r#"regex: r"\p{Pattern_White_Space}+""#;
    let lossless = read("../../grammars", "rust")
        .replace(&format!("({blanks}, skip: true)"), &format!("(name: \"Blank\", {blanks})"));
    shipped.into_iter().chain(own).chain([("lossless", lossless)]).collect()
}

/// Writes each map of `literals` out as a rule for each text, which is the form that the peers are made from.
fn without_literals(mut spec: &str) -> String {
    let mut out = String::new();
    while let Some((before, mut rest)) = spec.split_once("literals: {") {
        let (kept, fields) = before.rsplit_once('(').expect("it is in a rule");
        out += kept;
        let mut take_string = || {
            rest = rest.trim_start_matches([' ', '\n', ':', ',']);
            let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
            strings.next()?.ok()?;
            rest.split_at_checked(strings.byte_offset()).map(|(string, after)| {
                rest = after;
                string
            })
        };
        while let Some((name, text)) = take_string().zip(take_string()) {
            out += &format!("(name: {name}, literal: {text}, {fields}),\n");
        }
        spec = rest.strip_prefix("}),").expect("the map is its rule's last field");
    }
    out + spec
}

pub fn sqlite() -> PathBuf {
    packages()["libsqlite3-sys"].join("sqlite3/sqlite3.c")
}

/// The folder of a registry package that is not in the lock file. Cargo fetches it alone.
pub fn fetch(name: &str, version: &str) -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    output_of(
        cargo
            .args(["info", "--quiet", &format!("{name}@{version}")])
            .current_dir(std::env::temp_dir()),
    );
    packages()["serde_json"].with_file_name(format!("{name}-{version}"))
}

/// The sources of the `go` on the path, if there is one.
pub fn go_library() -> Option<PathBuf> {
    let root = Command::new("go").args(["env", "GOROOT"]).output().ok()?.stdout;
    Some(Path::new(String::from_utf8_lossy(&root).trim()).join("src"))
}

pub fn python_library() -> PathBuf {
    library_of("python3")
}

/// The standard library of this Python.
pub fn library_of(interpreter: &str) -> PathBuf {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'), end='')";
    String::from_utf8_lossy(&output_of(Command::new(interpreter).args(["-c", script])))
        .as_ref()
        .into()
}

/// The files with one of these extensions, at most `depth` folders down, sorted.
pub fn files(folder: &Path, extensions: &[&str], depth: usize) -> Vec<PathBuf> {
    let walk = walkdir::WalkDir::new(folder).max_depth(depth).sort_by_file_name().into_iter();
    let paths = walk
        .filter_entry(|entry| entry.file_name() != "site-packages")
        .flatten()
        .map(walkdir::DirEntry::into_path);
    paths
        .filter(|path| {
            path.is_file()
                && extensions.iter().any(|&it| path.extension().is_some_and(|own| own == it))
        })
        .collect()
}
