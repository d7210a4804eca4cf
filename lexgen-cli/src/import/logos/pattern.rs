//! logos's patterns as a spec has them.

use std::collections::BTreeMap;

use lexgen_core::Limits;
use regex_syntax::ParserBuilder;

use super::priority::{Ranked, early_priority, late_priority};
use super::source::{Definition, Enum};
use crate::args::LogosVersion;
use crate::import::budget::Budget;
use crate::import::draft::{Case, Draft, Fragment, Matcher, Rule};
use crate::import::regex::{
    are_groups, line_end_flag, mentions_flag, parse_ast, parse_hir, unicode_matters,
    with_plain_braces, without_laziness,
};
use crate::note::Note;
use crate::rust_source::attribute::Text;

pub struct Patterns {
    reads_bytes: bool,
    version: Option<LogosVersion>,
    subpatterns: BTreeMap<String, Subpattern>,
    budget: Budget,
}

struct Subpattern {
    /// What logos puts in place of a `(?&name)`.
    spliced: Splice,
    /// Whether it is a pattern by itself, and so a fragment too.
    is_fragment: bool,
}

/// A pattern with its subpatterns written out.
#[derive(Default)]
struct Splice {
    /// Before 0.16, in a group with no flags.
    old: String,
    /// From 0.16 on, a subpattern's own string says whether it is about characters or bytes.
    recent: String,
}

impl Patterns {
    /// Adds the subpatterns to the draft, and says there what the spec reads.
    pub fn new(
        source: &Enum,
        version: Option<LogosVersion>,
        draft: &mut Draft,
        limits: &Limits,
    ) -> Result<Self, Note> {
        let is_recent = version == Some(LogosVersion::V16);
        let mut definitions =
            source.variants.iter().flat_map(|it| &it.definitions).chain(&source.skips);
        // Before 0.16, one byte string made the whole lexer read bytes.
        let has_bytes = !is_recent && definitions.any(|definition| definition.text.is_bytes);
        draft.reads_bytes = source.reads_bytes.unwrap_or(has_bytes);

        let mut patterns = Self {
            reads_bytes: draft.reads_bytes,
            version,
            subpatterns: BTreeMap::new(),
            budget: Budget::new(limits),
        };
        for (name, text) in &source.subpatterns {
            patterns.add_subpattern(name, text, draft)?;
        }
        Ok(patterns)
    }

    fn add_subpattern(&mut self, name: &str, text: &Text, draft: &mut Draft) -> Result<(), Note> {
        let Splice { old, recent } = self.splice(text)?;
        self.budget.spend_on_classes(&old, false, &text.span)?;
        let is_fragment = parse_ast(&old).is_some() && self.can_use_fragments(text);
        if is_fragment {
            let needs_flag = self.version == Some(LogosVersion::V16)
                && (self.reads_bytes || text.is_bytes)
                && unicode_matters(&old);
            let flag = if needs_flag { unicode_flag(text) } else { "" };
            draft.fragments.push(Fragment {
                comments: Vec::new(),
                name: name.into(),
                pattern: format!("{flag}{}", without_laziness(&with_fragments(text))),
                origin: text.span.clone(),
            });
        }
        let flag = if text.is_bytes { "-u" } else { "u" };
        let spliced = Splice { old: format!("(?:{old})"), recent: format!("(?{flag}:{recent})") };
        self.subpatterns.insert(name.into(), Subpattern { spliced, is_fragment });
        Ok(())
    }

    /// Whether a fragment means the same as logos's splicing, wherever `text` has a `(?&name)`.
    fn can_use_fragments(&self, text: &Text) -> bool {
        let written = as_regex(text, String::from);
        let mut disguised = String::new();
        let mut places = Vec::new();
        for (plain, name) in references(&written) {
            disguised += plain;
            let Some(name) = name else { break };
            // Braces after an escape such as `\b` would be taken for a part of it.
            let is_after_escape = plain.chars().rev().take(2).any(|c| c == '\\')
                && plain.ends_with(['\\', 'b', 'B', 'p', 'P', 'x', 'u', 'U']);
            if is_after_escape || !self.subpatterns.get(name).is_some_and(|it| it.is_fragment) {
                return false;
            }
            places.push(disguised.len());
            disguised += "()";
        }
        let has_flags = "isxmuRU".chars().any(|flag| mentions_flag(&written, flag));
        places.is_empty() || !has_flags && are_groups(&disguised, &places)
    }

