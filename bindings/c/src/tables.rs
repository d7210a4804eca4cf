//! Loading tables, and the names in them.

use std::ffi::{CString, c_char, c_void};
use std::sync::Arc;

use lexgen_core::runtime;

use crate::boundary::{bytes, c_string, guarded, handed_over, string};
use crate::item::{SKIPPED, as_skipped};
use crate::status::Status;

pub struct Tables {
    /// Lexers and streams share it, so they may outlive this.
    pub shared: Arc<runtime::Tables>,
    kinds: Vec<CString>,
    modes: Vec<CString>,
}

/// Tables, or none, and what there is to say either way.
pub type Outcome = (Option<runtime::Tables>, Option<String>);

impl Tables {
    /// `said` is always set, if it is there.
    pub fn made_by(
        make: impl FnOnce() -> Result<Outcome, Status>,
        said: Option<&mut *mut c_char>,
    ) -> Option<Box<Self>> {
        let outcome = guarded(make).unwrap_or(Err(Status::Fault));
        let (tables, message) = outcome.unwrap_or_else(|status| (None, Some(status.text())));
        if let Some(said) = said {
            *said = handed_over(message);
        }
        let tables = tables?;
        Some(Box::new(Self {
            kinds: tables.kinds().map(|kind| c_string(tables.kind_name(kind))).collect(),
            modes: tables.modes().map(|mode| c_string(tables.mode_name(mode))).collect(),
            shared: Arc::new(tables),
        }))
    }
}

fn name_in(names: Option<&Vec<CString>>, id: i32) -> *const c_char {
    let name = names.zip(usize::try_from(id).ok()).and_then(|(names, index)| names.get(index));
    name.map_or(std::ptr::null(), |name| name.as_ptr())
}

/// # Safety
/// As [`string`].
unsafe fn id_in(names: Option<&Vec<CString>>, name: *const c_char) -> i32 {
    // SAFETY: as the caller says.
    let name = unsafe { string(name) };
    let index = names.and_then(|names| names.iter().position(|it| Some(&**it) == name));
    index.map_or(-1, |index| index as i32)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_tables_load(
    lxt: *const c_void,
    size: usize,
    error: Option<&mut *mut c_char>,
) -> Option<Box<Tables>> {
    let load = || {
        // SAFETY: the header asks for `size` bytes there.
        let lxt = unsafe { bytes(lxt.cast(), size) }?;
        Ok(match runtime::Tables::from_bytes(lxt) {
            Ok(tables) => (Some(tables), None),
            Err(error) => (None, Some(error.to_string())),
        })
    };
    Tables::made_by(load, error)
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_tables_free(tables: Option<Box<Tables>>) {
    drop(tables);
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_kind_count(tables: Option<&Tables>) -> i32 {
    tables.map_or(-1, |it| it.kinds.len() as i32)
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_kind_name(tables: Option<&Tables>, kind: i32) -> *const c_char {
    name_in(tables.map(|it| &it.kinds), if kind < SKIPPED { as_skipped(kind) } else { kind })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_kind_named(tables: Option<&Tables>, name: *const c_char) -> i32 {
    // SAFETY: the header asks for a string.
    unsafe { id_in(tables.map(|it| &it.kinds), name) }
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_mode_count(tables: Option<&Tables>) -> i32 {
    tables.map_or(-1, |it| it.modes.len() as i32)
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_mode_name(tables: Option<&Tables>, mode: i32) -> *const c_char {
    name_in(tables.map(|it| &it.modes), mode)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_mode_named(tables: Option<&Tables>, name: *const c_char) -> i32 {
    // SAFETY: the header asks for a string.
    unsafe { id_in(tables.map(|it| &it.modes), name) }
}
