//! Small tools for Rust's token trees. None recurses, so no nesting can overflow the stack.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, LexError, TokenStream, TokenTree};

use crate::note::Note;

/// Some tokens, and where the source has them.
#[derive(Clone)]
pub struct Code {
    pub tokens: Vec<TokenTree>,
    pub span: Range<usize>,
}

impl Code {
    pub fn new(tokens: &[TokenTree]) -> Self {
        Self { tokens: tokens.into(), span: span_of(tokens) }
    }

    pub fn is_unit(&self) -> bool {
        words(&self.tokens) == ["(", ")"]
    }
}

pub fn parse(text: &str) -> Result<TokenStream, Note> {
    text.parse().map_err(|error: LexError| {
        let message = "this is not Rust: a bracket, a string or a comment is amiss";
        Note::new(error.span().byte_range(), message)
    })
}

/// A byte-order mark and a `#!` line are read as blanks, so that offsets stay the file's.
pub fn tokens_of(text: &str) -> Result<Vec<TokenTree>, Note> {
    let mut code = text.trim_start_matches('\u{FEFF}');
    if code.strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('[')) {
        code = code.trim_start_matches(|c| c != '\n');
    }
    Ok(parse(&(" ".repeat(text.len() - code.len()) + code))?.into_iter().collect())
}

pub fn span_of(tokens: &[TokenTree]) -> Range<usize> {
    let ends = tokens.first().zip(tokens.last());
    ends.map_or(0..0, |(first, last)| first.span().byte_range().start..last.span().byte_range().end)
}

pub fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

pub fn inside(group: &Group) -> Vec<TokenTree> {
    group.stream().into_iter().collect()
}

/// The parts between commas, less the empty ones.
pub fn arguments(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    tokens.split(|token| is_sign(token, ',')).filter(|part| !part.is_empty())
}

/// The text of each token, brackets included.
pub fn words(tokens: &[TokenTree]) -> Vec<String> {
    let mut words = Vec::new();
    let mut pending: Vec<Result<TokenTree, &str>> = tokens.iter().rev().cloned().map(Ok).collect();
    while let Some(next) = pending.pop() {
        match next {
            Ok(TokenTree::Group(group)) => {
                let (opener, closer) = match group.delimiter() {
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
                };
                words.push(opener.into());
                pending.push(Err(closer));
                pending.extend(inside(&group).into_iter().rev().map(Ok));
            }
            Ok(token) => words.push(token.to_string()),
            Err(closer) => words.push(closer.into()),
        }
    }
    words
}

/// The lines of the comments in text that holds no token.
pub fn comments_in(gap: &str) -> Vec<String> {
    let bare = |line: &str| {
        let line = line.trim().trim_end_matches("*/");
        line.strip_prefix("//")
            .unwrap_or_else(|| line.trim_start_matches(['/', '*']))
            .trim()
            .to_owned()
    };
    gap.lines().map(bare).filter(|line| !line.is_empty()).collect()
}

pub fn comments_between(text: &str, before: &TokenTree, after: &TokenTree) -> Vec<String> {
    // The tokens of a doc comment all have its span.
    comments_in(
        text.get(before.span().byte_range().end..after.span().byte_range().start)
            .unwrap_or_default(),
    )
}
