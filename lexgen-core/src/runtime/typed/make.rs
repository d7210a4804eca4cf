//! What a generated module supplies to turn kinds into the user's tokens.

use super::context::Context;
use super::source::Typed;
#[cfg(feature = "alloc")]
use super::source::Way;
#[cfg(feature = "alloc")]
use crate::runtime::engine::lanes::Reserved;

/// For tokens `T`, errors `E` and state `S`. As associated types, those could not be private.
pub trait Make<'s, T, E, S>: Typed + Sized {
    /// The token, if the kind alone makes it.
    fn plain(kind: Self::Kind) -> Option<T>;

    /// For any other kind. `None` skips the text.
    fn make(kind: Self::Kind, cx: &mut Context<'s, Self, S>) -> Result<Option<T>, E>;
}

/// Likewise for a document, which stores only the `U` that a function `F` takes from each token. That lets it
/// outlive the text that tokens borrow.
#[cfg(feature = "alloc")]
pub trait MakeKept<F, U, E, S>: Typed + Sized {
    /// As [`Make::plain`].
    fn plain_kept(keep: &F, kind: Self::Kind) -> Option<U>;

    /// As [`Make::make`].
    fn make_kept(keep: &F, kind: Self::Kind, cx: &mut Context<'_, Self, S>)
    -> Result<Option<U>, E>;
}

/// The kinds of `G` that have a callback. It may steer the lexer, so lanes must not pass them.
#[cfg(feature = "alloc")]
pub struct Callbacks<G>(G);

#[cfg(feature = "alloc")]
impl<G: Typed> Reserved for Callbacks<G> {
    const IS_EMPTY: bool = !G::HAS_CALLBACKS;

    #[inline(always)]
    fn has(kind: usize) -> bool {
        G::way(kind) == Way::Callback
    }
}
