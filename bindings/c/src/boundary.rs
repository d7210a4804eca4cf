//! Arrays, strings and panics, where they meet C.

use std::ffi::{CStr, CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::status::Status;

/// `None` if `work` panics. What it could change must then not be used again.
#[inline(always)]
pub fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

fn check_array<T>(start: *const T, len: usize) -> Result<(), Status> {
    match len.checked_mul(size_of::<T>()).map(isize::try_from) {
        _ if start.is_null() => Err(Status::Null),
        Some(Ok(_)) => Ok(()),
        _ => Err(Status::TooLong),
    }
}

/// # Safety
/// Unless it is null or `len` is 0, `start` points to `len` bytes that do not change during `'a`.
pub unsafe fn bytes<'a>(start: *const u8, len: usize) -> Result<&'a [u8], Status> {
    if len == 0 {
        return Ok(&[]);
    }
    // SAFETY: as the caller says, and it is neither null nor too long.
    check_array(start, len).map(|()| unsafe { std::slice::from_raw_parts(start, len) })
}

/// # Safety
/// Unless it is null or `len` is 0, `start` points to room for `len` numbers that nothing else uses
/// during `'a`. Those that the caller has not set are not read.
pub unsafe fn array<'a, T: Copy>(start: *mut T, len: usize) -> Result<&'a mut [T], Status> {
    if len == 0 {
        return Ok(&mut []);
    }
    // SAFETY: as the caller says, and it is neither null nor too long.
    check_array(start, len).map(|()| unsafe { std::slice::from_raw_parts_mut(start, len) })
}

/// # Safety
/// Unless it is null, `start` points to a string that ends in a NUL and does not change during `'a`.
pub unsafe fn string<'a>(start: *const c_char) -> Option<&'a CStr> {
    // SAFETY: as the caller says.
    (!start.is_null()).then(|| unsafe { CStr::from_ptr(start) })
}

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{FFFD}")).unwrap_or_default()
}

/// A string for the caller to give to [`lexgen_string_free`].
pub fn handed_over(text: Option<String>) -> *mut c_char {
    text.map_or(std::ptr::null_mut(), |text| c_string(&text).into_raw())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_string_free(string: *mut c_char) {
    if !string.is_null() {
        // SAFETY: the header asks for a string from `handed_over`, whole and only once.
        drop(unsafe { CString::from_raw(string) });
    }
}
