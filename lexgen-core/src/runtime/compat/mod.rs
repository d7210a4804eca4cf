//! The API of the logos crate. Users reach it as [`crate::compat`].

mod callback;
#[doc(hidden)]
#[allow(missing_docs, reason = "only macros use it")]
pub mod generated;
mod lex_with;
mod lexer;
#[allow(missing_docs, reason = "only macros use it")]
mod returned;
mod shelf;
pub mod source;

pub use self::callback::{Filter, FilterResult, Skip, skip};
pub use self::lexer::{Lexer, Logos, Span, SpannedIter};
pub use self::source::Source;
#[doc(inline)]
pub use crate::__lex_with as lex_with;
