//! Own tokens with each other feature: bytes, skipped text, checkpoints, lanes and documents.

mod documents;
mod iterating;

use std::cell::Cell;
use std::ops::Range;

use lexgen_core::runtime::{self, LexError, ModeId};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

mod notes {
    include!(concat!(env!("OUT_DIR"), "/notes.rs"));

    // A module's newer names give way to the user's own.
    #[allow(dead_code)]
    struct Keep;
}

#[derive(Clone, Debug, PartialEq)]
enum Token<'s> {
    If,
    Dot,
    Quote,
    Semicolon,
    Word(&'s str),
    Int(u8),
    Text(&'s str),
    Raw(&'s str),
    Bracket { depth: u8 },
    Directive,
    Here(usize),
    Last(bool),
}

#[derive(Clone, Debug, Default, PartialEq)]
struct State {
    depth: u8,
}

type Made<'s> = Result<Option<Token<'s>>, LexError>;

thread_local!(static RAW_CALLS: Cell<usize> = const { Cell::new(0) });

/// Reads on to a closer. With none, it is an error of its own length.
fn raw<'s>(cx: &mut notes::Context<'s>) -> Made<'s> {
    RAW_CALLS.set(RAW_CALLS.get() + 1);
    let (body, _) = cx.remainder().split_once(cx.text()).ok_or_else(|| cx.error("never closed"))?;
    cx.extend(body.len() + cx.text().len())?;
    Ok(Some(Token::Raw(body)))
}

/// `3:abc`. It never asks for the remainder, yet fails by what is there.
fn counted<'s>(cx: &mut notes::Context<'s>) -> Made<'s> {
    let head = cx.text().len();
    cx.extend(cx.text()[..head - 1].parse().unwrap_or(usize::MAX))?;
    Ok(Some(Token::Raw(&cx.text()[head..])))
}

fn range<'s>(cx: &mut notes::Context<'s>) -> Made<'s> {
    cx.shrink(2)?;
    Ok(Some(Token::Int(cx.parse()?)))
}

fn open<'s>(cx: &mut notes::Context<'s>) -> Made<'s> {
    cx.push_mode(notes::modes::MAIN)?;
    cx.state().depth = cx.state().depth.saturating_add(1);
    Ok(Some(Token::Bracket { depth: cx.state().depth }))
}

fn close<'s>(cx: &mut notes::Context<'s>) -> Made<'s> {
    cx.pop_mode()?;
    cx.state().depth = cx.state().depth.saturating_sub(1);
    Ok(Some(Token::Bracket { depth: cx.state().depth }))
}

/// A directive if the text starts with `if`, and else skipped.
fn hash<'s>(cx: &mut notes::Context<'s>) -> Made<'s> {
    Ok(cx.input_bytes().starts_with(b"if").then_some(Token::Directive))
}

/// At an offset that divides by 5, it changes the mode too.
fn here<'s>(cx: &mut notes::Context<'s>) -> Made<'s> {
    if cx.span().start % 5 == 0 {
        cx.switch_mode(notes::modes::TURNED)?;
    }
    Ok(Some(Token::Here(cx.span().start / 50)))
}

/// It reads all that is left, and takes none of it.
fn last<'s>(cx: &mut notes::Context<'s>) -> Made<'s> {
    Ok(Some(Token::Last(!cx.remainder().contains('$'))))
}

/// In `main` it gives its text back, and so is met again in the other mode.
fn turn<'s>(cx: &mut notes::Context<'s>) -> Made<'s> {
    if cx.mode() == notes::modes::TURNED {
        cx.switch_mode(notes::modes::OPERAND)?;
    } else {
        cx.shrink(1)?;
        cx.switch_mode(notes::modes::TURNED)?;
    }
    Ok(None)
}

/// An item with all that can be told of it.
type Shown = (String, Range<usize>, Option<(ModeId, Option<Range<usize>>)>);

fn shown<T: std::fmt::Debug>(item: Result<runtime::Token<T>, LexError>) -> Shown {
    match item {
        Ok(token) => (format!("{:?}", token.kind), token.span(), None),
        Err(error) => (error.to_string(), error.span(), Some((error.mode(), error.opener()))),
    }
}

/// Of each 400 usual pieces, about `odd` have a callback or leave something open.
fn piece(odd: u32) -> impl Strategy<Value = Vec<u8>> {
    let usual = ["if ", "a", "é ", "7 ", "300 ", ".", "\n", " ", "\r\n", "// c\n", "/* c */"];
    let closed = ["'s'", "`r`", "(a)", "1..", "~a~"];
    let open = ["`", "``", "2:", "40:", "(", ")", "#", "@~", "$", "~", "\"", "/*", "*/", "?"];
    let bytes = |text: &str| text.as_bytes().to_vec();
    prop_oneof![
        400 => select(usual.to_vec()).prop_map(bytes),
        odd => select(closed.to_vec()).prop_map(bytes),
        odd / 4 + 1 => select(open.to_vec()).prop_map(bytes),
        1 => Just(vec![0xFF]),
    ]
}

fn input(len: Range<usize>) -> impl Strategy<Value = Vec<u8>> {
    let pieces = prop_oneof![vec(piece(8), len.clone()), vec(piece(150), len)];
    (pieces, prop::bool::weighted(0.7)).prop_map(|(pieces, is_valid)| {
        pieces.concat().into_iter().filter(|&byte| !is_valid || byte != 0xFF).collect()
    })
}
