//! What the compiler makes and the engines read. It uses no other part of the crate.
//!
//! A [`description`] says what the automaton is, and is what the `.lxt` [`format`] stores. [`layout`]
//! turns it into [`tables`], with the [`runs`] and [`plan`]s that make it fast. A generated module holds
//! tables alone, so the rest needs the `alloc` feature.

pub(crate) mod backport;
pub(crate) mod capture;
pub(crate) mod case;
pub(crate) mod cells;
pub(crate) mod closer;
pub(crate) mod echoes;
pub(crate) mod extras;
pub(crate) mod fingerprint;
pub(crate) mod groups;
pub(crate) mod hint;
pub(crate) mod ids;
pub(crate) mod input;
pub(crate) mod plan;
pub(crate) mod runs;
pub(crate) mod store;
pub(crate) mod tables;
pub(crate) mod trie;
pub(crate) mod unpack;

#[cfg(feature = "alloc")]
pub(crate) mod description;
#[cfg(feature = "alloc")]
pub(crate) mod explain;
#[cfg(feature = "alloc")]
pub(crate) mod format;
#[cfg(feature = "alloc")]
pub(crate) mod lanes;
#[cfg(feature = "alloc")]
mod layout;
#[cfg(feature = "alloc")]
mod walker;
