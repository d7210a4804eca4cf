//! A user's crates and repository, as `init` and `migrate` find and change them.

pub mod changes;
pub mod core_source;
pub mod edits;
pub mod findings;
pub mod git;
pub mod packages;
pub mod text_file;
