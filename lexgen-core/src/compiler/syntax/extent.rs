//! Finds where an escape or a class ends, and the names in a class.

use std::ops::Range;

use regex_syntax::ast::{ErrorKind, parse::ParserBuilder};

const BOUNDARY_NAMES: [&str; 4] = ["{start}", "{end}", "{start-half}", "{end-half}"];

/// The characters of `text`, each with the offset of its end. Under `(?x)`, blanks and comments
/// are left out.
pub(super) fn significant(text: &str, verbose: bool) -> impl Iterator<Item = (char, usize)> {
    let mut in_comment = false;
    text.char_indices().filter_map(move |(at, c)| {
        in_comment = verbose && (c == '#' || (in_comment && c != '\n'));
        let is_blank = in_comment || (verbose && c.is_whitespace());
        (!is_blank).then_some((c, at + c.len_utf8()))
    })
}

/// The length of the escape at the start of `text`.
pub(super) fn escape_len(text: &str, verbose: bool) -> usize {
    let Some(letter) = text[1..].chars().next() else { return 1 };
    let head = 1 + letter.len_utf8();
    let rest = &text[head..];
    let chars = || significant(rest, verbose);
    let next = |count: usize| chars().take(count).last().map_or(0, |(_, end)| end);
    let tail = match letter {
        'b' if rest.starts_with('{') => {
            let follows = |name: &&str| chars().take(name.len()).map(|it| it.0).eq(name.chars());
            BOUNDARY_NAMES.into_iter().find(follows).map_or(0, |name| next(name.len()))
        }
        'p' | 'P' | 'x' | 'u' | 'U' if chars().next().is_some_and(|(c, _)| c == '{') => {
            chars().find(|&(c, _)| c == '}').map_or(rest.len(), |(_, end)| end)
        }
        'p' | 'P' => next(1),
        'x' => next(2),
        'u' => next(4),
        'U' => next(8),
        '0'..='7' => octal_digits(&text[1..]).len() - 1,
        _ => 0,
    };
    head + tail
}

/// The digits at the start of `text` that C would read as an octal escape.
pub(super) fn octal_digits(text: &str) -> &str {
    &text[..text.bytes().take(3).take_while(|byte| matches!(byte, b'0'..=b'7')).count()]
}

/// The length of the bracketed class at the start of `text`; all of it if the class is unclosed.
///
/// Only regex-syntax knows which `]` closes a class, so it is asked about each in turn. The bytes
/// that it reads in vain are taken from `budget`, and `None` means that this ran out.
pub(super) fn class_len(text: &str, verbose: bool, budget: &mut usize) -> Option<usize> {
    for (at, _) in text.match_indices(']') {
        let outcome = ParserBuilder::new().ignore_whitespace(verbose).build().parse(&text[..=at]);
        let goes_on = outcome.is_err_and(|error| {
            matches!(error.kind(), ErrorKind::ClassUnclosed | ErrorKind::EscapeUnexpectedEof)
        });
        if !goes_on {
            return Some(at + 1);
        }
        *budget = budget.checked_sub(at)?;
    }
    Some(text.len())
}

/// Each `{` in a class that is no part of an escape or a comment, up to the next `}`, if only a name
/// stands between them.
pub(super) fn names_in_class(class: &str, verbose: bool) -> Vec<Range<usize>> {
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
    let mut names = Vec::new();
    let mut at = 0;
    while let Some((c, len)) = significant(&class[at..], verbose).next() {
        let start = at + len - c.len_utf8();
        at = if c == '\\' { start + escape_len(&class[start..], verbose) } else { at + len };
        if c == '{' {
            if let Some(rest) = class[at..].trim_start_matches(is_in_name).strip_prefix('}') {
                names.push(start..class.len() - rest.len());
            }
        }
    }
    names
}
