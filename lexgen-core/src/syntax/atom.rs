//! Characters, classes, escapes and assertions. regex-syntax gives them their meaning, so they
//! mean exactly what they do in the `regex` crate; this file finds where each one ends.

use std::ops::Range;

use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, HirKind, LookSet};
use regex_syntax::{ast, utf8::Utf8Sequences};

use super::suggest::{PROPERTIES, did_you_mean};
use super::{CharSet, Expr, Form};
use crate::Code;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Flags {
    pub ignore_case: bool,
    pub multi_line: bool,
    pub dot_all: bool,
    pub crlf: bool,
    pub verbose: bool,
    pub unicode: bool,
}

/// What is wrong with an atom, at offsets within it.
pub(super) struct Fault {
    pub code: Code,
    pub message: String,
    pub span: Range<usize>,
    pub help: Option<String>,
}

/// The length of the escape at the start of `text`.
pub(super) fn escape_len(text: &str, verbose: bool) -> usize {
    let Some(letter) = text[1..].chars().next() else { return 1 };
    let head = 1 + letter.len_utf8();
    let rest = if verbose { text[head..].trim_start() } else { &text[head..] };
    let chars = match letter {
        'b' => {
            let names = ["{start}", "{end}", "{start-half}", "{end-half}"];
            return head
                + names
                    .iter()
                    .find(|&name| text[head..].starts_with(name))
                    .map_or(0, |name| name.len());
        }
        'p' | 'P' | 'x' | 'u' | 'U' if rest.starts_with('{') => {
            return rest.find('}').map_or(text.len(), |close| text.len() - rest.len() + close + 1);
        }
        'p' | 'P' => 1,
        'x' => 2,
        'u' => 4,
        'U' => 8,
        _ => return head,
    };
    let counted = rest.char_indices().filter(|(_, c)| !(verbose && c.is_whitespace()));
    text.len() - rest.len() + counted.take(chars).last().map_or(0, |(at, c)| at + c.len_utf8())
}

/// The length of the bracketed class at the start of `text`; all of it if the class is unclosed.
pub(super) fn class_len(text: &str, verbose: bool) -> usize {
    let (mut at, mut depth) = (0, 0);
    // Right after `[` or `[^`, a `]` is the character.
    let (mut at_first_item, mut may_negate) = (false, false);
    while let Some(c) = text[at..].chars().next() {
        let mut len = c.len_utf8();
        match c {
            '#' if verbose => len = text[at..].find('\n').unwrap_or(text.len() - at),
            _ if verbose && c.is_whitespace() => {}
            '[' => (depth, at_first_item, may_negate) = (depth + 1, true, true),
            '^' if may_negate => may_negate = false,
            ']' if !at_first_item && depth == 1 => return at + 1,
            ']' if !at_first_item => depth -= 1,
            // In `+-[`, the bracket ends a range and opens nothing.
            '-' if !at_first_item
                && text[at..].starts_with("-[")
                && !text[..at].ends_with(['-', ']']) =>
            {
                len = 2
            }
            _ => {
                (at_first_item, may_negate) = (false, false);
                if c == '\\' {
                    len += text[at + 1..].chars().next().map_or(0, char::len_utf8);
                }
            }
        }
        at += len;
    }
    text.len()
}

/// One character, folded as the flags say.
pub(super) fn character(c: char, flags: Flags, utf8: bool) -> Expr {
    if flags.ignore_case && flags.unicode {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
        class.case_fold_simple();
        unicode_class(&class, utf8)
    } else if flags.ignore_case && c.is_ascii_alphabetic() {
        let cases = [c.to_ascii_lowercase(), c.to_ascii_uppercase()].map(|c| (c.into(), c.into()));
        Expr::new(Form::Set(CharSet::new(cases)))
    } else {
        literal(c.encode_utf8(&mut [0; 4]).as_bytes(), utf8)
    }
}

fn literal(bytes: &[u8], utf8: bool) -> Expr {
    Expr::sequence(match utf8 {
        true => String::from_utf8_lossy(bytes).chars().map(|c| Expr::single(c.into())).collect(),
        false => bytes.iter().map(|&byte| Expr::single(byte.into())).collect(),
    })
}

/// Under `Bytes`, a class of characters is the byte sequences that encode them.
fn unicode_class(class: &ClassUnicode, utf8: bool) -> Expr {
    if utf8 {
        return Expr::new(Form::Set(class.into()));
    }
    let bytes = |low: u8, high: u8| Expr::new(Form::Set(CharSet::new([(low.into(), high.into())])));
    let sequences = class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
    let sequences =
        sequences.map(|ranges| ranges.into_iter().map(|it| bytes(it.start, it.end)).collect());
    Expr::either(sequences.map(Expr::sequence).collect())
}

