//! `php.ron` against `token_get_all`.

use std::path::PathBuf;
use std::process::Command;

use lexgen_core::runtime::Tables;

use super::{Language, grammar, is_punctuation, with_comments};
use crate::compare::{Ending, Labelled, Reading, Sort, Tally};
use crate::helper;
use crate::input::Input;

/// Of Debian.
const PACKAGES: [&str; 4] = ["wordpress", "mediawiki-classes", "composer", "php-twig"];

pub struct Php(Tables);

impl Php {
    pub fn new() -> Self {
        Self(grammar("php"))
    }
}

impl Language for Php {
    fn folders(&self) -> Vec<PathBuf> {
        let folder = helper::scratch("php");
        corpus::output_of(
            Command::new("apt-get").arg("download").args(PACKAGES).current_dir(&folder),
        );
        for package in corpus::files(&folder, &["deb"], 1) {
            corpus::output_of(Command::new("dpkg-deb").arg("--extract").args([&package, &folder]));
        }
        vec![folder]
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["php"]
    }

    fn snippets(&self) -> &'static [&'static str] {
        &[
            "<?php ",
            "<?=",
            "<?",
            "?>",
            "?",
            "<<<A\n",
            "<<<'A'\n",
            "<<< \"A\"\n",
            "\nA",
            "\n A;",
            "A",
            "$a",
            "$",
            "${",
            "{$",
            "{",
            "}",
            "[",
            "]",
            "->",
            "?->",
            "`",
            "b",
            "#",
            "#[",
            "//",
            "/*",
            "/**",
            "*/",
            "enum ",
            "extends",
            "yield ",
            "from",
            "readonly",
            "public",
            "(set)",
            "(",
            "int",
            ")",
            "namespace",
            "&",
            ".",
            "0b",
            "0o",
            "-",
            "__halt_compiler();",
        ]
    }

    fn reads_bytes(&self) -> bool {
        true
    }

    fn preamble(&self) -> &'static str {
        "<?php "
    }

    fn check(&self, inputs: &[Input], tally: &mut Tally) {
        let mut php = Command::new("php");
        php.args([
            "-d",
            "short_open_tag=0",
            "-d",
            "memory_limit=-1",
            "-d",
            "display_errors=stderr",
        ]);
        let readings: Vec<Reading> = helper::run(php.arg(helper::source("tokens.php")), inputs);
        for (input, mut theirs) in inputs.iter().zip(readings) {
            let items = with_comments(&self.0, &input.text);
            let ours = with_whole_texts(
                items.map(|item| Labelled::of(&item, &self.0, &input.text, our_sort)),
            );
            if let Some(at) = first_known_difference(&input.text, &ours, &theirs.tokens) {
                theirs.tokens.retain(|token| token.start < at);
                theirs.ending = Ending::Unknown;
            }
            tally.compare(input, &ours, &theirs);
        }
    }
}

fn with_whole_texts(tokens: impl Iterator<Item = Labelled>) -> Vec<Labelled> {
    let mut tokens: Vec<Labelled> = tokens.collect();
    tokens.dedup_by(|next, last| {
        let joins = [next.sort, last.sort] == [Sort::Text; 2];
        last.end = if joins { next.end } else { last.end };
        joins
    });
    tokens
}

/// Where PHP's lexer goes on past what only its parser refuses.
fn first_known_difference(text: &[u8], ours: &[Labelled], theirs: &[Labelled]) -> Option<usize> {
    let text_of = |token: &Labelled| &text[token.span()];
    // An unclosed `'`, or something other than a name or a number in an index inside a string.
    let is_refused = |&(ours, theirs): &(&Labelled, &Labelled)| {
        let is_in_index = || text[..ours.start].contains(&b'[') && ours.span().len() == 1;
        let is_open =
            theirs.sort == Sort::Text && theirs.end == text.len() && text_of(ours).contains(&b'\'');
        ours.sort == Sort::Error && (is_open || theirs.sort != Sort::Error && is_in_index())
    };
    let refused = ours.iter().zip(theirs).find(is_refused).map(|(ours, _)| ours.start);
    let halts_oddly = |&(index, token): &(usize, &Labelled)| {
        let rest = theirs[index + 1..].iter().filter(|it| it.sort != Sort::Comment).take(3);
        let rest: Vec<u8> = rest.map(|it| text[it.start..].first().copied().unwrap_or(0)).collect();
        let is_in_code = !text[..token.start].iter().any(|byte| b"\"`".contains(byte))
            && !theirs[..index].iter().any(|it| it.sort == Sort::TextStart);
        text_of(token).eq_ignore_ascii_case(b"__halt_compiler") && !(is_in_code && rest == b"();")
    };
    let halted = theirs.iter().enumerate().find(halts_oddly).map(|(_, token)| token.end);
    refused.into_iter().chain(halted).min()
}

fn our_sort(kind: &str, text: &[u8]) -> Sort {
    match kind {
        "Comment" | "DocComment" => Sort::Comment,
        "Name" | "QualifiedName" | "RelativeName" | "FullName" | "VariableName" => Sort::Name,
        "Variable" => Sort::MarkedName,
        "Int" => Sort::Number,
        "Float" => Sort::Float,
        "String" => Sort::String,
        "Html" => Sort::RawString,
        "Text" => Sort::Text,
        "HeredocStart" => Sort::TextStart,
        "HeredocEnd" => Sort::TextEnd,
        _ if kind == "Quote" || is_punctuation(text) => Sort::Punctuation,
        _ => Sort::Keyword,
    }
}