    pub fn rule(
        &mut self,
        definition: &Definition,
        draft: &mut Draft,
    ) -> Result<(Rule, Ranked), Note> {
        let Definition { text, case, .. } = definition;
        let mut rule = Rule::new(Matcher::Literal(text.bytes.clone()), text.span.clone());
        rule.case = *case;
        let folds_unicode = *case == Case::Any && !text.is_bytes;
        let Splice { old, recent } = match definition.is_token {
            true => {
                let old = as_regex(text, |c| regex_syntax::escape(c.encode_utf8(&mut [0; 4])));
                Splice { recent: old.clone(), old }
            }
            false => self.splice(text)?,
        };
        let is_old = self.version.is_some_and(|version| version < LogosVersion::V16);
        let expanded = if is_old { &old } else { &recent };
        self.budget.spend_on_classes(expanded, folds_unicode, &text.span)?;
        let mut parser = ParserBuilder::new();
        parser.utf8(false).unicode(!text.is_bytes).case_insensitive(*case == Case::Any);
        let hir =
            parse_hir(&parser, expanded).map_err(|reason| Note::new(text.span.clone(), reason))?;
        if self.version.is_none()
            && old != recent
            && parse_hir(&parser, &old).is_ok_and(|it| it != hir)
        {
            let message = "logos 0.15 and before splice this rule's subpatterns in otherwise";
            let help = "`--logos-version` says which is meant";
            draft.warn(&mut rule, Note::new(text.span.clone(), message).with_help(help));
        }
        if is_old
            && definition.is_token
            && *case != Case::Exact
            && text.is_bytes
            && !text.bytes.is_ascii()
        {
            let message =
                "before 0.16, logos takes this token's bytes outside ASCII for their escapes";
            draft.warn(&mut rule, Note::new(text.span.clone(), message));
        }

        let needs_flag =
            text.is_bytes != self.reads_bytes && (folds_unicode || unicode_matters(expanded));
        let flag = if needs_flag { unicode_flag(text) } else { "" };
        if !definition.is_token {
            let written = match self.can_use_fragments(text) {
                true => with_fragments(text),
                false => with_escapes(with_plain_braces(expanded)),
            };
            let pattern = without_laziness(&written);
            if pattern != written {
                let message =
                    "logos reads a lazy repetition as a greedy one, and so does this rule";
                let help = "to end at the first match, make it lazy again in the spec";
                draft.warn(&mut rule, Note::new(text.span.clone(), message).with_help(help));
            }
            rule.matcher = Matcher::Regex(format!("{flag}{}{pattern}", line_end_flag(&hir)));
        } else if folds_unicode && self.reads_bytes {
            rule.matcher = Matcher::Regex(format!("{flag}{expanded}"));
        }
        if *case == Case::Any && text.is_bytes {
            rule.case = Case::AnyAscii;
        }

        let by_length = definition.is_token.then_some(2 * text.bytes.len());
        let folds = *case == Case::Any || *case == Case::AnyAscii && text.is_bytes;
        let early = || parse_ast(&old).map_or(0, |ast| early_priority(&ast, &mut { folds }));
        // Before 0.16, a token in any case was ranked as a regex is.
        let older = definition.priority.or(by_length.filter(|_| *case == Case::Exact));
        let ranked = Ranked {
            up_to_13: older.unwrap_or_else(early),
            up_to_15: older.unwrap_or_else(|| late_priority(&hir, *case == Case::AnyAscii)),
            latest: definition.priority.or(by_length).unwrap_or_else(|| late_priority(&hir, false)),
        };
        Ok((rule, ranked))
    }

    fn splice(&mut self, text: &Text) -> Result<Splice, Note> {
        let mut out = Splice::default();
        for (plain, name) in references(&as_regex(text, String::from)) {
            out.old += plain;
            out.recent += plain;
            let Some(name) = name else { break };
            let missing =
                || Note::new(text.span.clone(), format!("there is no subpattern `{name}`"));
            let Splice { old, recent } = &self.subpatterns.get(name).ok_or_else(missing)?.spliced;
            self.budget.spend(recent.len(), &text.span)?;
            out.old += old;
            out.recent += recent;
        }
        Ok(out)
    }
}

fn unicode_flag(text: &Text) -> &'static str {
    if text.is_bytes { "(?-u)" } else { "(?u)" }
}

/// `spell` is given each character, but for a byte string's bytes outside ASCII.
fn as_regex(text: &Text, spell: impl Fn(char) -> String) -> String {
    if !text.is_bytes {
        return String::from_utf8_lossy(&text.bytes).chars().map(spell).collect();
    }
    let spell_byte =
        |&byte: &u8| if byte.is_ascii() { spell(byte.into()) } else { format!(r"\x{byte:02X}") };
    text.bytes.iter().map(spell_byte).collect()
}

/// Each stretch of text, with the name in the `(?&name)` after it.
fn references(pattern: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    let mut rest = Some(pattern);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let found =
            text.split_once("(?&").and_then(|(plain, after)| Some((plain, after.split_once(')')?)));
        let Some((plain, (name, after))) = found else { return Some((text, None)) };
        rest = Some(after);
        Some((plain, Some(name)))
    })
}

fn with_fragments(text: &Text) -> String {
    let piece = |(plain, name): (&str, Option<&str>)| {
        let plain = with_plain_braces(plain);
        name.map_or(plain.clone(), |name| format!("{plain}{{{name}}}"))
    };
    with_escapes(references(&as_regex(text, String::from)).map(piece).collect())
}

/// With escapes for the line ends and tabs that Rust's strings turn escapes into.
fn with_escapes(pattern: String) -> String {
    let is_spaced = mentions_flag(&pattern, 'x');
    let has_escaped_control = ["\\\n", "\\\r", "\\\t"].iter().any(|it| pattern.contains(it));
    if is_spaced || has_escaped_control {
        return pattern;
    }
    pattern.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t")
}
