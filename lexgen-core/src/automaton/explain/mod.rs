//! What the automaton can tell a person about an error: what the text is called, and how it could go on.

pub(crate) mod continuation_cache;
mod continuations;
pub(crate) mod everyday;
