//! Tells code that only counts, as of lines and columns, from code that may bear on tokens.

use super::c::names::{NO_FUNCTIONS, Names};
use super::c::tokens::{is_assignment, texts};
use crate::import::names::is_identifier;

/// Functions that only read or count: C's, flex's, and the methods of bison's locations.
const COUNTING: [&str; 15] = [
    "strlen",
    "strchr",
    "strrchr",
    "memchr",
    "yyget_text",
    "yyget_leng",
    "yyget_lloc",
    "yyget_extra",
    "yyset_extra",
    "yyget_lineno",
    "yyset_lineno",
    "yyget_column",
    "yyset_column",
    "YYText",
    "YYLeng",
];
const COUNTING_METHODS: [&str; 3] = ["step", "columns", "lines"];
/// The variables of flex and bison that may be written.
const WRITABLE: [&str; 6] =
    ["yylineno", "yycolumn", "yylloc", "yyextra", "yyscanner", "yy_flex_debug"];
/// Those that may only be read.
const READABLE: [&str; 3] = ["yytext", "yyleng", "YY_START"];

/// In tokens. A longer function is not read, since it may be called many times.
const LONGEST_FUNCTION: usize = 500;

/// Whether a statement does no more than keep variables of the user's own.
pub fn only_counts(statement: &[&str], names: &Names) -> bool {
    let leaves = statement.iter().any(|&word| matches!(word, "return" | "goto"));
    let is_loop = matches!(statement.first(), Some(&("for" | "while")));
    let breaks = statement.iter().any(|&word| matches!(word, "break" | "continue"));
    !leaves && (is_loop || !breaks) && is_harmless(statement, Some(names))
}

/// A function of the file may be called if it is in `names`, and itself calls none.
fn is_harmless(words: &[&str], names: Option<&Names>) -> bool {
    let is_harmless_call = |before: &[&str], name: &str| match before {
        [.., "." | "->"] => COUNTING_METHODS.contains(&name),
        _ if NO_FUNCTIONS.contains(&name) || COUNTING.contains(&name) => true,
        _ => (names.and_then(|names| names.functions.get(name)))
            .filter(|function| function.body.len() <= LONGEST_FUNCTION)
            .is_some_and(|function| is_harmless(&texts(&function.body), None)),
    };
    words.iter().enumerate().filter(|(_, word)| is_identifier(word)).all(|(index, &word)| {
        let (before, after) = (&words[..index], &words[index + 1..]);
        match word {
            "BEGIN" | "ECHO" | "REJECT" => false,
            // A name alone is a macro, perhaps from a header.
            _ if is_statement(before, word, after) => false,
            // bison's namespace.
            "yy" => true,
            _ if after.first() == Some(&"(") => is_harmless_call(before, word),
            _ if READABLE.contains(&word) => !is_written(before, after),
            _ if matches!(before, [.., "." | "->"]) && !word.starts_with("yy") => true,
            _ => WRITABLE.contains(&word) || !word.starts_with("yy") && !word.starts_with("YY_"),
        }
    })
}

fn is_statement(before: &[&str], name: &str, after: &[&str]) -> bool {
    matches!(before, [] | [.., ";" | "{" | "}" | ")" | "else"])
        && matches!(after, [] | [";", ..])
        && !matches!(name, "break" | "continue" | "return")
        && !READABLE.contains(&name)
}

/// Whether the variable between these words, or an element of it, is changed.
fn is_written(before: &[&str], mut after: &[&str]) -> bool {
    const LONGEST_INDEX: usize = 32;
    if after.first() == Some(&"[") {
        let close = after.iter().take(LONGEST_INDEX).position(|&word| word == "]");
        let Some(close) = close else { return true };
        after = &after[close + 1..];
    }
    matches!(before, [.., "++" | "--" | "&"])
        || after.first().is_some_and(|next| is_assignment(next))
}
