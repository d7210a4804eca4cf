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

use core::fmt::Debug;

pub use self::callback::{Filter, FilterResult, Skip, skip};
pub use self::lexer::{Lexer, Span, SpannedIter};
pub use self::source::Source;
#[doc(inline)]
pub use crate::__lex_with as lex_with;
use crate::runtime::Tables;

/// An enum of tokens that has a lexer.
///
/// A generated module implements it, or you do with [`lex_with!`].
pub trait Logos<'source>: Sized {
    /// The state that callbacks share, as [`Lexer::extras`].
    type Extras;

    /// What is lexed: `str`, or `[u8]` if the spec has `input: Bytes`.
    type Source: Source + ?Sized + 'source;

    /// The error of an item. Text that no rule matches gets its default, unless there is an error
    /// callback.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    #[doc(hidden)]
    fn lexgen_tables() -> &'static Tables;

    /// Reads one item, as [`Lexer::next`] does.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// A lexer over `source`, with the default extras.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer over `source`, with these extras.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}
