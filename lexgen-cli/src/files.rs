//! Reading specs and tables.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use lexgen_core::{Compiled, Limits};

use crate::console::{Console, Failure};

pub fn is_tables(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lxt"))
}

/// A spec's bytes, or enough of them to show that it is too large.
pub fn read_spec(path: &Path, limits: &Limits) -> Result<Vec<u8>, Failure> {
    if is_tables(path) {
        return Err(Failure::about(path, "this needs a .ron spec, not tables"));
    }
    File::open(path)
        .and_then(|file| read_bounded(file, limits))
        .map_err(|error| Failure::about(path, error))
}

/// All its bytes, or one more than a spec may have.
pub fn read_bounded(reader: impl Read, limits: &Limits) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let most = (limits.spec_bytes as u64).saturating_add(1);
    reader.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Compiles a spec, and shows its errors and warnings.
pub fn compile(path: &Path, limits: &Limits, console: &mut Console) -> Result<Compiled, Failure> {
    let result = lexgen_core::compile_with(read_spec(path, limits)?, limits);
    console.show(result.as_ref().map_or_else(|errors| errors, Compiled::warnings), path.display());
    result.map_err(|_| Failure::Reported)
}
