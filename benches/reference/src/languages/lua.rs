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
        let helper = helper::compile_c("lua", &corpus::packages()["lua-src"].join("lua-5.4.9"));
        Self { tables: grammar("lua"), helper }
    }

    /// Finishes deep long brackets, as a caller must.
    fn tokens(&self, text: &[u8]) -> Vec<Labelled> {
        let mut lexer = self.tables.lex_bytes(text);
        let mut tokens = Vec::new();
        while let Some(mut item) = lexer.next() {
            if let Ok(token) = &mut item
                && self.tables.kind_name(token.kind).ends_with("Open")
            {
                let level = text[token.span()].iter().filter(|&&byte| byte == b'=').count();
                let closer = format!("]{}]", "=".repeat(level));
                let mut ahead = lexer.remainder().windows(closer.len());
                let Some(at) = ahead.position(|it| it == closer.as_bytes()) else {
                    tokens.push(Labelled::new(Sort::Error, token.span()));
                    break;
                };
                lexer.extend(token, at + closer.len()).expect("the closer is in the input");
            }
            let token = Labelled::of(&item, &self.tables, text, our_sort);
            if token.sort != Sort::Comment {
                tokens.push(Labelled { start: token.end, ..token });
            }
        }
        tokens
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
        "LongCommentOpen" => Sort::Comment,
        "Name" => Sort::Name,
        "Number" => Sort::Number,
        "String" | "LongString" | "LongStringOpen" => Sort::String,
        _ if is_punctuation(text) => Sort::Punctuation,
        _ => Sort::Keyword,
    }
}
