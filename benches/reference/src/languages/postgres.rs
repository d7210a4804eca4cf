//! `postgres.ron` against PostgreSQL's scanner, as libpg_query has it.

use std::path::PathBuf;
use std::process::Command;

use lexgen_core::runtime::{KindId, Tables, Token};

use super::{Language, grammar, sql, with_comments};
use crate::compare::{Ending, Labelled, Reading, Sort, Tally};
use crate::helper;
use crate::input::Input;

/// Large parts of PostgreSQL that its scanner does not call.
const UNNEEDED: [&str; 4] = ["_gram", "_nodes_", "_pl_", "_parse_"];

pub struct Postgres {
    tables: Tables,
    library: PathBuf,
    helper: PathBuf,
}

impl Postgres {
    pub fn new() -> Self {
        let library = corpus::fetch("pg_query", "18.1.0").join("libpg_query");
        let folders = ["", "src", "src/include", "src/postgres/include"].map(|it| library.join(it));
        let mut sources = corpus::files(&library.join("src/postgres"), &["c"], 1);
        sources.retain(|path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            !UNNEEDED.iter().any(|part| name.contains(part))
        });
        let helper = helper::compile_c("postgres", &folders, &sources);
        Self { tables: grammar("postgres"), library, helper }
    }
}

impl Language for Postgres {
    fn folders(&self) -> Vec<PathBuf> {
        vec![corpus::fetch("sqruff-lib-dialects", "0.44.0"), self.library.join("test")]
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["sql", "psql"]
    }

    fn snippets(&self) -> &'static [&'static str] {
        &[
            "--", "/*", "*/", "''", "'\n'", "\"\"", "E'", "\\'", "b'", "x'", "N'", "u&", "$$",
            "$a$", "$é$", "$1", "$", "[", "]", ":", "::", "@", "#", "?", "`", "<", ">", "=", "!",
            "-", "+", "*", "/", ".", "..", "_", "0x", "0o", "0b", "1e", "only", "pragma", "select",
            "copy ", " from ", "stdin", ";",
        ]
    }

    fn check(&self, inputs: &[Input], tally: &mut Tally) {
        let readings: Vec<Reading> = helper::run(&mut Command::new(&self.helper), inputs);
        for (input, mut theirs) in inputs.iter().zip(readings) {
            let items = with_comments(&self.tables, &input.text);
            let ours =
                items.map(|item| Labelled::of(&item, &self.tables, &input.text, sql::our_sort));
            let ours: Vec<Labelled> = ours.collect();
            for (ours, theirs) in ours.iter().zip(&mut theirs.tokens) {
                // The helper gives this sort to a keyword that is not reserved.
                if theirs.sort == Sort::Text && matches!(ours.sort, Sort::Name | Sort::Keyword) {
                    theirs.sort = ours.sort;
                }
            }
            // psql takes these out, and the scanner never sees them.
            let is_for_psql =
                |it: &Token<KindId>| matches!(self.tables.kind_name(it.kind), "Command" | "Rows");
            if let Some(first) = self.tables.lex_bytes(&input.text).flatten().find(is_for_psql) {
                theirs.tokens.retain(|token| token.start < first.start);
                theirs.ending = Ending::Unknown;
            }
            tally.compare(input, &ours, &theirs);
        }
    }
}
