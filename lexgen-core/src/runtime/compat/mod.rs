//! The API of the logos crate, on lexgen's engine. It is `no_std`.
//!
//! It is for programs that were written for logos 0.13 to 0.16: with `logos::` changed to
//! `lexgen_core::compat::`, they compile as they are. `lexgen-cli migrate` makes that change, and
//! moves the patterns of each enum into a spec.
//!
//! There is no derive. An enum gets its [`Logos`] from the module of a spec that has
//! `rust: (api: Logos)`, and its callbacks are listed in [`lex_with!`].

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
