//! A JSON parser: lexgen makes the tokens, and winnow parses them. Give it documents as arguments.

use winnow::combinator::{alt, cut_err, delimited, separated, separated_pair};
use winnow::prelude::*;
use winnow::stream::TokenSlice;
use winnow::token::any;

use crate::json::Kind;

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

#[derive(Clone, Debug)]
#[expect(dead_code, reason = "the example only prints it")]
enum Value<'s> {
    Null,
    Bool(bool),
    Number(f64),
    /// With its escapes as written.
    String(&'s str),
    Array(Vec<Value<'s>>),
    Object(Vec<(&'s str, Value<'s>)>),
}

type Tokens<'t, 's> = TokenSlice<'t, (Kind, &'s str)>;

/// Takes a token of this kind, and gives its text.
fn token<'t, 's: 't>(
    kind: Kind,
) -> impl ModalParser<Tokens<'t, 's>, &'s str, winnow::error::ContextError> {
    any.verify_map(move |&(found, text): &(Kind, &'s str)| (found == kind).then_some(text))
}

fn string<'s>(tokens: &mut Tokens<'_, 's>) -> ModalResult<&'s str> {
    token(Kind::String).map(|text| &text[1..text.len() - 1]).parse_next(tokens)
}

fn value<'s>(tokens: &mut Tokens<'_, 's>) -> ModalResult<Value<'s>> {
    let items = separated(0.., value, token(Kind::Comma));
    let members = separated(
        0..,
        separated_pair(string, token(Kind::Colon), cut_err(value)),
        token(Kind::Comma),
    );
    alt((
        token(Kind::Null).value(Value::Null),
        token(Kind::True).value(Value::Bool(true)),
        token(Kind::False).value(Value::Bool(false)),
        token(Kind::Number).try_map(str::parse).map(Value::Number),
        string.map(Value::String),
        delimited(token(Kind::LBracket), items, cut_err(token(Kind::RBracket))).map(Value::Array),
        delimited(token(Kind::LBrace), members, cut_err(token(Kind::RBrace))).map(Value::Object),
    ))
    .parse_next(tokens)
}

fn parse(text: &str) -> Result<Value<'_>, String> {
    let tokens = json::lex(text).map(|item| item.map(|token| (token.kind, token.text(text))));
    let tokens: Vec<_> = tokens
        .collect::<Result<_, _>>()
        .map_err(|error| format!("{error} at byte {}", error.start))?;
    value.parse(TokenSlice::new(&tokens)).map_err(|error| match tokens.get(error.offset()) {
        Some((kind, _)) => format!("unexpected {kind}"),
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
