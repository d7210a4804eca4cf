//! What a generated module supplies to turn kinds into the user's tokens.

use super::context::Context;
use super::source::Typed;

/// How a kind becomes a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recipe {
    /// From the kind alone.
    Plain,
    /// From its text, with no other effect.
    Value,
    /// By a callback, which may change the lexer and the state.
    Call,
}

/// For tokens `T`, errors `E` and state `S`. As associated types, those could not be private.
pub trait Make<'s, T, E, S>: Typed + Sized {
    /// Modules look this up in a table, so that the optimiser keeps the two matches below apart.
    /// The first then needs no branch.
    fn recipe(kind: Self::Kind) -> Recipe;

    /// For a kind whose recipe is `Plain`.
    fn plain(kind: Self::Kind) -> T;

    /// For any other kind. `None` skips the text.
    fn make(kind: Self::Kind, cx: &mut Context<'s, Self, S>) -> Result<Option<T>, E>;
}
