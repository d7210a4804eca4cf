//! What a module's `tokens` returns: the [`Tokens`] if their state has a `Default`, and else a
//! [`NeedsState`].

use core::{fmt, marker::PhantomData};

use super::make::Make;
use super::source::{Given, Typed};
use super::tokens::Tokens;
use crate::runtime::cursor::item::LexError;

/// What a module's `tokens` returns if the state has no `Default`. Call
/// [`with_state`](Self::with_state) on it.
#[must_use]
pub struct NeedsState<'s, G: Typed, T, E, S> {
    grammar: G,
    input: Given<'s, G::Text>,
    yields: PhantomData<fn(S) -> (T, E)>,
}

impl<'s, G: Make<'s, T, E, S>, T, E: From<LexError>, S> NeedsState<'s, G, T, E, S> {
    /// The tokens, starting from this state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with_state(self, state: S) -> Tokens<'s, G, T, E, S> {
        Tokens::new(self.grammar, self.input, state)
    }
}

impl<G: Typed, T, E, S> fmt::Debug for NeedsState<'_, G, T, E, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NeedsState").finish_non_exhaustive()
    }
}

#[doc(hidden)]
pub trait Start<'s, G: Typed, const HAS_DEFAULT: bool> {
    type Started;

    fn start(grammar: G, input: Given<'s, G::Text>) -> Self::Started;
}

impl<'s, G: Make<'s, T, E, S>, T, E: From<LexError>, S: Default> Start<'s, G, true>
    for Tokens<'s, G, T, E, S>
{
    type Started = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start(grammar: G, input: Given<'s, G::Text>) -> Self {
        Self::new(grammar, input, S::default())
    }
}

impl<'s, G: Typed, T, E, S> Start<'s, G, false> for Tokens<'s, G, T, E, S> {
    type Started = NeedsState<'s, G, T, E, S>;

    #[inline]
    fn start(grammar: G, input: Given<'s, G::Text>) -> Self::Started {
        NeedsState { grammar, input, yields: PhantomData }
    }
}

/// Where the bound holds, this constant hides that of [`LacksDefault`].
impl<G: Typed, T, E, S: Default> Tokens<'_, G, T, E, S> {
    #[doc(hidden)]
    pub const STATE_HAS_DEFAULT: bool = true;
}

#[doc(hidden)]
pub trait LacksDefault {
    const STATE_HAS_DEFAULT: bool = false;
}

impl<G: Typed, T, E, S> LacksDefault for Tokens<'_, G, T, E, S> {}
