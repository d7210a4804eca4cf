//! Reads style declarations: lexgen makes the tokens, and chumsky parses them. A callback takes each
//! size apart by its named groups. Give it styles as arguments.

use chumsky::input::{Stream, ValueInput};
use chumsky::prelude::*;
use lexgen_core::runtime::LexError;

mod style {
    include!(concat!(env!("OUT_DIR"), "/style.rs"));
}

const PIXELS_PER_EM: u32 = 16;

#[derive(Clone, Debug, PartialEq)]
enum Token<'s> {
    Name(&'s str),
    Size {
        pixels: u32,
    },
    Colon,
    Semicolon,
    /// No rule yields this. It lets the parser report a lexing error in its place.
    Invalid(LexError),
}

fn size<'s>(cx: &mut style::Context<'s>) -> Result<Option<Token<'s>>, LexError> {
    let size = style::groups::Size::of(cx.text()).expect("the token is one match");
    let count: u16 = size.count.parse().map_err(|_| cx.error("this size is too large"))?;
    let scale = if size.unit == Some("em") { PIXELS_PER_EM } else { 1 };
    Ok(Some(Token::Size { pixels: u32::from(count) * scale }))
}

/// A property, and its sizes in pixels.
type Declaration<'s> = (&'s str, Vec<u32>);

fn declarations<'s, I: ValueInput<'s, Token = Token<'s>, Span = SimpleSpan>>()
-> impl Parser<'s, I, Vec<Declaration<'s>>, extra::Err<Rich<'s, Token<'s>>>> {
    let name = select! { Token::Name(name) => name };
    let sizes = select! { Token::Size { pixels } => pixels }.repeated().at_least(1).collect();
    let declaration = name.then_ignore(just(Token::Colon)).then(sizes);
    declaration.separated_by(just(Token::Semicolon)).allow_trailing().collect()
}

fn report(text: &str) {
    let tokens = style::tokens(text).map(|item| match item {
        Ok(token) => (token.span().into(), token.kind),
        Err(error) => (error.span().into(), Token::Invalid(error)),
    });
    let end: SimpleSpan = (text.len()..text.len()).into();
    let input = Stream::from_iter(tokens).map(end, |(span, token)| (token, span));
    let (output, errors) = declarations().parse(input).into_output_errors();
    if let Some(declarations) = output {
        println!("{declarations:?}");
    }
    for error in errors {
        match error.found() {
            Some(Token::Invalid(cause)) => println!("{cause} at {}", error.span()),
            Some(token) => println!("unexpected {token:?} at {}", error.span()),
            None => println!("unexpected end"),
        }
    }
}

fn main() {
    let mut styles: Vec<String> = std::env::args().skip(1).collect();
    if styles.is_empty() {
        styles =
            ["margin: 0 2em; font-size: 12px;", "top: 99999px", "top 1"].map(String::from).into();
    }
    styles.iter().for_each(|text| report(text));
}
