//! `go.ron` against `go/scanner`.

use std::path::PathBuf;
use std::process::Command;

use lexgen_core::runtime::Tables;

use super::{Language, grammar, is_punctuation, with_comments};
use crate::compare::{Labelled, Reading, Sort, Tally};
use crate::helper;
use crate::input::Input;

pub struct Go {
    tables: Tables,
    helper: PathBuf,
}

impl Go {
    pub fn new() -> Self {
        let helper = helper::scratch("go").join("helper");
        let mut go = Command::new("go");
        corpus::output_of(go.args(["build", "-o"]).arg(&helper).arg(helper::source("scanner.go")));
        Self { tables: grammar("go"), helper }
    }
}

impl Language for Go {
    fn folders(&self) -> Vec<PathBuf> {
        Vec::from_iter(corpus::go_library())
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["go"]
    }

    fn snippets(&self) -> &'static [&'static str] {
        &[
            "/*", "*/", "//", "/*\n*/", "`", "'a'", "\\x", "\\u", "\\U", "00", "37", "d8", "0010",
            "0b", "0o", "p", "i", "f", ".", "..", "+", "-", "<", "&", "^", "=", ")", "}", ";",
            "return", "if", "٣",
        ]
    }

    fn check(&self, inputs: &[Input], tally: &mut Tally) {
        let readings: Vec<Reading> = helper::run(&mut Command::new(&self.helper), inputs);
        for (input, theirs) in inputs.iter().zip(readings) {
            let items = with_comments(&self.tables, &input.text);
            let ours = items.map(|item| Labelled::of(&item, &self.tables, &input.text, our_sort));
            tally.compare(input, &ours.collect::<Vec<_>>(), &theirs);
        }
    }
}

fn our_sort(kind: &str, text: &[u8]) -> Sort {
    match kind {
        "Comment" => Sort::Comment,
        "Ident" => Sort::Name,
        "Int" => Sort::Number,
        "Float" | "Imaginary" => Sort::Float,
        "Rune" => Sort::Char,
        "String" | "RawString" => Sort::String,
        "Semicolon" if text != b";" => Sort::Newline,
        _ if is_punctuation(text) => Sort::Punctuation,
        _ => Sort::Keyword,
    }
}
