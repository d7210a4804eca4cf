//! From a spec's text to an automaton and a Rust module: all that a build script needs.
//!
//! [`pipeline`] has the whole of it in one function, which goes through [`spec`], [`syntax`], [`term`],
//! [`dfa`] and [`analysis`]. Then [`emit`] writes the module.

pub(crate) mod analysis;
pub mod build;
pub(crate) mod components;
pub(crate) mod dfa;
pub(crate) mod diagnostic;
pub(crate) mod division;
pub(crate) mod emit;
pub(crate) mod encoding;
pub(crate) mod limits;
pub(crate) mod pipeline;
pub(crate) mod recursion;
pub(crate) mod spec;
pub(crate) mod syntax;
pub(crate) mod term;
