//! Tables from a spec.

use std::ffi::c_char;

use lexgen_core::{Compiled, Diagnostics};

use crate::boundary::{bytes, string};
use crate::status::Status;
use crate::tables::{Outcome, Tables};

fn outcome(result: Result<Compiled, Diagnostics>, name: &str) -> Outcome {
    let findings = result.as_ref().map_or_else(|errors| errors, Compiled::warnings);
    let messages = Some(findings.render(name, false)).filter(|text| !text.is_empty());
    (result.ok().map(Compiled::into_tables), messages)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_tables_compile(
    spec: *const c_char,
    size: usize,
    messages: Option<&mut *mut c_char>,
) -> Option<Box<Tables>> {
    // SAFETY: the header asks for `size` bytes there.
    let spec = unsafe { bytes(spec.cast(), size) };
    Tables::made_by(|| Ok(outcome(lexgen_core::compile(spec?), "spec")), messages)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_tables_compile_file(
    path: *const c_char,
    messages: Option<&mut *mut c_char>,
) -> Option<Box<Tables>> {
    // SAFETY: the header asks for a string.
    let path = unsafe { string(path) };
    let compile = || {
        let path = path.ok_or(Status::Null)?.to_string_lossy();
        Ok(outcome(lexgen_core::compile_file(&*path), &path))
    };
    Tables::made_by(compile, messages)
}
