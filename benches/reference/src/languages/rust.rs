//! `rust.ron` against rustc_lexer, up to the first thing that rustc would refuse.

use std::ops::Range;
use std::path::PathBuf;

use lexgen_core::runtime::Tables;
use ra_ap_rustc_lexer::{
    FrontmatterAllowed, LiteralKind, TokenKind, is_id_continue, strip_shebang, tokenize,
};

use super::{Language, grammar, is_punctuation};
use crate::compare::{Ending, Labelled, Reading, Sort, Tally};
use crate::input::Input;

/// Bindings that a program wrote would swamp the code that people did.
const GENERATED_PACKAGES: [&str; 3] = ["windows", "winapi", "linux-raw-sys"];

pub struct Rust(Tables);

impl Rust {
    pub fn new() -> Self {
        Self(grammar("rust"))
    }
}

impl Language for Rust {
    fn folders(&self) -> Vec<PathBuf> {
        let mut packages = corpus::packages();
        packages.retain(|name, _| !GENERATED_PACKAGES.iter().any(|it| name.starts_with(it)));
        packages.into_values().collect()
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["rs"]
    }

    fn snippets(&self) -> &'static [&'static str] {
        &[
            "/*", "*/", "//", "/", "r", "r#", "r#\"", "\"#", "#", "##", "b", "c", "br", "'a",
            "'a'", "'\\", "0b", "0o", ".", "..", "E", "f", "-", "gen", "#!", "[", "\u{85}",
        ]
    }

    fn check(&self, inputs: &[Input], tally: &mut Tally) {
        for input in inputs {
            let items = self.0.lex(input.as_str());
            let ours = items.map(|item| Labelled::of(&item, &self.0, &input.text, our_sort));
            let ours: Vec<Labelled> = ours.flat_map(in_single_signs).collect();
            tally.compare(input, &ours, &reading(input.as_str()));
        }
    }
}

fn our_sort(kind: &str, text: &[u8]) -> Sort {
    match kind {
        "LineComment" | "BlockComment" | "Shebang" => Sort::Comment,
        "RawIdent" => Sort::MarkedName,
        "Lifetime" => Sort::Lifetime,
        "Int" => Sort::Number,
        "Float" => Sort::Float,
        "Char" | "Byte" => Sort::Char,
        "Str" | "ByteStr" | "CStr" => Sort::String,
        "RawStr" => Sort::RawString,
        _ if is_punctuation(text) => Sort::Punctuation,
        _ => Sort::Name,
    }
}

/// rustc_lexer leaves it to the parser to join signs.
fn in_single_signs(token: Labelled) -> Vec<Labelled> {
    match token.sort {
        Sort::Punctuation => token.span().map(|at| Labelled::new(token.sort, at..at + 1)).collect(),
        _ => vec![token],
    }
}

fn reading(text: &str) -> Reading {
    let mut tokens = Vec::new();
    // rustc drops a byte-order mark before its lexer runs.
    let mut end = text.len() - text.strip_prefix('\u{FEFF}').unwrap_or(text).len();
    if let Some(len) = strip_shebang(&text[end..]) {
        let line = text[end..end + len].trim_end_matches('\r');
        let command = line["#!".len()..].trim_start_matches([' ', '\t']);
        let is_odd = ["//", "/*", "/\r"].iter().any(|it| command.starts_with(it));
        if is_odd || command == "/" || !command.starts_with(|c: char| !c.is_whitespace()) {
            return Reading { tokens, ending: Ending::Unknown };
        }
        tokens.push(Labelled::new(Sort::Comment, end..end + line.len()));
        end += len;
    }
    for token in tokenize(&text[end..], FrontmatterAllowed::No) {
        let span = end..end + token.len as usize;
        end = span.end;
        match their_sort(token.kind, &text[span.clone()]) {
            None => {}
            Some(Sort::Error) => {
                if token.kind == TokenKind::InvalidIdent {
                    tokens.extend(name_before_emoji(text, span));
                }
                return Reading { tokens, ending: Ending::Error };
            }
            Some(Sort::Comment) => {
                let len = text[span.clone()].trim_end_matches('\r').len();
                tokens.push(Labelled::new(Sort::Comment, span.start..span.start + len));
            }
            Some(sort) => tokens.push(Labelled::new(sort, span)),
        }
    }
    Reading { tokens, ending: Ending::End }
}

fn name_before_emoji(text: &str, span: Range<usize>) -> Option<Labelled> {
    let len = text[span.clone()].find(|c: char| !is_id_continue(c)).filter(|&len| len > 0)?;
    Some(Labelled::new(Sort::Name, span.start..span.start + len))
}

/// `None` for white space.
fn their_sort(kind: TokenKind, text: &str) -> Option<Sort> {
    Some(match kind {
        TokenKind::Whitespace => return None,
        TokenKind::LineComment { .. } | TokenKind::BlockComment { terminated: true, .. } => {
            Sort::Comment
        }
        TokenKind::Ident => Sort::Name,
        TokenKind::RawIdent => Sort::MarkedName,
        TokenKind::Lifetime { starts_with_number: false } | TokenKind::RawLifetime => {
            Sort::Lifetime
        }
        TokenKind::Literal { kind, suffix_start } => {
            literal_sort(kind, &text[..suffix_start as usize])
        }
        TokenKind::BlockComment { .. }
        | TokenKind::Lifetime { .. }
        | TokenKind::UnknownPrefix
        | TokenKind::UnknownPrefixLifetime
        | TokenKind::GuardedStrPrefix
        | TokenKind::InvalidIdent
        | TokenKind::Unknown => Sort::Error,
        _ => Sort::Punctuation,
    })
}

fn literal_sort(kind: LiteralKind, text: &str) -> Sort {
    let is_one_character = || {
        let quoted = text.trim_start_matches('b');
        quoted.starts_with("'\\") || quoted.chars().count() == 3
    };
    match kind {
        LiteralKind::Int { empty_int: false, .. } => Sort::Number,
        LiteralKind::Float { empty_exponent: false, .. } => Sort::Float,
        LiteralKind::Char { terminated: true } | LiteralKind::Byte { terminated: true }
            if is_one_character() =>
        {
            Sort::Char
        }
        LiteralKind::Str { terminated: true }
        | LiteralKind::ByteStr { terminated: true }
        | LiteralKind::CStr { terminated: true } => Sort::String,
        LiteralKind::RawStr { n_hashes: Some(_) }
        | LiteralKind::RawByteStr { n_hashes: Some(_) }
        | LiteralKind::RawCStr { n_hashes: Some(_) } => Sort::RawString,
        _ => Sort::Error,
    }
}
