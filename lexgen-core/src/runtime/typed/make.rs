//! What a generated module supplies to turn kinds into the user's tokens.

use super::context::Context;
use super::source::Typed;

/// For tokens `T`, errors `E` and state `S`. As associated types, those could not be private.
pub trait Make<'s, T, E, S>: Typed + Sized {
    /// The token, if the kind alone makes it.
    fn plain(kind: Self::Kind) -> Option<T>;

    /// For any other kind. `None` skips the text.
    fn make(kind: Self::Kind, cx: &mut Context<'s, Self, S>) -> Result<Option<T>, E>;

    /// Whether `make` runs a callback, which may change the lexer and the state.
    fn has_callback(kind: Self::Kind) -> bool;
}
