//! Reads Rust source as token trees, so that it may be of any edition.

pub mod attribute;
pub mod condition;
pub mod tokens;
pub mod walk;
