//! Has a crate's build script generate its lexers.

use std::path::Path;

use toml_edit::{Array, Document, DocumentMut, InlineTable, Item, table, value};

use super::core_source::{CoreSource, relative, with_slashes};
use super::text_file::File;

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

fn call(spec: &Path, folder: &Path) -> String {
    format!("lexgen_core::build::generate({:?});", with_slashes(&relative(spec, folder)))
}
