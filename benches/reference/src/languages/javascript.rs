//! `javascript.ron` against acorn, which also plays the parser that says where a regex starts.

use std::path::PathBuf;
use std::process::Command;

use lexgen_core::runtime::Tables;

use super::{Language, grammar, is_punctuation};
use crate::compare::{Labelled, Reading, Sort, Tally};
use crate::helper;
use crate::input::Input;

const PACKAGES: [&str; 5] =
    ["acorn@8.19.2", "lodash@4.18.1", "react-dom@19.3.1", "svelte@5.63.0", "three@0.187.0"];

pub struct JavaScript {
    tables: Tables,
    modules: PathBuf,
}

impl JavaScript {
    pub fn new() -> Self {
        let folder = helper::scratch("javascript");
        let mut npm = Command::new("npm");
        npm.args(["install", "--ignore-scripts", "--no-audit", "--prefix"]).arg(&folder);
        corpus::output_of(npm.args(PACKAGES));
        Self { tables: grammar("javascript"), modules: folder.join("node_modules") }
    }

    fn tokens(&self, input: &Input, theirs: &Reading) -> Vec<Labelled> {
        let regex_mode = self.tables.mode("regex").expect("the grammar has it");
        let mut lexer = self.tables.lex(input.as_str());
        let mut tokens = Vec::new();
        while let Some(mut item) = lexer.next() {
            // acorn never fails at a division.
            let is_regex = theirs.tokens.get(tokens.len()).is_none_or(|it| it.sort == Sort::Regex);
            if let Ok(token) = &mut item
                && self.tables.kind_name(token.kind).starts_with("Slash")
                && is_regex
            {
                lexer.shrink(token, token.span().len()).expect("it was just read");
                lexer.push_mode(regex_mode).expect("there is room");
                item = lexer.next().expect("the slash is left");
            }
            tokens.push(Labelled::of(&item, &self.tables, &input.text, our_sort));
        }
        tokens
    }
}

impl Language for JavaScript {
    fn folders(&self) -> Vec<PathBuf> {
        vec![self.modules.clone()]
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["js", "cjs", "mjs"]
    }

    fn snippets(&self) -> &'static [&'static str] {
        &[
            "`", "${", "$", "{", "}", "/", "/*", "*/", "//", "[", "]", "=", "?.", "?", ".", ">",
            "#", "#!", "n", "0b", "0o", "\\u", "\\u{", "0061", "10FFFF", "\\x", "\u{2028}",
            "\u{200D}", "<!--", "if",
        ]
    }

    fn check(&self, inputs: &[Input], tally: &mut Tally) {
        let mut node = Command::new("node");
        node.arg(helper::source("acorn.cjs")).env("NODE_PATH", &self.modules);
        for (input, theirs) in inputs.iter().zip(&helper::run(&mut node, inputs)) {
            tally.compare(input, &self.tokens(input, theirs), theirs);
        }
    }
}

fn our_sort(kind: &str, text: &[u8]) -> Sort {
    match kind {
        "Ident" => Sort::Name,
        "PrivateIdent" => Sort::MarkedName,
        "Number" | "BigInt" => Sort::Number,
        "String" => Sort::String,
        "Regex" => Sort::Regex,
        "Template" | "TemplateHead" | "TemplateMiddle" | "TemplateTail" => Sort::Text,
        _ if is_punctuation(text) => Sort::Punctuation,
        _ => Sort::Keyword,
    }
}
