//! A lexer generator built on regular-expression derivatives.
//!
//! [`runtime`] runs lexers, and [`compat`] gives them the API of logos. These two are all that is left
//! under `default-features = false`: `no_std`, with no dependencies. The rest is the compiler.
//! `compile` turns a spec into tables or a Rust module, `build` does so from a build script, and
//! `Regex` matches single patterns.
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `alloc` | Loading `.lxt` files, growing stream buffers, relexing, explanations |
//! | `std` | `alloc`, and lexing an `io::Read` |
//! | `build` | `std`, and what a build script needs: `build`, `compile` and `SpecBuilder` |
//! | `compiler` (default) | `build`, and all the rest: `Regex`, comparing, inquiries, graphs, reports |
//! | `serde` | `Serialize` and `Deserialize` for tokens and kinds, generated ones too |
#![cfg_attr(not(feature = "std"), no_std)]
#![warn(missing_docs)]
#![cfg_attr(
    all(feature = "build", not(feature = "compiler")),
    allow(dead_code, reason = "shared code has methods that only the whole compiler calls")
)]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod compat;
pub mod runtime;

#[cfg(feature = "build")]
mod analysis;
#[cfg(feature = "build")]
pub mod build;
#[cfg(feature = "build")]
mod compile;
#[cfg(feature = "build")]
mod components;
#[cfg(feature = "build")]
mod dfa;
#[cfg(feature = "build")]
mod diagnostic;
#[cfg(feature = "build")]
mod emit;
#[cfg(feature = "build")]
mod encoding;
#[cfg(feature = "build")]
mod limits;
#[cfg(feature = "build")]
mod output;
#[cfg(feature = "build")]
mod recursion;
#[cfg(feature = "compiler")]
pub mod regex;
#[cfg(feature = "compiler")]
pub mod report;
#[cfg(all(feature = "alloc", not(feature = "compiler")))]
mod report;
#[cfg(feature = "build")]
mod spec;
#[cfg(feature = "build")]
mod syntax;
#[cfg(feature = "build")]
mod term;
#[cfg(feature = "compiler")]
#[doc(hidden)]
#[allow(missing_docs)]
pub mod trace;

#[cfg(feature = "compiler")]
pub use {
    analysis::{diff::Comparison, notes::Inquiry},
    codespan_reporting,
    emit::graph::{GraphFormat, GraphOptions, UnknownName},
    encoding::decode_utf16,
    regex::{Regex, group_finder::GroupFinder, token_groups::TokenGroups},
};
#[cfg(feature = "build")]
pub use {
    compile::{Compiled, Stats, compile, compile_file, compile_file_with, compile_with},
    diagnostic::{Code, Diagnostic, Diagnostics, Label, Severity, SourceFile},
    emit::Backend,
    limits::Limits,
    output::write_whole,
    spec::{RuleBuilder, SpecBuilder},
};

#[cfg(all(feature = "compiler", feature = "internals"))]
#[doc(hidden)]
pub mod internals;