/// A bound on the time that [`interpret`] takes, judged beforehand: Unicode tables are large, and
/// folding the case of a range visits every character in it.
pub(super) fn cost(text: &str, flags: Flags) -> usize {
    let tables = text
        .split('\\')
        .skip(1)
        .filter(|escape| escape.starts_with(['p', 'P', 'w', 'W', 'd', 'D']))
        .count();
    let is_plain_ascii = text.is_ascii() && !text.contains('\\');
    let folded = if flags.ignore_case && !is_plain_ascii {
        tables + text.matches(['-', '[']).count()
    } else {
        0
    };
    if flags.unicode { 700 * tables + 3000 * folded } else { 0 }
}

/// The meaning of `text`, which is one class, escape, `.`, `^` or `$`.
pub(super) fn interpret(text: &str, flags: Flags, utf8: bool) -> Result<Expr, Fault> {
    let hir = regex_syntax::ParserBuilder::new()
        .case_insensitive(flags.ignore_case)
        .multi_line(flags.multi_line)
        .dot_matches_new_line(flags.dot_all)
        .crlf(flags.crlf)
        .ignore_whitespace(flags.verbose)
        .unicode(flags.unicode)
        .utf8(utf8)
        .build()
        .parse(text)
        .map_err(|error| fault(text, &error))?;
    let refuse = |code: Code, message: &str, help: &str| {
        Err(Fault { code, message: message.into(), span: 0..text.len(), help: Some(help.into()) })
    };
    Ok(match hir.kind() {
        HirKind::Literal(bytes) => literal(&bytes.0, utf8),
        HirKind::Class(Class::Unicode(class)) => unicode_class(class, utf8),
        HirKind::Class(Class::Bytes(class)) => Expr::new(Form::Set(class.into())),
        HirKind::Look(look) if !utf8 && LookSet::singleton(*look).contains_word_unicode() => {
            let message = "a Unicode word boundary needs `input: Utf8`";
            return refuse(Code::UnsupportedSyntax, message, r"write `(?-u:\b)` for the ASCII one");
        }
        HirKind::Look(look) => Expr::new(Form::Assert((*look).into())),
        _ => {
            return refuse(
                Code::BadPattern,
                "cannot tell where this class ends",
                r"escape `[` as `\[`",
            );
        }
    })
}

fn fault(text: &str, error: &regex_syntax::Error) -> Fault {
    use hir::ErrorKind::{
        InvalidUtf8, UnicodeNotAllowed, UnicodePropertyNotFound, UnicodePropertyValueNotFound,
    };
    let range = |span: &ast::Span| span.start.offset..span.end.offset;
    let (mut code, mut help) = (Code::BadPattern, None);
    let (message, span) = match error {
        regex_syntax::Error::Parse(error) => {
            match error.kind() {
                ast::ErrorKind::UnsupportedBackreference => {
                    code = Code::UnsupportedSyntax;
                    help = Some(
                        "no automaton can compare two parts of a token; write a rule for each \
                         case, enter a mode for each, or end the token with `Lexer::extend`"
                            .into(),
                    );
                }
                ast::ErrorKind::ClassUnclosed => {
                    help = Some(r"close it with `]`, or write `\[` for the character".into())
                }
                ast::ErrorKind::EscapeUnrecognized => {
                    help = Some(r"write `\\` for a backslash".into())
                }
                _ => {}
            }
            (error.kind().to_string(), range(error.span()))
        }
        regex_syntax::Error::Translate(error) => {
            let span = range(error.span());
            match error.kind() {
                UnicodePropertyNotFound | UnicodePropertyValueNotFound => {
                    code = Code::UnknownProperty;
                    let names = text[span.clone()].split(['{', '}', '=', ':']).skip(1);
                    let mut misspelt =
                        names.filter(|&name| !PROPERTIES.split(' ').any(|it| it == name));
                    help = misspelt.find_map(|name| did_you_mean(name, PROPERTIES.split(' ')));
                }
                InvalidUtf8 => {
                    help = Some("to match any byte, give the spec `input: Bytes`".into())
                }
                UnicodeNotAllowed => {
                    help = Some("wrap it in `(?u:..)` to match its UTF-8 bytes".into())
                }
                _ => {}
            }
            (error.kind().to_string(), span)
        }
        other => (other.to_string(), 0..text.len()),
    };
    Fault { code, message, span, help }
}
