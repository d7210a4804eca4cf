//! Lexing that keeps skipped text.

use core::iter::FusedIterator;

use super::cursor::control::{ControlError, Request};
use super::cursor::item::Item;
use super::engine::found::Label;
use super::engine::grammar::Grammar;
use super::engine::machine::Machine;
use super::steer::{Steer, Steerable, steering_methods};
#[cfg(feature = "alloc")]
use super::token_list::{InputTooLong, TokenList};
use crate::automaton::backport::select;
use crate::automaton::ids::ModeId;
use crate::automaton::input::Input;
use crate::automaton::plan::effect::Fate;

/// The kind of a stretch of input when skipped text is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Piece<K> {
    /// An ordinary token.
    Token(K),
    /// One match of a `skip` rule, with its kind if the rule has a name; or a byte-order mark.
    Skipped(Option<K>),
}

impl<K: Copy> Label<K> for Piece<K> {
    const KEEPS_SKIPPED: bool = true;

    #[inline(always)]
    fn token(kind: K) -> Self {
        Self::Token(kind)
    }

    #[inline(always)]
    fn skipped(kind: Option<K>) -> Option<Self> {
        Some(Self::Skipped(kind))
    }

    #[inline(always)]
    fn of(fate: Fate, kind: K) -> Self {
        let skipped = Self::Skipped(select(fate == Fate::SkippedKind, Some(kind), None));
        select(fate == Fate::Token, Self::Token(kind), skipped)
    }
}

/// Items that cover the input exactly, from [`Lexer::with_skipped`](crate::runtime::Lexer::with_skipped).
#[derive(Clone)]
pub struct WithSkipped<'s, G> {
    grammar: G,
    input: Input<'s>,
    machine: Machine,
}

impl<'s, G: Grammar> WithSkipped<'s, G> {
    #[inline]
    pub(super) fn new(grammar: G, input: Input<'s>, mut machine: Machine) -> Self {
        machine.keep_skipped();
        Self { grammar, input, machine }
    }

    steering_methods!();

    /// Lexes the rest of the input into `list`, in place of what that held.
    ///
    /// # Errors
    /// If the input has 4 GiB or more. The list is left as it was.
    #[cfg(feature = "alloc")]
    pub fn collect_into(
        mut self,
        list: &mut TokenList<Piece<G::Kind>>,
    ) -> Result<(), InputTooLong> {
        list.fill(&self.grammar, self.input, &mut self.machine)
    }

    #[cfg(feature = "compiler")]
    pub(crate) fn into_parts(self) -> (&'s [u8], Machine) {
        (self.input.bytes, self.machine)
    }
}

impl<G: Grammar> Steerable for WithSkipped<'_, G> {
    fn current_mode(&self) -> ModeId {
        self.machine.cursor().mode()
    }

    fn pushed_modes(&self) -> usize {
        self.machine.cursor().depth()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn carry_out(&mut self, request: Request) -> Result<(), ControlError> {
        self.machine.carry_out(self.grammar.tables(), self.input, request)
    }
}

impl<G: Grammar> Iterator for WithSkipped<'_, G> {
    type Item = Item<Piece<G::Kind>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        self.machine.next(&self.grammar, &self.input)
    }

    fn count(mut self) -> usize {
        self.machine.count::<G, Piece<G::Kind>>(&self.grammar, self.input, false).0
    }
}

impl<G: Grammar> FusedIterator for WithSkipped<'_, G> {}
