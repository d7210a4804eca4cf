//! The iterator over an enum's tokens.

use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut, Range};

use super::shelf::Shelf;
use super::source::{Source, sealed::Bytes};
use crate::automaton::ids::{ModeId, Then};
use crate::automaton::input::Input;
use crate::automaton::tables::Tables;
use crate::runtime::cursor::control::Request;
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::engine::machine::Machine;

/// An enum of tokens that has a lexer.
///
/// A generated module implements it, or you do with [`lex_with!`](crate::compat::lex_with).
pub trait Logos<'source>: Sized {
    /// The state that callbacks share, as [`Lexer::extras`].
    type Extras;

    /// What is lexed: `str`, or `[u8]` if the spec has `input: Bytes`.
    type Source: Source + ?Sized + 'source;

    /// The error of an item. Text that no rule matches gets its default, unless there is an error
    /// callback.
    type Error: Default + Clone + PartialEq + fmt::Debug + 'source;

    /// Where a lexer starts, unless that is the main mode.
    #[doc(hidden)]
    const LEXGEN_MODE: Option<ModeId> = None;

    #[doc(hidden)]
    fn lexgen_tables() -> &'static Tables;

    /// Reads one item, as [`Lexer::next`] does.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// A lexer over `source`, with the default extras.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer over `source`, with these extras.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}

/// A range of bytes in the source.
pub type Span = Range<usize>;

type Slice<'source, Token> = <<Token as Logos<'source>>::Source as Source>::Slice<'source>;

/// A lazy iterator of `Result<Token, Token::Error>`, and what a callback is given. Lexing goes on
/// after an error.
pub struct Lexer<'source, Token: Logos<'source>> {
    /// The state that callbacks share.
    pub extras: Token::Extras,
    source: &'source Token::Source,
    input: Input<'source>,
    /// Of the item last read. That ends where the machine stands.
    start: usize,
    machine: Machine,
    shelf: Shelf,
}

/// What [`Lexer::spanned`] returns. It derefs to the [`Lexer`].
pub struct SpannedIter<'source, Token: Logos<'source>>(Lexer<'source, Token>);

/// What the engine found, before any callback has run.
#[doc(hidden)]
pub enum Read<Kind> {
    Token(Kind),
    NoMatch,
    End,
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// A lexer over `source`, with the default extras.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Token::Extras::default())
    }

    /// A lexer over `source`, with these extras.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self::over(source, Input::whole(source.source_bytes()), extras)
    }

    /// A lexer over the first part of an input. It ends before any token that more input could
    /// change, with an empty [`span`](Self::span) at the place to go on from.
    #[inline]
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Token::Extras::default())
    }

    /// As [`new_partial`](Self::new_partial), with these extras.
    #[inline]
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self::over(source, Input { bytes: source.source_bytes(), complete: false }, extras)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn over(source: &'source Token::Source, input: Input<'source>, extras: Token::Extras) -> Self {
        let tables = Token::lexgen_tables();
        let mut machine = Machine::new(tables, input, Token::Source::IS_STR);
        if let Some(mode) = Token::LEXGEN_MODE {
            let entered =
                machine.carry_out(tables, input, Request::ChangeMode(Then::Switch(mode.0)));
            assert!(entered.is_ok(), "the `mode` in `lex_with!` is of another spec");
        }
        Self { extras, source, input, start: 0, machine, shelf: Shelf::default() }
    }

    /// The whole source.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// The bytes that the item last read covers, be it a token or an error.
    #[inline]
    pub fn span(&self) -> Span {
        self.start..self.end()
    }

    #[doc(hidden)]
    #[deprecated = "use `span`"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the item last read.
    #[inline]
    pub fn slice(&self) -> Slice<'source, Token> {
        self.text_in(self.span())
    }

    /// The source after the item last read.
    #[inline]
    pub fn remainder(&self) -> Slice<'source, Token> {
        self.text_in(self.end()..self.source.len())
    }

    /// Adds the next `len` bytes to the item last read.
    ///
    /// # Panics
    /// If that passes the end of the source, or ends inside a character of a `str`.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, len: usize) {
        self.move_to(self.end().saturating_add(len));
    }

    /// Yields each item with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter(self)
    }

    /// Goes on from here with the lexer of another enum. The span stays, and the extras are converted.
    #[inline]
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// As [`morph`](Self::morph), with these extras.
    #[inline]
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// As [`morph`](Self::morph), with the default extras.
    #[inline]
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token2::Extras: Default,
    {
        self.morph_with_extras(Token2::Extras::default())
    }

    /// As [`morph`](Self::morph), with the extras that `convert` makes of the old.
    #[inline]
    pub fn morph_map_extras<Token2, F>(mut self, convert: F) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        let span = self.span();
        let mut morphed = Lexer::over(self.source, self.input, convert(self.extras));
        morphed.start = span.start;
        morphed.move_to(span.end);
        if self.machine.has_guard() || !self.shelf.is_empty() {
            morphed.inherit(Token::lexgen_tables(), &mut self.machine, self.shelf);
        }
        morphed
    }

    /// Takes over what the `old` machine, which ran on `old_tables`, and those before it have learnt.
    #[cold]
    fn inherit(&mut self, old_tables: &'static Tables, old: &mut Machine, mut shelf: Shelf) {
        let tables = Token::lexgen_tables();
        let shelved = shelf.take(tables);
        if let Some(guard) = old.take_guard() {
            shelf.put(old_tables, guard);
        }
        if let Some(guard) = shelved.or_else(|| shelf.take(tables)) {
            self.machine.set_guard(tables, self.input, guard);
        }
        self.shelf = shelf;
    }

    /// Bytes read since the last `morph`, repeats included. For tests.
    #[cfg(feature = "internals")]
    pub fn steps(&self) -> usize {
        self.machine.steps()
    }

    /// `grammar` must be the one whose tables `Token` has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read<G: Grammar>(&mut self, grammar: &G) -> Read<G::Kind> {
        let (start, read) = match self.machine.next_or_start(grammar, &self.input) {
            Some(Ok(token)) => (token.start, Read::Token(token.kind)),
            Some(Err(start)) => (start, Read::NoMatch),
            None => (self.end(), Read::End),
        };
        self.start = start;
        read
    }

    #[inline(always)]
    fn end(&self) -> usize {
        self.machine.cursor().pos()
    }

    #[inline(always)]
    fn text_in(&self, span: Span) -> Slice<'source, Token> {
        self.source.slice(span).expect("items start and end at boundaries")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn move_to(&mut self, offset: usize) {
        let moved =
            self.machine.carry_out(Token::lexgen_tables(), self.input, Request::Seek(offset));
        // Users' tests expect logos's words.
        assert!(moved.is_ok(), "Invalid Lexer bump: past the end, or into a character");
    }
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        Token::lex(self)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    #[inline(always)]
    fn clone(&self) -> Self {
        let extras = self.extras.clone();
        self.machine.duplicate_into(
            #[inline(always)]
            |machine| Self { extras, machine, shelf: self.shelf.clone(), ..*self },
        )
    }
}

impl<'source, Token: Logos<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("source", &self.source)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.0.next()?;
        Some((item, self.0.span()))
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for SpannedIter<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
