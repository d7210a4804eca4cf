//! The engines. Each answers "which match starts here?", and [`machine`] puts one in charge.

pub(crate) mod closer_search;
pub(crate) mod echo;
pub(crate) mod found;
pub(crate) mod grammar;
pub(crate) mod guard;
#[cfg(feature = "alloc")]
pub(crate) mod lanes;
pub(crate) mod machine;
mod other;
mod plain;
pub(crate) mod sentry;
pub(crate) mod simd;
mod table_loop;
pub(crate) mod window;
