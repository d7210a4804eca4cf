//! Packages and their manifests.

pub mod checks;
mod dependents;
mod entry;
mod features;
pub mod leftovers;
pub mod manifest;
pub mod member;
pub mod script;
pub mod workspace;
