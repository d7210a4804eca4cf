//! A JSON parser: lexgen makes the tokens, and winnow parses them. Give it documents as arguments.

use lexgen_core::runtime::LexError;
use winnow::combinator::{alt, cut_err, delimited, separated, separated_pair};
use winnow::prelude::*;
use winnow::stream::TokenSlice;
use winnow::token::{any, one_of};

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token<'s> {
    LBrace,
    RBrace,
    LBracket,
    RBracket,
    Colon,
    Comma,
    True,
    False,
    Null,
    Number(f64),
    /// Without its quotes, but with its escapes as written.
    String(&'s str),
}

fn string<'s>(cx: &mut json::Context<'s>) -> Result<Option<Token<'s>>, LexError> {
    let text = cx.text();
    Ok(Some(Token::String(&text[1..text.len() - 1])))
}

#[derive(Clone, Debug)]
#[expect(dead_code, reason = "the example only prints it")]
enum Value<'s> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'s str),
    Array(Vec<Value<'s>>),
    Object(Vec<(&'s str, Value<'s>)>),
}

type Tokens<'t, 's> = TokenSlice<'t, Token<'s>>;

fn just<'t, 's: 't>(
    token: Token<'s>,
) -> impl ModalParser<Tokens<'t, 's>, (), winnow::error::ContextError> {
    one_of(move |found: &Token<'s>| *found == token).void()
}

fn key<'s>(tokens: &mut Tokens<'_, 's>) -> ModalResult<&'s str> {
    any.verify_map(|token: &Token<'s>| match *token {
        Token::String(text) => Some(text),
        _ => None,
    })
    .parse_next(tokens)
}

fn scalar<'s>(token: &Token<'s>) -> Option<Value<'s>> {
    match *token {
        Token::Null => Some(Value::Null),
        Token::True => Some(Value::Bool(true)),
        Token::False => Some(Value::Bool(false)),
        Token::Number(number) => Some(Value::Number(number)),
        Token::String(text) => Some(Value::String(text)),
        _ => None,
    }
}

fn value<'s>(tokens: &mut Tokens<'_, 's>) -> ModalResult<Value<'s>> {
    let items = separated(0.., value, just(Token::Comma));
    let member = separated_pair(key, just(Token::Colon), cut_err(value));
    let members = separated(0.., member, just(Token::Comma));
    alt((
        any.verify_map(scalar),
        delimited(just(Token::LBracket), items, cut_err(just(Token::RBracket))).map(Value::Array),
        delimited(just(Token::LBrace), members, cut_err(just(Token::RBrace))).map(Value::Object),
    ))
    .parse_next(tokens)
}

fn parse(text: &str) -> Result<Value<'_>, String> {
    let tokens: Vec<Token<'_>> = json::tokens(text)
        .map(|item| item.map(|token| token.kind))
        .collect::<Result<_, _>>()
        .map_err(|error| format!("{error} at byte {}", error.start))?;
    value.parse(TokenSlice::new(&tokens)).map_err(|error| match tokens.get(error.offset()) {
        Some(token) => format!("unexpected {token:?}"),
        None => "unexpected end".into(),
    })
}

fn main() {
    let mut documents: Vec<String> = std::env::args().skip(1).collect();
    if documents.is_empty() {
        documents =
            [r#"{"a": [1, 2.5e1, null], "b": true}"#, "[1, 2}", "[nul]"].map(String::from).into();
    }
    for text in &documents {
        println!("{:?}", parse(text));
    }
}
