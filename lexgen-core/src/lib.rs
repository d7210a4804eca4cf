//! A lexer generator. You describe tokens in a spec, and get a fast lexer that takes linear time and
//! explains its errors.
//!
//! This example compiles a spec as it runs, lexes a text, and shows an error:
//!
//! ```
//! let spec = r#"Lexer(
//!     name: "Sums",
//!     called: {"Str": "string"},
//!     rules: [
//!         (regex: r"\s+", skip: true),
//!         (name: "Int", regex: "[0-9]+"),
//!         (name: "Str", regex: "'[^']*'"),
//!         (name: "Plus", literal: "+"),
//!     ],
//! )"#;
//! let tables = lexgen_core::compile(spec)?.into_tables();
//!
//! let text = "1 + 23 '";
//! let reporter = tables.reporter("sum.txt", text);
//! let mut tokens = Vec::new();
//! for item in tables.lex(text) {
//!     match item {
//!         Ok(token) => tokens.push((tables.kind_name(token.kind), token.text(text))),
//!         Err(error) => {
//!             assert_eq!(error.to_string(), "this string is never closed");
//!             eprintln!("{}", reporter.report(&error));
//!         }
//!     }
//! }
//! assert_eq!(tokens, [("Int", "1"), ("Plus", "+"), ("Int", "23")]);
//! # Ok::<(), lexgen_core::Diagnostics>(())
//! ```
//!
//! Most programs compile their spec ahead of time, with `build::generate` in a build script or with
//! `lexgen-cli build`. That gives a Rust module, which is faster and can yield your own enum.
//! `lexgen-cli init` sets a crate up that way.
//!
//! Such a module needs only [`runtime`], or [`compat`] for the API of logos. Those two are all that is
//! left under `default-features = false`: `no_std`, with no dependencies. The manual is in the
//! repository's `docs` folder, and [`corner_cases`] has the finer points of specs.
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `alloc` | Reports of errors, linear time for every spec, `.lxt` files, relexing |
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

#[cfg(target_pointer_width = "16")]
compile_error!("lexgen-core needs a target on which `usize` has 32 bits or more");

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(not(target_pointer_width = "16"))]
mod automaton;
#[cfg(feature = "build")]
mod compiler;
#[cfg(not(target_pointer_width = "16"))]
pub mod runtime;
#[cfg(feature = "compiler")]
mod tools;

#[cfg(not(target_pointer_width = "16"))]
pub mod compat {
    //! The API of the logos crate, on lexgen's engine. It is `no_std`.
    //!
    //! It is for programs that were written for logos 0.13 to 0.16: with `logos::` changed to
    //! `lexgen_core::compat::`, they compile as they are. `lexgen-cli migrate` makes that change, and
    //! moves the patterns of each enum into a spec.
    //!
    //! There is no derive. An enum gets its [`Logos`] from the module of a spec that has
    //! `rust: (api: Logos)`, and its callbacks are listed in [`lex_with!`].

    pub use crate::runtime::compat::*;
}

#[cfg(doc)]
#[doc = include_str!("corner_cases.md")]
pub mod corner_cases {}

#[cfg(feature = "build")]
#[doc(hidden)]
pub use compiler::emit::Origin;
#[cfg(feature = "build")]
pub use compiler::{
    build,
    diagnostic::{Code, Diagnostic, Diagnostics, Label, Severity, SourceFile},
    emit::Backend,
    limits::Limits,
    pipeline::{Compiled, Stats, compile, compile_file, compile_file_with, compile_with},
    spec::{RuleBuilder, SpecBuilder},
};
#[cfg(all(feature = "compiler", feature = "internals"))]
#[doc(hidden)]
pub use tools::internals;
#[cfg(feature = "compiler")]
#[doc(hidden)]
pub use tools::{
    output::{draft_beside, is_draft},
    trace,
    yields::Yield,
};
#[cfg(feature = "compiler")]
pub use {
    codespan_reporting,
    tools::{
        diff::Comparison,
        encoding::decode_utf16,
        graph::{GraphFormat, GraphOptions, UnknownName},
        notes::Inquiry,
        output::write_whole,
        regex::{self, Regex, group_finder::GroupFinder, token_groups::TokenGroups},
        report,
    },
};
