//! Has a crate's build script generate its lexers.

use std::path::Path;

use proc_macro2::{Delimiter, TokenTree};
use toml_edit::{Array, Document, DocumentMut, InlineTable, Item, table, value};

use super::core_source::{CoreSource, relative, with_slashes};
use super::edits::Edits;
use super::text_file::File;
use crate::note::Note;
use crate::rust_source::tokens::{is_word, tokens_of};

/// Adds lexgen-core to a `section` of the manifest in `folder`, or only the `feature` if it is there.
pub fn add_dependency(
    manifest: &mut DocumentMut,
    (section, feature): (&str, &str),
    core: &CoreSource,
    folder: &Path,
) {
    let (key, place) = core.setting(folder);
    let mut settings = InlineTable::new();
    settings.insert(key, place.into());
    settings.insert("default-features", false.into());
    // Cargo used to take this spelling too.
    let old_spelling = section.replace('-', "_");
    let section = if manifest.contains_key(&old_spelling) { &old_spelling } else { section };
    let dependencies: &mut Item = manifest.entry(section).or_insert(table());
    let entry = dependencies["lexgen-core"].or_insert(value(settings));
    if let Some(features) = entry["features"].or_insert(value(Array::new())).as_array_mut() {
        features.push(feature);
    }
}

/// What a build script needs of lexgen-core.
pub const BUILDING: (&str, &str) = ("build-dependencies", "build");

/// Whether cargo would pass over a `build.rs`.
pub fn names_script(manifest: &File) -> bool {
    let document = Document::parse(&*manifest.text).ok();
    let setting = document.as_ref().and_then(|it| it.get("package")?.get("build"));
    setting.is_some_and(|setting| setting.as_bool() != Some(true))
}

/// The script for a crate in `folder` that has none.
pub fn new_script(specs: &[&Path], folder: &Path) -> String {
    let calls: String = specs.iter().map(|spec| format!("    {}\n", call(spec, folder))).collect();
    let purpose = match specs {
        [_] => "Generates the lexer, and again whenever its spec changes.",
        _ => "Generates the lexers, and again whenever a spec changes.",
    };
    format!("//! {purpose}\n\nfn main() {{\n{calls}}}\n")
}

/// Adds to the `main` of a script that is there.
pub fn extended_script(script: &str, specs: &[&Path], folder: &Path) -> Result<String, Note> {
    let tokens = tokens_of(script)?;
    let main = tokens.windows(2).position(|it| is_word(&it[0], "fn") && is_word(&it[1], "main"));
    let is_body =
        |it: &&TokenTree| matches!(it, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
    let body = main.and_then(|at| tokens[at..].iter().find(is_body));
    let body =
        body.ok_or_else(|| Note::new(0..0, "this build script has no `fn main` to add to"))?;

    let mut lines: Vec<String> = specs.iter().map(|spec| call(spec, folder)).collect();
    if !script.contains("rerun-if-") {
        let mut entries: Vec<String> = (folder.read_dir().into_iter().flatten().flatten())
            .filter_map(|entry| entry.file_name().into_string().ok())
            .filter(|name| !name.starts_with('.') && !matches!(&**name, "target" | "Cargo.lock"))
            .collect();
        entries.sort();
        lines.push("// Once a script names a file to watch, cargo watches no others.".into());
        lines.push(format!("for path in {entries:?} {{"));
        lines.push(r#"    println!("cargo:rerun-if-changed={path}");"#.into());
        lines.push("}".into());
    }
    let mut edits = Edits::new(script);
    let end = edits.line_end();
    let text: String = lines.iter().map(|line| format!("{end}    {line}")).collect();
    edits.insert(body.span().byte_range().start + 1, text);
    Ok(edits.apply())
}

fn call(spec: &Path, folder: &Path) -> String {
    format!("lexgen_core::build::generate({:?});", with_slashes(&relative(spec, folder)))
}
