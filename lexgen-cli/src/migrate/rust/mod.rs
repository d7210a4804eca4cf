//! The Rust files of a crate, and the paths in them.

pub mod allocator;
pub mod examples;
pub mod imports;
mod includes;
pub mod obstacles;
pub mod paths;
pub mod tree;

/// What takes the place of `logos` in a path.
pub const COMPAT: &str = "lexgen_core::compat";
