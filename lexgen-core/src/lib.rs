//! A lexer generator built on regular-expression derivatives.
//!
//! [`runtime`] runs lexers, and is all that is left under `default-features = false`: `no_std`,
//! with no dependencies. The rest is the compiler. `compile` turns a spec into tables or a Rust
//! module, `build` does so from a build script, and `Regex` matches single patterns.
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `alloc` | Loading `.lxt` files, growing stream buffers, relexing, explanations |
//! | `std` | `alloc`, and lexing an `io::Read` |
//! | `compiler` (default) | `std`, and everything outside [`runtime`] |
//! | `serde` | `Serialize` and `Deserialize` for tokens and kinds, generated ones too |
#![cfg_attr(not(feature = "std"), no_std)]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod runtime;

#[cfg(feature = "compiler")]
mod analysis;
#[cfg(feature = "compiler")]
pub mod build;
#[cfg(feature = "compiler")]
mod compile;
#[cfg(feature = "compiler")]
mod components;
#[cfg(feature = "compiler")]
mod dfa;
#[cfg(feature = "compiler")]
mod diagnostic;
#[cfg(feature = "compiler")]
mod emit;
#[cfg(feature = "compiler")]
mod encoding;
#[cfg(feature = "compiler")]
mod limits;
#[cfg(feature = "compiler")]
mod output;
#[cfg(feature = "compiler")]
mod recursion;
#[cfg(feature = "compiler")]
pub mod regex;
#[cfg(feature = "compiler")]
pub mod report;
#[cfg(feature = "compiler")]
mod spec;
#[cfg(feature = "compiler")]
mod syntax;
#[cfg(feature = "compiler")]
mod term;

#[cfg(feature = "compiler")]
pub use {
    analysis::{Comparison, Inquiry},
    codespan_reporting,
    compile::{Compiled, Stats, compile, compile_with},
    diagnostic::{Code, Diagnostic, Diagnostics, Label, Severity},
    emit::{Backend, GraphFormat, GraphOptions, UnknownName},
    encoding::decode_utf16,
    limits::Limits,
    output::write_whole,
    regex::{Regex, group_finder::GroupFinder, token_groups::TokenGroups},
    spec::{RuleBuilder, SpecBuilder},
};

/// For this project's tests. Not covered by the compatibility promise.
#[cfg(all(feature = "compiler", feature = "internals"))]
#[doc(hidden)]
pub mod internals {
    pub use crate::runtime::tables::format::reseal;
    pub use crate::runtime::text::meter::bytes_read_by;
}
