//! Turns ron's errors into diagnostics.

use ron::error::{Position, SpannedError};

use crate::{Code, Diagnostic};

pub(super) fn syntax_error(source: &str, error: &SpannedError) -> Diagnostic {
    let offset = |position: Position| {
        let line: usize = source.split_inclusive('\n').take(position.line - 1).map(str::len).sum();
        source[line..]
            .char_indices()
            .nth(position.col - 1)
            .map_or(source.len(), |(at, _)| line + at)
    };
    let end = offset(error.span.end);
    let start = offset(error.span.start).min(end);
    if let ron::Error::InvalidEscape(reason) = error.code {
        let before = &source.as_bytes()[..end.saturating_sub(1)];
        let backslash = before.iter().rposition(|&byte| byte == b'\\').unwrap_or(start);
        return bad_escape(source, backslash, reason);
    }
    let blank = source[start..end].len() - source[start..end].trim_start().len();
    let help = match error.code {
        ron::Error::ExpectedComma if source[..end].trim_end().ends_with('"') => {
            r##"add a comma; or, if the string was meant to hold a quote, write it as r#"..."#"##
        }
        ron::Error::ExpectedComma => "add a comma",
        ron::Error::ExpectedMap => {
            r#"`files`, `fragments` and `modes` are maps, as in `{"name": ..}`"#
        }
        _ => r#"a spec looks like `Lexer(name: "Words", rules: [(name: "Word", regex: r"\w+")])`"#,
    };
    let message = uncapitalized(error.code.to_string());
    Diagnostic::new(Code::BadSyntax, message, start + blank..end).with_help(help)
}

fn uncapitalized(mut text: String) -> String {
    text.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
    text
}

/// A raw string mends a `regex`, but in a `literal` it would keep the backslash.
fn bad_escape(source: &str, backslash: usize, reason: &str) -> Diagnostic {
    let len: usize = source[backslash..].chars().take(2).map(char::len_utf8).sum();
    let span = backslash..backslash + len;
    let escape = &source[span.clone()];
    let message = match escape {
        r"\x" | r"\u" => {
            format!("bad `{escape}` escape in a plain RON string: {}", uncapitalized(reason.into()))
        }
        _ => format!("`{escape}` is no escape in a plain RON string"),
    };
    let in_literal = match escape {
        r"\x" => r#"write bytes as b"\x89" under `input: Bytes`, and a character as `\u{89}`"#,
        r"\u" | r"\U" => r"write a character as `\u{E9}`",
        r"\a" => r"write `\x07`",
        r"\b" => r"write `\x08`",
        r"\e" => r"write `\x1B`",
        r"\f" => r"write `\x0C`",
        r"\v" => r"write `\x0B`",
        _ => "double the backslash if it is part of the text, and else leave it out",
    };
    let help = format!(r#"write a pattern as a raw string, r"..."; in a `literal`, {in_literal}"#);
    Diagnostic::new(Code::BadSyntax, message, span).with_help(help)
}
