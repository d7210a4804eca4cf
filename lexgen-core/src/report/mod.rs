//! Showing an error in its line, as a compiler would.
//!
//! A [`Report`] is drawn from [`Excerpt`]s, which shorten long lines, cannot act on a terminal, and
//! can be taken from a stream as it goes by. For a text that is all in memory there is also
//! [`Explanation::to_codespan`](crate::runtime::Explanation::to_codespan).

mod collage;
mod excerpt;
mod printable;
mod render;

pub use self::excerpt::Excerpt;
pub use self::printable::printable;
pub use self::render::Report;
