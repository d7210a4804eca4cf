//! The lexgen runtime as a C library. `include/lexgen.h` describes each function, and
//! `tests/declarations.py` holds it to this code.
//!
//! A pointer to one object is an `Option` of a reference or of a `Box` here, which has the same layout.
//! So a null one must be handled, and the header's rules of ownership are Rust's. Only arrays and
//! strings need `unsafe`.

#![allow(unsafe_code, reason = "this is the C boundary")]

mod boundary;
#[cfg(feature = "compiler")]
mod compile;
mod engine;
mod item;
mod lexer;
mod status;
mod stream;
mod tables;
mod units;
#[cfg(target_family = "wasm")]
mod wasm;
