//! What else terms and automata can answer. No build script needs it.

pub(crate) mod detours;
pub(crate) mod diff;
pub(crate) mod encoding;
pub(crate) mod graph;
#[cfg(feature = "internals")]
pub mod internals;
pub(crate) mod notes;
pub(crate) mod output;
mod questions;
pub mod regex;
pub mod report;
#[allow(missing_docs)]
pub mod trace;
pub(crate) mod yields;
