//! What `lex_with!` and generated modules call. Not for use by hand.

use core::str::FromStr;

pub use super::lexer::Read;
use super::lexer::{Lexer, Logos};
pub use super::returned::{Converting, ErrorRule, Exact, Outcome, Returned, ReturnedBySkip};
use crate::runtime::engine::grammar::Grammar;

/// `Token::Name`, which is a function if it has a field and else a token. `Shape` only tells the two
/// implementations apart.
pub trait Variant<Value, Token, Shape> {
    fn carrying(self, value: Value) -> Token;
}

pub struct WithField;
pub struct WithoutField;

impl<Value, Token, F: FnOnce(Value) -> Token> Variant<Value, Token, WithField> for F {
    #[inline(always)]
    fn carrying(self, value: Value) -> Token {
        self(value)
    }
}

impl<Token> Variant<(), Token, WithoutField> for Token {
    #[inline(always)]
    fn carrying(self, (): ()) -> Token {
        self
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read<'s, Token: Logos<'s>, G: Grammar>(
    lexer: &mut Lexer<'s, Token>,
    grammar: &G,
) -> Read<G::Kind> {
    lexer.read(grammar)
}

/// The variant comes before the callback, so that rustc knows its value's type inside that.
#[inline(always)]
pub fn make_token<'s, Token: Logos<'s>, Rule, Value, Shape, R: Returned<'s, Value, Token, Rule>>(
    lexer: &mut Lexer<'s, Token>,
    _: Rule,
    variant: impl Variant<Value, Token, Shape>,
    callback: impl FnOnce(&mut Lexer<'s, Token>) -> R,
) -> Outcome<Token, Token::Error> {
    callback(lexer).outcome(|value| variant.carrying(value))
}

#[inline(always)]
pub fn run_skip<'s, Token: Logos<'s>, R: ReturnedBySkip<'s, Token>>(
    lexer: &mut Lexer<'s, Token>,
    callback: impl FnOnce(&mut Lexer<'s, Token>) -> R,
) -> Outcome<Token, Token::Error> {
    callback(lexer).outcome()
}

#[inline(always)]
pub fn make_error<'s, Token: Logos<'s>, Rule: ErrorRule<E, Token::Error>, E>(
    lexer: &mut Lexer<'s, Token>,
    _: Rule,
    callback: impl FnOnce(&mut Lexer<'s, Token>) -> E,
) -> Token::Error {
    Rule::convert(callback(lexer))
}

/// The callback for `Parse`.
#[inline]
pub fn parse<'s, Token: Logos<'s>, Value: FromStr>(lexer: &Lexer<'s, Token>) -> Option<Value>
where
    Token::Source: crate::runtime::typed::source::Source,
{
    use crate::runtime::typed::source::Source;
    lexer.source().part(lexer.span())?.to_str()?.parse().ok()
}
