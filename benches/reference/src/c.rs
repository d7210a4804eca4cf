//! `c.ron` against `clang -cc1 -dump-raw-tokens`.

use std::process::Command;

use lexgen_core::runtime::Piece;

use crate::{Labelled, Tally, grammar};

pub fn check(tally: &mut Tally) {
    let (path, tables) = (corpus::sqlite(), grammar(include_str!("../../../grammars/c.ron")));
    let text = std::fs::read_to_string(&path).expect("sqlite3.c is UTF-8");
    let ours = tables.lex(&text).with_skipped().filter_map(|item| {
        let Ok(token) = item else { return Some(("error", item.err()?.span())) };
        let (Piece::Token(kind) | Piece::Skipped(Some(kind))) = token.kind else { return None };
        let sort = match tables.kind_name(kind) {
            "Comment" => "comment",
            "Number" => "numeric_constant",
            "String" => "string_literal",
            "CharConstant" => "char_constant",
            _ if token.text(&text).starts_with(|c: char| "_$".contains(c) || c.is_alphabetic()) => {
                "raw_identifier"
            }
            _ => "punctuator",
        };
        Some((sort, token.span()))
    });
    let dump = Command::new("clang")
        .args(["-cc1", "-std=c17", "-dump-raw-tokens"])
        .arg(&path)
        .output()
        .expect("clang is installed");
    tally.compare(
        &path,
        &text,
        &ours.collect::<Vec<_>>(),
        &theirs(&text, &String::from_utf8_lossy(&dump.stderr), &path.to_string_lossy()),
    );
}

/// The dump has an entry for all text, white space included, each ending in `Loc=<file:line:column>`.
fn theirs(text: &str, dump: &str, path: &str) -> Vec<Labelled> {
    let line_starts: Vec<usize> =
        [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
    let (marker, mut entries, mut rest) = (format!("\tLoc=<{path}:"), Vec::new(), dump);
    while let Some((entry, after)) = rest.split_once(&marker) {
        let (place, after) = after.split_once(">\n").expect("a location ends its line");
        let numbers: Vec<usize> =
            place.split(':').map(|number| number.parse().expect("a line and a column")).collect();
        entries.push((
            entry.split(' ').next().unwrap_or_default(),
            line_starts[numbers[0] - 1] + numbers[1] - 1,
        ));
        rest = after;
    }
    let ends = entries.iter().skip(1).map(|&(_, start)| start).chain([text.len()]);
    let labelled = entries.iter().zip(ends).filter_map(|(&(kind, start), end)| {
        // clang counts a backslash and newline as part of the token that follows.
        let spelling = text[start..end].trim_start_matches("\\\n");
        let sorts =
            ["comment", "numeric_constant", "string_literal", "char_constant", "raw_identifier"];
        let sort = sorts.into_iter().find(|sort| kind.ends_with(sort)).unwrap_or("punctuator");
        let is_blank = kind == "unknown" && spelling.replace("\\\n", "").trim().is_empty();
        (!is_blank).then_some((sort, end - spelling.len()..end))
    });
    labelled.collect()
}
