//! `lua.ron` against the lexer of Lua 5.4, which tells where each token ends.

use std::path::PathBuf;
use std::process::Command;

use lexgen_core::runtime::Tables;

use super::{Language, grammar, is_punctuation};
use crate::compare::{Labelled, Reading, Sort, Tally};
use crate::helper;
use crate::input::Input;

pub struct Lua {
    tables: Tables,
    helper: PathBuf,
}

impl Lua {
    pub fn new() -> Self {
        let helper =
            helper::compile_c("lua", &[corpus::packages()["lua-src"].join("lua-5.4.9")], &[]);
        Self { tables: grammar("lua"), helper }
    }

    fn tokens(&self, text: &[u8]) -> Vec<Labelled> {
        let items = self.tables.lex_bytes(text);
        let tokens = items.map(|item| Labelled::of(&item, &self.tables, text, our_sort));
        tokens.map(|token| Labelled { start: token.end, ..token }).collect()
    }
}

impl Language for Lua {
    fn folders(&self) -> Vec<PathBuf> {
        vec![corpus::fetch("full_moon", "3.0.0"), corpus::fetch("luajit-src", "210.7.5+63c8f1a")]
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["lua"]
    }

    fn snippets(&self) -> &'static [&'static str] {
        &[
            "--", "[[", "]]", "[=[", "]=]", "[=====[", "]=====]", "[", "]", "=", "#", "..", ".",
            "p", "-", "\"\\", "\\z", "\\x", "\\u{", "}", "7FFFFFFF", "\\25", "5", "6", "\n\r",
            "\"\\u{8",
        ]
    }

    fn reads_bytes(&self) -> bool {
        true
    }

    fn check(&self, inputs: &[Input], tally: &mut Tally) {
        let readings: Vec<Reading> = helper::run(&mut Command::new(&self.helper), inputs);
        for (input, theirs) in inputs.iter().zip(&readings) {
            tally.compare(input, &self.tokens(&input.text), theirs);
        }
    }
}

fn our_sort(kind: &str, text: &[u8]) -> Sort {
    match kind {
        "Name" => Sort::Name,
        "Number" => Sort::Number,
        "String" | "LongString" => Sort::String,
        _ if is_punctuation(text) => Sort::Punctuation,
        _ => Sort::Keyword,
    }
}
