//! `sql.ron` against SQLite's tokenizer.

use std::path::PathBuf;
use std::process::Command;

use lexgen_core::runtime::Tables;

use super::{Language, grammar, is_punctuation, with_comments};
use crate::compare::{Labelled, Reading, Sort, Tally};
use crate::helper;
use crate::input::Input;

pub struct Sql {
    tables: Tables,
    helper: PathBuf,
}

impl Sql {
    pub fn new() -> Self {
        let helper = helper::compile_c("sqlite", &[corpus::sqlite().with_file_name("")], &[]);
        Self { tables: grammar("sql"), helper }
    }
}

impl Language for Sql {
    /// A linter's examples of many dialects.
    fn folders(&self) -> Vec<PathBuf> {
        vec![corpus::fetch("sqruff-lib-dialects", "0.44.0")]
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["sql"]
    }

    fn snippets(&self) -> &'static [&'static str] {
        &[
            "--",
            "/*",
            "*/",
            "''",
            "`",
            "[",
            "]",
            "x'",
            "N'",
            "$",
            "@",
            ":",
            "::",
            "#",
            "?",
            "(",
            ")",
            "<",
            ">",
            "=",
            "!",
            "-",
            "|",
            ".",
            "F",
            "select",
            "\u{212A}ey",
        ]
    }

    fn check(&self, inputs: &[Input], tally: &mut Tally) {
        let readings: Vec<Reading> = helper::run(&mut Command::new(&self.helper), inputs);
        for (input, theirs) in inputs.iter().zip(&readings) {
            let items = with_comments(&self.tables, &input.text);
            let ours = items.map(|item| Labelled::of(&item, &self.tables, &input.text, our_sort));
            tally.compare(input, &ours.collect::<Vec<_>>(), theirs);
        }
    }
}

pub(super) fn our_sort(kind: &str, text: &[u8]) -> Sort {
    match kind {
        "Comment" => Sort::Comment,
        "Ident" => Sort::Name,
        "QuotedIdent" | "Parameter" => Sort::MarkedName,
        "Int" | "Decimal" => Sort::Number,
        "String" => Sort::String,
        "Blob" => Sort::RawString,
        _ if is_punctuation(text) => Sort::Punctuation,
        _ => Sort::Keyword,
    }
}
