//! Lexing that keeps skipped text.

use core::iter::FusedIterator;

use super::cursor::Event;
use super::cursor::control::{ControlError, Request};
use super::cursor::item::{Item, Token};
use super::engine::grammar::Grammar;
use super::engine::machine::Machine;
use super::steer::{Steer, Steerable, steering_methods};
#[cfg(feature = "alloc")]
use super::token_list::{InputTooLong, TokenList};
use crate::automaton::ids::ModeId;
use crate::automaton::input::Input;

/// The kind of a stretch of input when skipped text is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Piece<K> {
    /// An ordinary token.
    Token(K),
    /// One match of a `skip` rule, with its kind if the rule has a name; or a byte-order mark.
    Skipped(Option<K>),
}

/// Items that cover the input exactly, from [`Lexer::with_skipped`](crate::runtime::Lexer::with_skipped).
#[derive(Clone)]
pub struct WithSkipped<'s, G> {
    grammar: G,
    bytes: &'s [u8],
    machine: Machine,
}

impl<'s, G: Grammar> WithSkipped<'s, G> {
    #[inline]
    pub(super) fn new(grammar: G, bytes: &'s [u8], mut machine: Machine) -> Self {
        machine.keep_skipped();
        Self { grammar, bytes, machine }
    }

    steering_methods!();

    /// Lexes the rest of the input into `list`, in place of what that held.
    ///
    /// # Errors
    /// If the input has 4 GiB or more. The list is left as it was.
    #[cfg(feature = "alloc")]
    pub fn collect_into(self, list: &mut TokenList<Piece<G::Kind>>) -> Result<(), InputTooLong> {
        list.begin(self.bytes.len())?;
        self.for_each(|item| list.push(item));
        Ok(())
    }

    #[cfg(feature = "compiler")]
    pub(crate) fn into_parts(self) -> (&'s [u8], Machine) {
        (self.bytes, self.machine)
    }
}

/// `None` if the event is no piece.
#[inline(always)]
fn piece<G: Grammar>(grammar: &G, event: &Event) -> Option<Piece<G::Kind>> {
    match *event {
        Event::Token { kind, .. } => grammar.kind_at(kind.into()).map(Piece::Token),
        Event::Skipped { kind, .. } => {
            Some(Piece::Skipped(kind.and_then(|it| grammar.kind_at(it.into()))))
        }
        Event::Held | Event::Error(_) => None,
    }
}

impl<G: Grammar> Steerable for WithSkipped<'_, G> {
    fn current_mode(&self) -> ModeId {
        self.machine.cursor().mode()
    }

    fn pushed_modes(&self) -> usize {
        self.machine.cursor().depth()
    }

    fn carry_out(&mut self, request: Request) -> Result<(), ControlError> {
        self.machine.carry_out(self.grammar.tables(), Input::whole(self.bytes), request)
    }
}

impl<G: Grammar> Iterator for WithSkipped<'_, G> {
    type Item = Item<Piece<G::Kind>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let input = Input::whole(self.bytes);
        while let Some(event) = self.machine.next_match(&self.grammar, input) {
            match event {
                Event::Token { start, .. } | Event::Skipped { start, .. } => {
                    let kind = piece(&self.grammar, &event)?;
                    return Some(Ok(Token { kind, start, end: self.machine.cursor().pos() }));
                }
                Event::Error(error) => return Some(Err(error)),
                Event::Held => {}
            }
        }
        self.machine.finish(&self.grammar, input).map(Err)
    }
}

impl<G: Grammar> FusedIterator for WithSkipped<'_, G> {}
