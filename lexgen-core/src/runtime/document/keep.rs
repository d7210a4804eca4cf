//! What a document keeps of each token. A plain kind is the simplest own token: its kind alone tells all.

use core::{convert::Infallible, marker::PhantomData};

use crate::runtime::cursor::item::LexError;
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::engine::lanes::Reserved;
use crate::runtime::typed::context::Context;
use crate::runtime::typed::make::{Callbacks, MakeKept};
use crate::runtime::typed::source::{Source, Way};

/// Marks a document of plain kinds.
#[derive(Clone, Copy, Debug)]
pub struct Kinds;

/// Marks a document of your own tokens, from a module's `document`. It keeps the `U` that a function `F` takes
/// from each, and has errors `E` and a state `S`.
#[derive(Clone, Debug)]
pub struct Own<F, U, E, S>(pub(super) F, pub(super) PhantomData<(U, E, S)>);

/// What a document has to store. It cannot be named outside the crate.
pub trait Stock {
    /// For a token that its kind alone does not make.
    type Made: Clone + PartialEq;
    type Error: From<LexError> + 'static;
    type State: Clone + PartialEq;
}

/// How it comes by that. It cannot be named outside the crate.
pub trait Keep<G: Grammar>: Stock {
    type Text: Source + ?Sized;
    /// What a token has as its `kind`.
    type Value;
    /// The kinds that have one.
    type Callbacks: Reserved;

    /// For the kind with this number.
    fn way(kind: usize) -> Way;
    fn plain(&self, kind: G::Kind) -> Option<Self::Value>;
    fn value(made: &Self::Made) -> Self::Value;
    /// `None` skips the text.
    fn make(
        &self,
        kind: G::Kind,
        cx: &mut Context<'_, G, Self::State, Self::Text>,
    ) -> Result<Option<Self::Made>, Self::Error>;
}

pub(super) type ContextOf<'t, G, K> = Context<'t, G, <K as Stock>::State, <K as Keep<G>>::Text>;

impl Stock for Kinds {
    type Made = Infallible;
    type Error = LexError;
    type State = ();
}

impl Reserved for Kinds {
    const IS_EMPTY: bool = true;

    fn has(_: usize) -> bool {
        false
    }
}

impl<G: Grammar> Keep<G> for Kinds {
    type Text = [u8];
    type Value = G::Kind;
    type Callbacks = Self;

    #[inline(always)]
    fn way(_: usize) -> Way {
        Way::Plain
    }

    #[inline]
    fn plain(&self, kind: G::Kind) -> Option<G::Kind> {
        Some(kind)
    }

    fn value(made: &Infallible) -> G::Kind {
        match *made {}
    }

    fn make(
        &self,
        _: G::Kind,
        _: &mut Context<'_, G, (), [u8]>,
    ) -> Result<Option<Infallible>, LexError> {
        Ok(None)
    }
}

impl<F, U, E, S> Stock for Own<F, U, E, S>
where
    U: Clone + PartialEq,
    E: From<LexError> + 'static,
    S: Clone + PartialEq,
{
    type Made = U;
    type Error = E;
    type State = S;
}

impl<G: MakeKept<F, U, E, S>, F, U, E, S> Keep<G> for Own<F, U, E, S>
where
    U: Clone + PartialEq,
    E: From<LexError> + 'static,
    S: Clone + PartialEq,
{
    type Text = G::Text;
    type Value = U;
    type Callbacks = Callbacks<G>;

    #[inline(always)]
    fn way(kind: usize) -> Way {
        G::way(kind)
    }

    #[inline]
    fn plain(&self, kind: G::Kind) -> Option<U> {
        G::plain_kept(&self.0, kind)
    }

    #[inline]
    fn value(made: &U) -> U {
        made.clone()
    }

    #[inline]
    fn make(&self, kind: G::Kind, cx: &mut Context<'_, G, S>) -> Result<Option<U>, E> {
        G::make_kept(&self.0, kind, cx)
    }
}
