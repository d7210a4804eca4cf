pub mod quoted;

use std::num::ParseIntError;

use logos::{FilterResult, Lexer, Logos, Span};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Mistake {
    #[default]
    Unclosed,
    Stray(Span),
    TooLarge,
}

impl From<ParseIntError> for Mistake {
    fn from(_: ParseIntError) -> Self {
        Self::TooLarge
    }
}

/// The extras count lines.
#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(extras = usize)]
#[logos(error(Mistake, callback = |lex| Mistake::Stray(lex.span())))]
#[logos(skip r"[ \t]+")]
#[logos(skip(r"\n", |lex| lex.extras += 1))]
#[logos(subpattern digit = "[0-9]")]
pub enum Token<'source> {
    // Each rule has its own callback.
    #[regex("(?&digit)+", |lex| lex.slice().parse())]
    #[regex("0x[0-9a-f]+", |lex| {
        let digits = &lex.slice()[2..];
        u8::from_str_radix(digits, 16)
    })]
    Number(u8),
    /// Any word but a keyword.
    #[regex("[a-z]+")]
    Name(&'source str),
    #[token("on", |_| true, ignore(case))]
    #[token("off", |_| false, ignore(case))]
    Switch(bool),
    #[token("=")]
    Equals,
    #[token("...")]
    Rest,
    #[token("\"")]
    Quote,
    #[token("(*", comment)]
    Comment,
}

fn comment<'source>(lex: &mut Lexer<'source, Token<'source>>) -> FilterResult<(), Mistake> {
    match lex.remainder().find("*)") {
        Some(len) => {
            lex.bump(len + 2);
            FilterResult::Skip
        }
        None => FilterResult::Error(Mistake::Unclosed),
    }
}
