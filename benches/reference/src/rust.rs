//! `rust.ron` against rustc_lexer.

use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind, strip_shebang, tokenize};

use crate::{Labelled, Tally, grammar};

/// Unicode tables and bindings would swamp the code that people wrote.
const MOST_BYTES_FROM_A_PACKAGE: usize = 6_000_000;

pub fn check(every: usize, tally: &mut Tally) {
    let tables = grammar(include_str!("../../../grammars/rust.ron"));
    for folder in corpus::packages().values() {
        let most = tally.bytes + MOST_BYTES_FROM_A_PACKAGE;
        for path in corpus::files(folder, &["rs"], usize::MAX).iter().step_by(every) {
            let Ok(text) = std::fs::read_to_string(path) else { continue };
            // rustc drops these before its lexer runs.
            let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
            let text = &text[strip_shebang(text).unwrap_or(0)..];
            let ours = tables.lex(text).flat_map(|item| match item {
                Ok(token) => label(tables.kind_name(token.kind), token.text(text), token.start),
                Err(error) => vec![("error", error.span())],
            });
            tally.compare(path, text, &ours.collect::<Vec<_>>(), &theirs(text));
            if tally.bytes > most {
                break;
            }
        }
    }
}

/// rustc_lexer leaves it to the parser to join punctuation and to tell keywords from names.
fn punctuation(start: usize, len: usize) -> Vec<Labelled> {
    (start..start + len).map(|at| ("punctuation", at..at + 1)).collect()
}

fn label(kind: &str, text: &str, start: usize) -> Vec<Labelled> {
    let sorts = [
        "LineComment",
        "BlockComment",
        "RawIdent",
        "Lifetime",
        "Int",
        "Float",
        "Char",
        "Byte",
        "Str",
        "ByteStr",
        "CStr",
        "RawStr",
    ];
    match sorts.into_iter().find(|&sort| sort == kind) {
        None if text.starts_with(|c: char| c != '_' && c.is_ascii_punctuation()) => {
            punctuation(start, text.len())
        }
        sort => vec![(sort.unwrap_or("Ident"), start..start + text.len())],
    }
}

fn theirs(text: &str) -> Vec<Labelled> {
    let (mut tokens, mut end) = (Vec::new(), 0);
    for token in tokenize(text, FrontmatterAllowed::No) {
        let span = end..end + token.len as usize;
        end = span.end;
        let sort = match token.kind {
            TokenKind::Whitespace => continue,
            TokenKind::LineComment { .. } => "LineComment",
            TokenKind::BlockComment { .. } => "BlockComment",
            TokenKind::Ident | TokenKind::UnknownPrefix => "Ident",
            TokenKind::RawIdent => "RawIdent",
            TokenKind::Lifetime { .. }
            | TokenKind::RawLifetime
            | TokenKind::UnknownPrefixLifetime => "Lifetime",
            TokenKind::Literal { kind, .. } => match kind {
                LiteralKind::Int { .. } => "Int",
                LiteralKind::Float { .. } => "Float",
                LiteralKind::Char { .. } => "Char",
                LiteralKind::Byte { .. } => "Byte",
                LiteralKind::Str { .. } => "Str",
                LiteralKind::ByteStr { .. } => "ByteStr",
                LiteralKind::CStr { .. } => "CStr",
                _ => "RawStr",
            },
            TokenKind::Unknown | TokenKind::InvalidIdent => "error",
            _ => {
                tokens.extend(punctuation(span.start, span.len()));
                continue;
            }
        };
        tokens.push((sort, span));
    }
    tokens
}
