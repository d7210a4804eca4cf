//! Reading specs and tables.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use lexgen_core::{Compiled, Diagnostics, Limits};

use crate::console::{Console, Failure};

pub fn is_tables(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lxt"))
}

/// Compiles a spec, and shows nothing.
pub fn try_compile(path: &Path, limits: &Limits) -> Result<Result<Compiled, Diagnostics>, Failure> {
    expect_spec(path)?;
    Ok(lexgen_core::compile_file_with(path, limits))
}

/// Refuses a path that cannot be a spec's.
pub fn expect_spec(path: &Path) -> Result<(), Failure> {
    if is_tables(path) {
        return Err(Failure::about(path, "this needs a .ron spec, not tables"));
    }
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_dir() => Err(Failure::about(path, "this is a folder")),
        Ok(_) => Ok(()),
        Err(error) => Err(Failure::about(path, error)),
    }
}

/// All its bytes, or one more than `most`.
pub fn read_bounded(reader: impl Read, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take((most as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Compiles a spec, and shows its errors and warnings.
pub fn compile(path: &Path, limits: &Limits, console: &mut Console) -> Result<Compiled, Failure> {
    let result = try_compile(path, limits)?;
    console.show(result.as_ref().map_or_else(|errors| errors, Compiled::warnings), path.display());
    result.map_err(|_| Failure::Reported)
}
