//! What a caller's loop needs for a plain token. It is inlined there, but not in a debug build, where
//! each call would add its own room to the caller's frame.

use super::slow::Step;
use super::{Engine, Machine};
use crate::runtime::cursor::item::{Item, LexError, Token};
use crate::runtime::cursor::{Event, Match};
use crate::runtime::engine::grammar::{Grammar, Scanned};
use crate::runtime::engine::scanner::Taken;
use crate::runtime::tables::Tables;
use crate::runtime::tables::ids::ActionId;
use crate::runtime::text::input::Input;

impl Machine {
    /// The next item, or `None` at the end of the input seen so far.
    ///
    /// All paths meet before anything is stored, which lets the compiler keep the position and the
    /// cache's index in registers across the caller's loop.
    #[inline(always)]
    pub fn next<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Item<G::Kind>> {
        let (token, index) = 'token: {
            let index = self.cache.index;
            let mut known = None;
            if let Some(token) = self.peek_cache(grammar) {
                break 'token (token, index + 1);
            }
            match self.scan_directly(grammar, input) {
                Some(Scanned::Token(kind, start, end)) => {
                    break 'token (Token { kind, start, end }, index);
                }
                Some(Scanned::Action(action, start, end)) => {
                    self.cursor.pass_token(start);
                    known = Some(Match { action: ActionId(action), end });
                }
                Some(Scanned::Defer(start, reached)) => {
                    self.cursor.pass_token(start);
                    self.scanner.count_steps(reached - start);
                }
                None => {}
            }
            rarely();
            let Input { bytes, complete } = input;
            let mut error = None;
            let Step { kind, start } = match known {
                Some(found) => {
                    self.next_after(grammar.tables(), bytes, complete, found, &mut error)
                }
                None if self.has_no_more(grammar.tables(), bytes) => Step::NO_TOKEN,
                None => self.next_slowly(grammar.tables(), bytes, complete, &mut error),
            };
            let Some(kind) = grammar.kind_at(kind) else {
                // A closure would take the input's address, and so have it stored for each token.
                if error.is_none() {
                    error = self.finish(grammar.tables(), Input { bytes, complete });
                }
                return error.map(Err);
            };
            (Token { kind, start, end: self.cursor.pos() }, self.cache.index)
        };
        self.cursor.pass_token(token.end);
        self.cache.index = index;
        Some(Ok(token))
    }

    /// Moves past the next match, skipped or held ones too, or past an unmatched character. After
    /// the last comes [`Self::finish`].
    #[inline(always)]
    pub fn next_match(&mut self, tables: &Tables, input: Input<'_>) -> Option<Taken> {
        if let Some(entry) = self.cache.peek() {
            self.cache.index += 1;
            self.cursor.pass_token(entry.end);
            let event = Event::of_plain(tables, ActionId(entry.kind as u16), entry.start);
            return Some(Taken { event, reach: entry.end + tables.backtrack_limit });
        }
        self.next_match_slowly(tables, input)
    }

    /// The next item without moving past it.
    #[inline]
    pub fn peek<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Item<G::Kind>> {
        if let Some(token) = self.peek_cache(grammar) {
            return Some(Ok(token));
        }
        match self.scan_directly(grammar, input) {
            Some(Scanned::Token(kind, start, end)) => Some(Ok(Token { kind, start, end })),
            _ => self.peek_slowly(grammar, input),
        }
    }

    /// Moves past the entries that are ready, and returns them with their actions' numbers as kinds.
    #[inline]
    pub fn take_ready(&mut self) -> impl ExactSizeIterator<Item = Token<usize>> + Clone {
        let first =
            if let Engine::Cached = self.engine { self.cache.index } else { self.cache.len };
        if let Some(last) =
            self.cache.get(self.cache.len.wrapping_sub(1)).filter(|_| first < self.cache.len)
        {
            self.cursor.pass_token(last.end);
            self.cache.index = self.cache.len;
        }
        self.cache.entries_from(first)
    }

    /// The error at the end of the input, if that has come and there is one.
    #[inline(always)]
    pub fn finish(&mut self, tables: &Tables, input: Input<'_>) -> Option<LexError> {
        let mut error = self.cursor.finish(input)?;
        if self.cursor.can_recover_opener() {
            error.cause = self.recover_opener(tables, input.bytes);
        }
        Some(error)
    }

    #[inline(always)]
    fn peek_cache<G: Grammar>(&self, grammar: &G) -> Option<Token<G::Kind>> {
        let Token { kind, start, end } = self.cache.peek()?;
        let kind = grammar.kind_at(kind)?;
        Some(Token { kind, start, end })
    }

    #[inline(always)]
    fn scan_directly<G: Grammar>(&self, grammar: &G, input: Input<'_>) -> Option<Scanned<G::Kind>> {
        let Engine::Direct { until } = self.engine else { return None };
        let window = &input.bytes[..until.min(input.bytes.len())];
        if !G::HAS_DIRECT_CODE || self.cursor.pos() >= window.len() {
            return None;
        }
        let is_whole = input.complete && window.len() == input.bytes.len();
        Some(grammar.scan(window, is_whole, self.cursor.pos(), self.cursor.mode()))
    }

    #[inline(never)]
    fn peek_slowly<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Item<G::Kind>> {
        let snapshot = self.cursor.snapshot();
        let item = self.next(grammar, input);
        self.restore(grammar.tables(), input, &snapshot);
        item
    }
}

/// Marks a path as rare in its caller, without having what it calls compiled for size.
#[cold]
#[inline]
fn rarely() {}
