//! A user's crates and repository, as `init` and `migrate` find and change them.

pub mod build_script;
pub mod changes;
pub mod core_source;
pub mod edits;
pub mod findings;
pub mod fit;
pub mod git;
pub mod lock_file;
pub mod packages;
pub mod text_file;
pub mod trial;
