//! The names that flex's generated code gives a meaning to.

use super::c::statements::{bare, statements};
use super::c::tokens::{is_number, is_zero};

/// What changes the start condition or the place in the input.
pub const STEERING: [&str; 11] = [
    "BEGIN",
    "yy_push_state",
    "yy_pop_state",
    "yyless",
    "yymore",
    "unput",
    "yyunput",
    "input",
    "yyinput",
    "yy_set_bol",
    "yy_start",
];

/// The workings of the scanner, beside the [`STEERING`] and all names that start with `yy_`.
const WORKINGS: [&str; 21] = [
    "INITIAL",
    "REJECT",
    "YYSTATE",
    "YY_AT_BOL",
    "YY_CURRENT_BUFFER",
    "YY_CURRENT_BUFFER_LVALUE",
    "YY_DO_BEFORE_ACTION",
    "YY_END_OF_BUFFER",
    "YY_END_OF_BUFFER_CHAR",
    "YY_FLUSH_BUFFER",
    "YY_MORE_ADJ",
    "YY_NEW_FILE",
    "YY_NULL",
    "YY_RESTORE_YY_MORE_OFFSET",
    "YY_RULE_SETUP",
    "YY_SC_TO_UI",
    "YY_START",
    "YY_STATE_EOF",
    "yyleng",
    "yytext",
    "yytext_ptr",
];

/// The warning for a macro of this name. The hooks that are read for their meaning get none here.
/// Nor do those that bear on no token, such as `YY_DECL` and `YY_BUF_SIZE`.
pub fn redefining(name: &str) -> Option<&'static str> {
    if name == "YY_INPUT" {
        return Some(
            "this supplies the scanner's input, and a lexer reads the text that it is given",
        );
    }
    let is_working =
        name.starts_with("yy_") || STEERING.contains(&name) || WORKINGS.contains(&name);
    is_working.then_some("this redefines a part of flex's own code, which a spec cannot follow")
}

pub fn is_true(value: &[&str]) -> bool {
    matches!(bare(value), [word] if is_number(word) && !is_zero(word) || *word == "true")
}

pub fn only_returns_true(body: &[&str]) -> bool {
    let mut statements = statements(body).into_iter().filter(|it| !it.starts_with(&["(", "void"]));
    matches!(statements.next(), Some(["return", value @ ..]) if is_true(value))
}
