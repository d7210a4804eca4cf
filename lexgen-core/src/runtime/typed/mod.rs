//! Yielding the user's own tokens, as a spec's `rust` section describes them.

pub(crate) mod context;
pub(crate) mod make;
pub(crate) mod plain;
pub(crate) mod source;
pub(crate) mod tokens;
