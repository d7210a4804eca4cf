//! Characters, classes, escapes and assertions. regex-syntax gives them their meaning, so they
//! mean exactly what they do in the `regex` crate.

use std::ops::Range;

use regex_syntax::hir::{
    self, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, LookSet,
};
use regex_syntax::{ast, utf8::Utf8Sequences};

use super::extent::octal_digits;
use super::suggest::{PROPERTIES, did_you_mean};
use super::{CharSet, Contexts, Expr, Form, ascii_case};
use crate::Code;

/// Which letters match in either case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Folding {
    #[default]
    None,
    Ascii,
    All,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Flags {
    pub folding: Folding,
    pub multi_line: bool,
    pub dot_all: bool,
    pub crlf: bool,
    /// Whether `(?m:$)` holds before a CR even without `crlf`.
    pub ends_before_cr: bool,
    pub verbose: bool,
    pub unicode: bool,
    pub swaps_greed: bool,
}

/// What is wrong with an atom, at offsets within it.
pub(super) struct Fault {
    pub code: Code,
    pub message: String,
    pub span: Range<usize>,
    pub help: Option<String>,
}

/// One character, folded as the flags say.
pub(super) fn character(c: char, flags: Flags, utf8: bool) -> Expr {
    if flags.folding == Folding::All && flags.unicode {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
        class.case_fold_simple();
        unicode_class(&class, utf8)
    } else if flags.folding != Folding::None && c.is_ascii_alphabetic() {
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
    let folded = if flags.folding != Folding::None && !is_plain_ascii {
        tables + text.matches(['-', '[']).count()
    } else {
        0
    };
    if flags.unicode { 700 * tables + 3000 * folded } else { 0 }
}

fn translate(text: &str, flags: Flags, utf8: bool) -> Result<Hir, Box<regex_syntax::Error>> {
    // Without Unicode, regex-syntax itself folds ASCII alone.
    let folds_afterwards = flags.folding == Folding::Ascii && flags.unicode;
    let mut parser = ast::parse::ParserBuilder::new().ignore_whitespace(flags.verbose).build();
    let atom = parser.parse(text).map_err(|error| Box::new(error.into()))?;
    let hir = hir::translate::TranslatorBuilder::new()
        .case_insensitive(flags.folding != Folding::None && !folds_afterwards)
        .multi_line(flags.multi_line)
        .dot_matches_new_line(flags.dot_all)
        .crlf(flags.crlf)
        .unicode(flags.unicode)
        .utf8(utf8)
        .build()
        .translate(text, &atom)
        .map_err(|error| Box::new(error.into()))?;
    Ok(if folds_afterwards { ascii_case::fold(text, &atom, hir) } else { hir })
}

/// The meaning of `text`, which is one class, escape, `.`, `^` or `$`.
pub(super) fn interpret(text: &str, flags: Flags, utf8: bool) -> Result<Expr, Fault> {
    let hir = translate(text, flags, utf8).map_err(|error| fault(text, &error))?;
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
        HirKind::Look(Look::EndLF) if flags.ends_before_cr => {
            Expr::new(Form::Assert(Contexts::line_end()))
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
                    return digit_escape(text, error.span().start.offset);
                }
                ast::ErrorKind::ClassEscapeInvalid => {
                    let escape = &text[range(error.span())];
                    help = [(r"\<", "<"), (r"\>", ">"), (r"\b", r"\x08")]
                        .into_iter()
                        .find(|&(assertion, _)| assertion == escape)
                        .map(|(_, meant)| {
                            format!(
                                "`{escape}` is a word assertion; write `{meant}` for the character"
                            )
                        });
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

/// About the backslash at `start` and the digits after it.
fn digit_escape(text: &str, start: usize) -> Fault {
    let code = Code::UnsupportedSyntax;
    let digits = octal_digits(&text[start + 1..]);
    let span = start..start + 1 + digits.len().max(1);
    if digits.len() < 2 && digits != "0" && !text.starts_with('[') {
        let help = "to end a token at text that it began with, name the group and give the rule \
                    `until: \"{name}\"`, or have it enter a mode whose rules have `\\k<name>`";
        let message = "backreferences are not supported".into();
        return Fault { code, message, span, help: Some(help.into()) };
    }
    let help = u32::from_str_radix(digits, 8).ok().map(|value| match value {
        ..0x80 => format!(r"write `\x{value:02X}`"),
        0x80..0x100 => format!(r"write `\x{value:02X}`, which is a byte under `input: Bytes`"),
        _ => format!(r"write `\x{{{value:X}}}`"),
    });
    Fault { code, message: "octal escapes are not supported".into(), span, help }
}
