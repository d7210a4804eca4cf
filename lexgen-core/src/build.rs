//! Generating a lexer from a build script.
//!
//! ```no_run
//! // In build.rs, inside `main`:
//! lexgen_core::build::generate("src/calc.ron");
//! ```
//!
//! The crate then has the module `include!(concat!(env!("OUT_DIR"), "/calc.rs"))`.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

use crate::output::write_whole;
use crate::report::printable;
use crate::{Backend, Limits, compile_with};

/// Turns the spec `NAME.ron` into the module `NAME.rs` in `OUT_DIR`, and tells cargo to run the
/// script again when the spec changes. Warnings become cargo's. On an error, this prints the
/// diagnostics and ends the script with status 1.
pub fn generate(spec: impl AsRef<Path>) {
    generate_with(spec, Backend::default(), &Limits::default());
}

/// As [`generate`], with a chosen back end and limits.
pub fn generate_with(spec: impl AsRef<Path>, backend: Backend, limits: &Limits) {
    if let Err(text) = try_generate(spec.as_ref(), backend, limits) {
        eprintln!("{}", text.trim_end());
        process::exit(1);
    }
}

fn try_generate(spec: &Path, backend: Backend, limits: &Limits) -> Result<(), String> {
    let name = printable(spec.as_os_str().as_encoded_bytes());
    println!("cargo::rerun-if-changed={name}");
    let folder = PathBuf::from(
        env::var_os("OUT_DIR").ok_or("error: OUT_DIR is not set; call this from a build script")?,
    );
    let bytes = fs::read(spec).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let compiled =
        compile_with(bytes, limits).map_err(|diagnostics| diagnostics.render(&name, false))?;
    for line in compiled.warnings().render(&name, false).lines().filter(|line| !line.is_empty()) {
        println!("cargo::warning={line}");
    }
    let module = folder.join(spec.file_name().unwrap_or_default()).with_extension("rs");
    write_whole(&module, compiled.to_rust(backend).as_bytes())
        .map_err(|error| format!("error: cannot write {}: {error}", module.display()))
}
