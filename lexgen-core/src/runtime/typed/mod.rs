//! Yielding the user's own tokens, as a spec's `rust` section describes them.

pub(crate) mod context;
pub(crate) mod make;
#[allow(missing_docs, reason = "only its macro uses it")]
pub mod parse;
pub(crate) mod plain;
pub(crate) mod source;
pub(crate) mod start;
pub(crate) mod tokens;
