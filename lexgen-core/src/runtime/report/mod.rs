//! Showing an error in its line, with no colours.

pub(crate) mod excerpt;
mod plain;
pub(crate) mod printable;
pub(crate) mod reporter;
