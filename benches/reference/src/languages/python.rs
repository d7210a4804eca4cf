//! A Python grammar with the indent adapter, against CPython's `tokenize` and its compiler's tokenizer.

use std::path::PathBuf;
use std::process::Command;

use fastrand::Rng;
use lexgen_core::runtime::{Indenter, Item, KindId, Layout, Role, Tables};
use serde::de::DeserializeOwned;

use super::{Language, grammar, indentation, is_punctuation};
use crate::compare::{Ending, Labelled, Reading, Sort, Tally};
use crate::helper;
use crate::input::Input;

pub struct Python {
    tables: Tables,
    interpreter: &'static str,
}

impl Python {
    pub fn new(name: &str, interpreter: &'static str) -> Self {
        Self { tables: grammar(name), interpreter }
    }

    /// `part` is as the helper describes.
    fn ask<T: DeserializeOwned>(&self, part: &str, inputs: &[Input]) -> Vec<T> {
        helper::run(
            Command::new(self.interpreter).arg(helper::source("cpython.py")).arg(part),
            inputs,
        )
    }

    fn layout(&self, text: &str) -> impl Iterator<Item = Item<Layout<KindId>>> {
        let role = |kind| match self.tables.kind_name(kind) {
            "Newline" => Role::Newline,
            "Comment" => Role::Trivia,
            "LParen" | "LBracket" | "LBrace" => Role::Open,
            "RParen" | "RBracket" | "RBrace" => Role::Close,
            _ => Role::Other,
        };
        Indenter::new(self.tables.lex(text), text, role).deny_ambiguous_tabs()
    }

    fn tokens(&self, input: &Input) -> Vec<Labelled> {
        let label = |item: Item<Layout<KindId>>| match item {
            Err(error) => Labelled::new(Sort::Error, error.span()),
            Ok(token) => {
                let sort = match token.kind {
                    Layout::Newline => Sort::Newline,
                    Layout::Indent => Sort::Indent,
                    Layout::Dedent => Sort::Dedent,
                    Layout::Token(kind) => {
                        our_sort(self.tables.kind_name(kind), &input.text[token.span()])
                    }
                };
                Labelled::new(sort, token.span())
            }
        };
        self.layout(input.as_str()).map(label).collect()
    }
}

impl Language for Python {
    fn folders(&self) -> Vec<PathBuf> {
        vec![corpus::library_of(self.interpreter)]
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["py"]
    }

    fn snippets(&self) -> &'static [&'static str] {
        &[
            "f\"", "f'", "f'''", "rf\"", "f\"{", "f'{a:", "\"\"\"", "'''", "{", "}", "{{", "}}",
            "}\"", "}'", ":", "!r", "=", "\\N{", "(", ")", "#", "b", "r", "j", "0o", ".", "if",
            "or", "else", "\n  ", "\n\t",
        ]
    }

    fn check(&self, inputs: &[Input], tally: &mut Tally) {
        let by_module: Vec<Option<Reading>> = self.ask("tokenize", inputs);
        let by_compiler: Vec<Reading> = self.ask("tokenizer", inputs);
        for ((input, by_module), by_compiler) in inputs.iter().zip(by_module).zip(by_compiler) {
            let ours = self.tokens(input);
            if let Some(theirs) = by_module {
                tally.compare_again(input, &ours, &theirs);
            }
            let theirs = Reading {
                tokens: as_compiled(by_compiler.tokens, by_compiler.ending),
                ..by_compiler
            };
            tally.compare(input, &ours_as_compiled(input, &ours, theirs.ending), &theirs);
        }
    }

    fn check_more(&self, count: usize, rng: &mut Rng) -> bool {
        let ask = |programs: &[Input]| self.ask("blocks", programs);
        indentation::check(ask, |text| indentation::blocks(text, self.layout(text)), count, rng)
    }
}

fn our_sort(kind: &str, text: &[u8]) -> Sort {
    match kind {
        "Newline" => Sort::IdleNewline,
        "Comment" => Sort::Comment,
        "String" => Sort::String,
        "FStringStart" | "TStringStart" => Sort::TextStart,
        "FStringMiddle" => Sort::Text,
        "FStringEnd" => Sort::TextEnd,
        "Int" | "Float" | "Imaginary" => Sort::Number,
        _ if is_punctuation(text) => Sort::Punctuation,
        _ => Sort::Name,
    }
}

fn is_layout(token: &Labelled) -> bool {
    matches!(token.sort, Sort::Newline | Sort::Indent | Sort::Dedent)
}

/// The compiler sees no comments, and gives layout no place. Before an error it may hold back
/// layout and an f-string's text, so those are dropped from the end.
fn as_compiled(mut tokens: Vec<Labelled>, ending: Ending) -> Vec<Labelled> {
    tokens.retain(|token| !matches!(token.sort, Sort::Comment | Sort::IdleNewline));
    for token in tokens.iter_mut().filter(|token| is_layout(token)) {
        *token = Labelled::new(token.sort, 0..0);
    }
    while tokens
        .pop_if(|last| ending != Ending::End && (is_layout(last) || last.sort == Sort::Text))
        .is_some()
    {}
    tokens
}

/// Up to the first error, which for the compiler takes in a name before a stray character.
fn ours_as_compiled(input: &Input, ours: &[Labelled], ending: Ending) -> Vec<Labelled> {
    let error = ours.iter().find(|token| token.sort == Sort::Error);
    let mut tokens: Vec<Labelled> =
        ours.iter().copied().take_while(|it| it.sort != Sort::Error).collect();
    let stray = error.filter(|error| input.text.get(error.start).is_some_and(|it| !it.is_ascii()));
    tokens.pop_if(|last| last.sort == Sort::Name && stray.is_some_and(|it| it.start == last.end));
    as_compiled(tokens, ending).into_iter().chain(error.copied()).collect()
}
