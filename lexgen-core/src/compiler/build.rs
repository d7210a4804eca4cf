//! Generating a lexer from a build script. It needs only the feature `build`.
//!
//! ```no_run
//! // In build.rs, inside `main`:
//! lexgen_core::build::generate("src/calc.ron");
//! ```
//!
//! The crate then has the module `include!(concat!(env!("OUT_DIR"), "/calc.rs"))`.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs, process};

use crate::runtime::report::printable::printable;
use crate::{Backend, Compiled, Limits, compile_file_with};

/// The modules that this script has written.
static WRITTEN: Mutex<Vec<Written>> = Mutex::new(Vec::new());

struct Written {
    spec: PathBuf,
    true_output: PathBuf,
}

/// Turns the spec `NAME.ron` into the module `NAME.rs` in `OUT_DIR`, as [`Module::generate`] does.
pub fn generate(spec: impl AsRef<Path>) {
    Module::new(spec).generate();
}

/// As [`generate`], with a chosen back end and limits.
pub fn generate_with(spec: impl AsRef<Path>, backend: Backend, limits: &Limits) {
    Module::new(spec).backend(backend).limits(limits.clone()).generate();
}

/// A module to generate, for when [`generate`] offers too little choice.
///
/// ```no_run
/// lexgen_core::build::Module::new("src/sql/lexer.ron").output("sql.rs").generate();
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Module {
    spec: PathBuf,
    output: PathBuf,
    backend: Backend,
    limits: Limits,
}

impl Module {
    /// The module for the spec at this path.
    pub fn new(spec: impl AsRef<Path>) -> Self {
        let spec = spec.as_ref();
        Self {
            spec: spec.into(),
            output: Path::new(spec.file_name().unwrap_or_default()).with_extension("rs"),
            backend: Backend::default(),
            limits: Limits::default(),
        }
    }

    /// Its path from `OUT_DIR`. By default the spec `NAME.ron` gives `NAME.rs`.
    pub fn output(self, path: impl AsRef<Path>) -> Self {
        Self { output: path.as_ref().into(), ..self }
    }

    /// Which engines it holds.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// The limits to compile within.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Writes the module, and tells cargo to run the script again when the spec or one of its
    /// `files` changes. Warnings become cargo's.
    ///
    /// On an error, this prints it and ends the script with status 1. It is an error if this script
    /// has already written another spec's module to the same path.
    pub fn generate(self) {
        let outcome = match env::var_os("OUT_DIR") {
            Some(folder) => self.write_in(folder.as_ref()),
            None => Err("error: OUT_DIR is not set; call this from a build script".into()),
        };
        if let Err(text) = outcome {
            eprintln!("{}", text.trim_end());
            process::exit(1);
        }
    }

    fn write_in(&self, folder: &Path) -> Result<(), String> {
        let name = shown(&self.spec);
        let result = compile_file_with(&self.spec, &self.limits);
        let files = result.as_ref().map_or_else(|errors| errors, Compiled::warnings).files();
        for path in [&self.spec].into_iter().chain(files.iter().map(|file| &file.path)) {
            // With two colons, cargo would refuse a crate whose `rust-version` is under 1.77.
            println!("cargo:rerun-if-changed={}", path_to_watch(path));
        }
        let compiled = result.map_err(|diagnostics| diagnostics.render(&name, false))?;
        let warnings = compiled.warnings().render(&name, false);
        for line in warnings.lines().filter(|line| !line.is_empty()) {
            println!("cargo:warning={line}");
        }
        self.write(&folder.join(&self.output), &compiled.to_rust(self.backend))
    }

    fn write(&self, path: &Path, source: &str) -> Result<(), String> {
        let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
        let true_output = true_path(path);
        let earlier = written.iter().find(|other| other.true_output == true_output);
        if let Some(other) = earlier.filter(|it| true_path(&it.spec) != true_path(&self.spec)) {
            return Err(format!(
                "error: {} and {} would both be written to {}\n  = help: name the output of one, \
                 with `build::Module::new(spec).output(\"other.rs\").generate()`",
                shown(&other.spec),
                shown(&self.spec),
                shown(&self.output),
            ));
        }
        // If this fails midway, so does the script, and cargo runs it again.
        fs::create_dir_all(path.parent().unwrap_or(path))
            .and_then(|()| fs::write(path, source))
            .map_err(|error| format!("error: cannot write {}: {error}", shown(path)))?;
        written.push(Written { spec: self.spec.clone(), true_output: true_path(path) });
        Ok(())
    }
}

fn shown(path: &Path) -> String {
    printable(path.as_os_str().as_encoded_bytes())
}

/// One spelling for each file that exists.
fn true_path(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
}

/// The spec's path; or, if no line of cargo's can hold that, the nearest folder's above it.
fn path_to_watch(spec: &Path) -> &str {
    let fits_a_line = |path: &&str| !path.contains(['\n', '\r']) && path.trim() == *path;
    let nearest = spec.ancestors().filter_map(Path::to_str).find(fits_a_line);
    nearest.filter(|path| !path.is_empty()).unwrap_or(".")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cargo_gets_the_true_path_or_a_folder_above() {
        let watched = |path| path_to_watch(Path::new(path));
        assert_eq!(watched("src/a\tb\u{200D}é.ron"), "src/a\tb\u{200D}é.ron");
        assert_eq!(watched("src/a\ncargo::rustc-cfg=b/c.ron"), "src");
        assert_eq!(watched("a.ron "), ".");
    }

    #[test]
    fn two_specs_cannot_share_an_output() {
        let folder = tempfile::tempdir().unwrap();
        let [first, second] = ["First", "Second"].map(|name| {
            let spec = folder.path().join(name).join("lexer.ron");
            fs::create_dir(spec.parent().unwrap()).unwrap();
            fs::write(&spec, format!("(name: \"{name}\", rules: [])")).unwrap();
            Module::new(spec)
        });
        let module = |name| fs::read_to_string(folder.path().join(name)).unwrap();
        first.write_in(folder.path()).unwrap();
        first.write_in(folder.path()).unwrap();
        let error = second.write_in(folder.path()).unwrap_err();
        assert!(error.contains(&shown(&first.spec)) && error.contains(&shown(&second.spec)));
        assert!(second.clone().output("./lexer.rs").write_in(folder.path()).is_err());
        second.output("other/lexer.rs").write_in(folder.path()).unwrap();
        assert!(
            module("lexer.rs").contains("First") && module("other/lexer.rs").contains("Second")
        );
    }
}
