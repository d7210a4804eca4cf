//! The groups of each token of one input, from the rule that matched it.

use std::task::Poll;

use super::Captures;
use super::lookahead::View;
use super::token_groups::TokenGroups;
use crate::automaton::input::Input;
use crate::runtime::cursor::Cursor;
use crate::runtime::{Grammar, Lexer, Stream, Token};

/// Finds the groups in the tokens of one input, from [`TokenGroups::finder`]. It remembers what
/// lookahead has read, so asking about every token takes linear time. Make a new one for each input.
#[derive(Debug)]
pub struct GroupFinder<'g> {
    groups: &'g mut TokenGroups,
}

impl TokenGroups {
    /// A finder for one input.
    pub fn finder(&mut self) -> GroupFinder<'_> {
        (0..self.kinds.len()).for_each(|kind| self.forget(kind));
        GroupFinder { groups: self }
    }
}

impl GroupFinder<'_> {
    /// The groups of the token that `lexer` has just given.
    ///
    /// `None` if its kind has no named groups, it was joined by `more` or resized, or the lexer has
    /// moved on.
    pub fn in_lexer<G: Grammar>(
        &mut self,
        lexer: &Lexer<'_, G>,
        token: &Token<G::Kind>,
    ) -> Option<Captures> {
        let (grammar, cursor) = lexer.parts();
        let view = View { input: Input::whole(lexer.input()), base: 0 };
        match self.find(grammar, cursor, view, token) {
            Poll::Ready(captures) => captures,
            Poll::Pending => None,
        }
    }

    /// As [`in_lexer`](Self::in_lexer), for a stream.
    ///
    /// `Pending` if the groups turn on text that has not arrived. Then give the stream more input,
    /// take no item, and ask again; it keeps the token's text meanwhile.
    pub fn in_stream<G: Grammar>(
        &mut self,
        stream: &mut Stream<'_, G>,
        token: &Token<G::Kind>,
    ) -> Poll<Option<Captures>> {
        let (grammar, cursor, input) = stream.parts();
        let answer = self.find(grammar, cursor, View { input, base: stream.held().start }, token);
        stream.pin(answer.is_pending().then_some(token.start));
        answer
    }

    /// `view` is the text that the cursor counts in.
    fn find<G: Grammar>(
        &mut self,
        grammar: &G,
        cursor: &Cursor,
        view: View<'_>,
        token: &Token<G::Kind>,
    ) -> Poll<Option<Captures>> {
        let provenance = cursor.provenance();
        let is_current = token.end == view.base.wrapping_add(cursor.pos());
        let mut kinds = self.groups.kinds.values();
        let kind = kinds.position(|kind| grammar.kind_at(kind.index) == Some(token.kind));
        let Some(kind) = kind.filter(|_| is_current && provenance.is_one_match) else {
            return Poll::Ready(None);
        };
        let input = Input { bytes: &view.input.bytes[cursor.origin()..], ..view.input };
        let view = View { input, base: view.base.wrapping_add(cursor.origin()) };
        self.groups.captures(kind, Some(provenance.mode), view, token.span())
    }
}
