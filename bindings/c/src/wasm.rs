//! WebAssembly has no `malloc`, and its host needs a place for texts and arrays.

use std::alloc::{Layout, alloc, dealloc};
use std::ffi::c_void;

/// Enough for any type of the header.
const ALIGNMENT: usize = 8;

fn layout(size: usize) -> Option<Layout> {
    Layout::from_size_align(size.max(1), ALIGNMENT).ok()
}

#[unsafe(no_mangle)]
extern "C" fn lexgen_allocate(size: usize) -> *mut c_void {
    // SAFETY: the layout is not empty.
    layout(size).map_or(std::ptr::null_mut(), |layout| unsafe { alloc(layout) }.cast())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lexgen_deallocate(memory: *mut c_void, size: usize) {
    if let Some(layout) = layout(size).filter(|_| !memory.is_null()) {
        // SAFETY: the header asks for memory from `lexgen_allocate`, with its size, only once.
        unsafe { dealloc(memory.cast(), layout) };
    }
}
