//! Output: a Rust [`module`], with its [`kind`], [`typed`] tokens, [`groups`], direct [`code`] and
//! [`data`].

mod actions;
mod code;
mod data;
mod groups;
mod kind;
mod logos;
mod module;
mod names;
mod origin;
mod pack;
mod typed;

pub use self::module::Backend;
pub(crate) use self::module::module;
pub use self::origin::Origin;
