//! Compares two lexers' tokens by their spans and broad sorts.

use std::fmt;
use std::ops::Range;

use lexgen_core::runtime::{Item, KindId, Locator, Tables};
use serde::Deserialize;

use crate::input::Input;

const MOST_SHOWN: usize = 12;

/// As much of a token's kind as some reference tells.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
pub enum Sort {
    Error,
    Comment,
    Punctuation,
    Name,
    Keyword,
    /// A name of another sort: raw, private, quoted, or a parameter's.
    MarkedName,
    Lifetime,
    Number,
    Float,
    Char,
    String,
    /// A raw string, or a blob.
    RawString,
    Regex,
    Date,
    TextStart,
    Text,
    TextEnd,
    Newline,
    /// A newline that ends no statement.
    IdleNewline,
    Indent,
    Dedent,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
pub struct Labelled {
    pub sort: Sort,
    pub start: usize,
    pub end: usize,
}

impl Labelled {
    pub fn new(sort: Sort, span: Range<usize>) -> Self {
        Self { sort, start: span.start, end: span.end }
    }

    /// `sort_of` gets a kind's name and the token's text.
    pub fn of(
        item: &Item<KindId>,
        tables: &Tables,
        text: &[u8],
        sort_of: impl Fn(&str, &[u8]) -> Sort,
    ) -> Self {
        match item {
            Ok(token) => {
                Self::new(sort_of(tables.kind_name(token.kind), &text[token.span()]), token.span())
            }
            Err(error) => Self::new(Sort::Error, error.span()),
        }
    }

    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// Why a reference gave no more tokens.
#[derive(Clone, Copy, Deserialize, PartialEq, Eq)]
pub enum Ending {
    /// It read all the input.
    End,
    /// It stopped at an error, so we must have one next.
    Error,
    /// One of those two, and it does not say which.
    EndOrError,
    /// It stopped at something that is no lexer's business, or is a known difference.
    Unknown,
}

/// What a reference made of one input.
#[derive(Deserialize)]
pub struct Reading {
    pub tokens: Vec<Labelled>,
    pub ending: Ending,
}

#[derive(Default)]
pub struct Tally {
    tokens: usize,
    errors: usize,
    pub differing: usize,
}

impl Tally {
    pub fn compare(&mut self, input: &Input, ours: &[Labelled], theirs: &Reading) {
        let Reading { tokens, ending } = theirs;
        let errors = tokens.iter().filter(|token| token.sort == Sort::Error).count();
        self.tokens += tokens.len() - errors;
        self.errors += errors + usize::from(*ending == Ending::Error);
        self.compare_again(input, ours, theirs);
    }

    /// For a second view of the same input, whose tokens are not to count twice.
    pub fn compare_again(&mut self, input: &Input, ours: &[Labelled], theirs: &Reading) {
        let Reading { tokens, ending } = theirs;
        let index = ours.iter().zip(tokens).take_while(|(ours, theirs)| ours == theirs).count();
        let next = ours.get(index);
        let ends_alike = match ending {
            Ending::End => next.is_none(),
            Ending::Error => next.is_some_and(|token| token.sort == Sort::Error),
            Ending::EndOrError => next.is_none_or(|token| token.sort == Sort::Error),
            Ending::Unknown => true,
        };
        if index == tokens.len() && ends_alike {
            return;
        }
        let show = |token: &Labelled| {
            let text = input.text.get(token.span()).unwrap_or_default();
            format!(
                "{:?} {:?} `{}`",
                token.sort,
                token.span(),
                text[..text.len().min(60)].escape_ascii()
            )
        };
        let their_stop = if *ending == Ending::Error { "an error" } else { "nothing" };
        let ours = next.map_or("nothing".into(), show);
        let theirs = tokens.get(index).map_or(their_stop.into(), show);
        let offset = next.or(tokens.get(index)).map_or(input.text.len(), |token| token.start);
        self.report(input, offset, &format!("ours {ours}, theirs {theirs}"));
    }

    /// Notes a difference at `offset`.
    pub fn report(&mut self, input: &Input, offset: usize, difference: &str) {
        self.differing += 1;
        if self.differing > MOST_SHOWN {
            return;
        }
        match &input.path {
            Some(path) => {
                println!("{path}:{}: {difference}", Locator::new(&input.text).locate(offset).line)
            }
            None => println!("{difference}, in `{}`", input.text.escape_ascii()),
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { tokens, errors, differing } = self;
        write!(f, "{tokens} tokens and {errors} errors compared; {differing} differ")
    }
}
