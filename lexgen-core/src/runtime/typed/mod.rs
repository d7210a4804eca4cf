//! Yielding the user's own tokens, as a spec's `rust` section describes them.

#[cfg(feature = "alloc")]
mod collect;
pub(crate) mod context;
pub(crate) mod looks;
pub(crate) mod make;
#[allow(missing_docs, reason = "only its macro uses it")]
pub mod parse;
pub(crate) mod plain;
mod readable;
pub(crate) mod source;
pub(crate) mod spanned;
pub(crate) mod start;
pub(crate) mod tokens;
mod with_skipped;
