//! Lexing that keeps skipped text.

use core::iter::FusedIterator;

use super::cursor::control::{ControlError, Request};
use super::cursor::item::{Item, Token};
use super::cursor::{Cursor, Event};
use super::engine::grammar::Grammar;
use super::engine::scanner::Scanner;
use super::steer::{Obey, Steer, steering_methods};
use super::tables::ids::ModeId;
use super::text::input::Input;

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
/// It runs on the plain loop.
#[derive(Clone)]
pub struct WithSkipped<'s, G> {
    grammar: G,
    bytes: &'s [u8],
    cursor: Cursor,
    scanner: Scanner,
}

impl<'s, G: Grammar> WithSkipped<'s, G> {
    pub(super) fn new(grammar: G, bytes: &'s [u8], cursor: Cursor) -> Self {
        Self { grammar, bytes, cursor, scanner: Scanner::new() }
    }

    steering_methods!();
}

impl<G: Grammar> Obey for WithSkipped<'_, G> {
    fn current_mode(&self) -> ModeId {
        self.cursor.mode()
    }

    fn pushed_modes(&self) -> usize {
        self.cursor.modes().depth()
    }

    fn obey(&mut self, request: Request) -> Result<(), ControlError> {
        self.cursor.obey(self.grammar.tables(), Input::whole(self.bytes), request)
    }
}

impl<G: Grammar> Iterator for WithSkipped<'_, G> {
    type Item = Item<Piece<G::Kind>>;

    fn next(&mut self) -> Option<Self::Item> {
        let input = Input::whole(self.bytes);
        let kind_at = |kind: u16| self.grammar.kind_at(kind.into());
        while let Ok(taken) = self.scanner.take(self.grammar.tables(), input, &mut self.cursor) {
            let (kind, start) = match taken.event {
                Event::Token { kind, start } => (Piece::Token(kind_at(kind)?), start),
                Event::Skipped { kind, start } => (Piece::Skipped(kind.and_then(kind_at)), start),
                Event::Error(error) => return Some(Err(error)),
                Event::Held => continue,
            };
            return Some(Ok(Token { kind, start, end: self.cursor.pos() }));
        }
        self.cursor.finish(input).map(Err)
    }
}

impl<G: Grammar> FusedIterator for WithSkipped<'_, G> {}
