//! lrlex's patterns as a spec has them.

use std::ops::Range;

use lexgen_core::Limits;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind, Look};

use super::preference::Prover;
use crate::import::budget::Budget;
use crate::import::draft::{Case, Draft, Matcher, Rule};
use crate::import::regex::{line_end_flag, parse_hir};
use crate::note::Note;

pub struct Flags {
    pub has_comments: bool,
    dot_matches_newline: bool,
    is_multi_line: bool,
    has_posix_escapes: bool,
    ignores_case: bool,
    ignores_whitespace: bool,
    is_unicode: bool,
    swaps_greed: bool,
}

impl Default for Flags {
    fn default() -> Self {
        Self {
            has_comments: false,
            dot_matches_newline: true,
            is_multi_line: true,
            has_posix_escapes: false,
            ignores_case: false,
            ignores_whitespace: false,
            is_unicode: true,
            swaps_greed: false,
        }
    }
}

impl Flags {
    /// Settings that bear on no token are passed over.
    pub fn set(&mut self, name: &str, value: bool) {
        match name {
            "allow_wholeline_comments" => self.has_comments = value,
            "dot_matches_new_line" => self.dot_matches_newline = value,
            "multi_line" => self.is_multi_line = value,
            "posix_escapes" => self.has_posix_escapes = value,
            "case_insensitive" => self.ignores_case = value,
            "ignore_whitespace" => self.ignores_whitespace = value,
            "unicode" => self.is_unicode = value,
            "swap_greed" => self.swaps_greed = value,
            _ => {}
        }
    }
}

pub struct Patterns {
    pub flags: Flags,
    pub budget: Budget,
    prover: Prover,
}

impl Patterns {
    pub fn new(flags: Flags, limits: &Limits) -> Self {
        Self { flags, budget: Budget::new(limits), prover: Prover::new() }
    }

    /// A rule that skips what the pattern matches.
    pub fn rule(
        &mut self,
        written: &str,
        has_states: bool,
        span: Range<usize>,
        draft: &mut Draft,
    ) -> Result<Rule, Note> {
        let flags = &self.flags;
        self.budget.spend_on_classes(written, flags.ignores_case, &span)?;
        let bare = with_regex_escapes(written, has_states, flags);
        let parse = |pattern: &str| {
            parse_hir(ParserBuilder::new().case_insensitive(flags.ignores_case), pattern)
        };
        // Only the flags that make a difference are written.
        let mut letters = String::from_iter(flags.ignores_whitespace.then_some('x'));
        let flagged = |letters: &str| match (letters, flags.is_unicode) {
            ("", true) => bare.clone(),
            (_, true) => format!("(?{letters}){bare}"),
            (_, false) => format!("(?{letters}-u){bare}"),
        };
        for (letter, is_set) in
            [('s', flags.dot_matches_newline), ('m', flags.is_multi_line), ('U', flags.swaps_greed)]
        {
            if is_set
                && parse(&flagged(&format!("{letters}{letter}"))).ok()
                    != parse(&flagged(&letters)).ok()
            {
                letters.push(letter);
            }
        }
        let pattern = flagged(&letters);
        let hir = parse(&pattern).map_err(|reason| Note::new(span.clone(), reason))?;

        let matcher = match regex_syntax::parse(&pattern).map(Hir::into_kind) {
            Ok(HirKind::Literal(text)) => Matcher::Literal(text.0.into()),
            _ => {
                let preferring = self.prover.preferring(&pattern, flags.ignores_case);
                Matcher::Regex(format!("{}{preferring}", line_end_flag(&hir)))
            }
        };
        let mut rule = Rule::new(matcher, span.clone());
        rule.case = if flags.ignores_case { Case::Any } else { Case::Exact };
        if may_look_back(&hir) {
            let message =
                "this rule's first assertion sees the text before the token, and lrlex's does not";
            draft.warn(&mut rule, Note::new(span, message));
        }
        Ok(rule)
    }
}

/// Whether an assertion may be asked about the text before the match.
fn may_look_back(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Look(look) => !matches!(look, Look::End | Look::EndLF),
        HirKind::Concat(parts) => {
            let empty = parts.iter().take_while(|it| it.properties().minimum_len() == Some(0));
            parts.iter().take(empty.count() + 1).any(may_look_back)
        }
        other => other.subs().iter().any(may_look_back),
    }
}

/// lrlex has octal escapes. Unless a rule names start states, it also drops a backslash that means
/// nothing to lex.
fn with_regex_escapes(pattern: &str, has_states: bool, flags: &Flags) -> String {
    let mut out = String::new();
    let mut rest = pattern;
    while let Some((plain, escape)) = rest.split_once('\\') {
        out += plain;
        let Some(letter) = escape.chars().next() else { return out + "\\" };
        rest = &escape[letter.len_utf8()..];
        let octal_len =
            escape.bytes().take(3).take_while(|digit| (b'0'..=b'7').contains(digit)).count();
        let is_kept = has_states
            || regex_syntax::is_meta_character(letter)
            || "afnrtvpPdDsSwWAz".contains(letter)
            || "xuU".contains(letter)
                && rest.starts_with(|c: char| c.is_ascii_hexdigit() || c == '{');
        match letter {
            '0'..='7' => {
                let value = escape[..octal_len]
                    .bytes()
                    .fold(0, |value, digit| 8 * value + u32::from(digit - b'0'));
                out += &format!(r"\x{{{value:02X}}}");
                rest = &escape[octal_len..];
            }
            'b' if flags.has_posix_escapes && !has_states => out += r"\x08",
            _ if is_kept || letter == 'b' => out.extend(['\\', letter]),
            _ => out.push(letter),
        }
    }
    out + rest
}
