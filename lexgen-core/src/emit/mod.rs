//! Output: a Rust [`module`] with its [`data`] and direct [`code`], or a [`graph`].

mod code;
mod data;
#[cfg(feature = "compiler")]
pub(crate) mod graph;
mod module;
mod names;

pub use self::module::Backend;
pub(crate) use self::module::module;
