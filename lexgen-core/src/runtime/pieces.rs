//! Lexing that keeps skipped text.

use core::iter::FusedIterator;

use crate::runtime::cursor::{Event, Place};
use crate::runtime::engine::scanner::Scanner;
use crate::runtime::text::input::Input;
use crate::runtime::{Grammar, Item, Token};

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
    pub(super) place: Place,
    scanner: Scanner,
    /// The offset of the furthest character that any item so far depends on.
    pub(super) reach: usize,
}

impl<'s, G> WithSkipped<'s, G> {
    pub(super) fn new(grammar: G, bytes: &'s [u8], place: Place) -> Self {
        Self { grammar, bytes, place, scanner: Scanner::new(), reach: 0 }
    }
}

impl<G: Grammar> Iterator for WithSkipped<'_, G> {
    type Item = Item<Piece<G::Kind>>;

    fn next(&mut self) -> Option<Self::Item> {
        let (tables, input) = (self.grammar.tables(), Input::whole(self.bytes));
        let kind_at = |kind: u16| self.grammar.kind_at(kind.into());
        while self.place.pos < self.bytes.len() {
            let start = tables.start(self.place.entry(tables, input));
            let scan = self.scanner.scan(tables, input, start, self.place.pos).ok()?;
            self.reach = self.reach.max(scan.reach);
            let (kind, start) = match self.place.advance(tables, input, scan.found) {
                Event::Token { kind, start } => (Piece::Token(kind_at(kind)?), start),
                Event::Skipped { kind, start } => (Piece::Skipped(kind.and_then(kind_at)), start),
                Event::Error(error) => return Some(Err(error)),
                Event::Held => continue,
            };
            return Some(Ok(Token { kind, start, end: self.place.pos }));
        }
        self.reach = self.bytes.len();
        self.place.finish().map(Err)
    }
}

impl<G: Grammar> FusedIterator for WithSkipped<'_, G> {}
