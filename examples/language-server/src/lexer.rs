//! The lexer, as the language's parser would have it.

use lexgen_core::runtime::LexError;

pub mod script {
    include!(concat!(env!("OUT_DIR"), "/script.rs"));
}

#[allow(dead_code, reason = "a parser would read the values")]
pub enum Token<'s> {
    Keyword,
    Name(&'s str),
    Number(u32),
    Sign,
    Quote,
    Text,
    Raw(&'s str),
}

/// A raw string ends at as many backticks as began it.
fn raw<'s>(cx: &mut script::Context<'s>) -> Result<Option<Token<'s>>, LexError> {
    let closed = cx.remainder().split_once(cx.text());
    let (body, _) = closed.ok_or_else(|| cx.error("this raw string is never closed"))?;
    cx.extend(body.len() + cx.text().len())?;
    Ok(Some(Token::Raw(body)))
}
