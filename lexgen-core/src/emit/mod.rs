//! Output: a Rust [`module`] with its [`data`] and direct [`code`], or a [`graph`].

mod code;
mod data;
mod graph;
mod module;
mod names;

pub(crate) use self::graph::graph;
pub use self::graph::{GraphFormat, GraphOptions, UnknownName};
pub use self::module::Backend;
pub(crate) use self::module::module;
