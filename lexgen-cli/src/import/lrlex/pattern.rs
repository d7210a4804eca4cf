//! lrlex's patterns as a spec has them.

use std::ops::Range;

use lexgen_core::Limits;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind};

use super::preference::{Preference, Prover};
use crate::import::budget::Budget;
use crate::import::draft::{Case, Draft, Matcher, Rule};
use crate::import::regex::{parse_hir, without_laziness};
use crate::note::Note;

pub struct Flags {
    pub has_comments: bool,
    dot_matches_newline: bool,
    is_multi_line: bool,
    has_posix_escapes: bool,
    ignores_case: bool,
    ignores_whitespace: bool,
    is_unicode: bool,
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
        }
    }
}

impl Flags {
    /// Settings that bear on no token are passed over.
    pub fn set(&mut self, name: &str, value: bool) -> Result<(), &'static str> {
        match name {
            "allow_wholeline_comments" => self.has_comments = value,
            "dot_matches_new_line" => self.dot_matches_newline = value,
            "multi_line" => self.is_multi_line = value,
            "posix_escapes" => self.has_posix_escapes = value,
            "case_insensitive" => self.ignores_case = value,
            "ignore_whitespace" => self.ignores_whitespace = value,
            "unicode" => self.is_unicode = value,
            "swap_greed" if value => return Err("`swap_greed` is not supported"),
            _ => {}
        }
        Ok(())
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
        for (letter, is_set) in [('s', flags.dot_matches_newline), ('m', flags.is_multi_line)] {
            if is_set
                && parse(&flagged(&format!("{letters}{letter}"))).ok()
                    != parse(&flagged(&letters)).ok()
            {
                letters.push(letter);
            }
        }
        let pattern = flagged(&letters);
        let hir = parse(&pattern).map_err(|reason| Note::new(span.clone(), reason))?;

        let greedy = without_laziness(&pattern);
        let is_lazy = greedy != pattern;
        let mut rule = Rule::new(Matcher::Regex(greedy), span.clone());
        rule.case = if flags.ignores_case { Case::Any } else { Case::Exact };
        if let Ok(HirKind::Literal(text)) = regex_syntax::parse(&pattern).map(Hir::into_kind) {
            rule.matcher = Matcher::Literal(text.0.into());
        }
        let before = hir.properties().look_set_prefix_any();
        let doubt = match self.prover.preference(&hir) {
            _ if !before.is_empty() => "may differ, as lrlex sees no text before a token".into(),
            Preference::Longest => return Ok(rule),
            Preference::Shortest => return Ok(Rule { is_shortest: true, ..rule }),
            Preference::Other(text) => format!("is not always that: try `{text}`"),
            Preference::Unknown => "may be another".into(),
        };
        rule.is_shortest = is_lazy;
        let taken = if rule.is_shortest { "shortest" } else { "longest" };
        let message =
            format!("this rule takes its {taken} match; the first that lrlex finds {doubt}");
        draft.warn(&mut rule, Note::new(span, message));
        Ok(rule)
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
