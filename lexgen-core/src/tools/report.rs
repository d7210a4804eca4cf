//! Showing an error in its line, as a compiler would.
//!
//! For a lexing error in a text that is all in memory, use a module's `reporter` or
//! [`Tables::reporter`](crate::runtime::Tables::reporter). This module is for the rest: colours, messages of
//! your own, and streams. A [`Report`] is drawn from [`Excerpt`]s, which shorten long lines, cannot act on
//! a terminal, and can be taken from a stream as it goes by.

pub use crate::compiler::diagnostic::render::Report;
pub use crate::runtime::report::excerpt::Excerpt;
pub use crate::runtime::report::printable::printable;
