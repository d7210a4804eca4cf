//! logos's patterns as a spec has them.

use std::collections::BTreeMap;

use lexgen_core::Limits;
use regex_syntax::ParserBuilder;

use super::attribute::Text;
use super::priority::{Ranked, early_priority, late_priority};
use super::source::{Definition, Enum};
use crate::args::LogosVersion;
use crate::import::Note;
use crate::import::budget::Budget;
use crate::import::draft::{Case, Draft, Fragment, Matcher, Rule};
use crate::import::regex::{
    mentions_flag, parse_ast, parse_hir, unicode_matters, without_laziness,
};

pub struct Patterns {
    reads_bytes: bool,
    /// Each subpattern, with those that it uses written out.
    expanded: BTreeMap<String, String>,
    budget: Budget,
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
            expanded: BTreeMap::new(),
            budget: Budget::new(limits),
        };
        for (name, text) in &source.subpatterns {
            let mut expanded = patterns.expand(text)?;
            patterns.budget.spend_on_classes(&expanded, false, &text.span)?;
            let mut pattern = without_laziness(&for_spec(text));
            // From 0.16 on, a subpattern's own string says whether it is about characters or bytes.
            if is_recent && unicode_matters(&expanded) && (draft.reads_bytes || text.is_bytes) {
                let flag = unicode_flag(text);
                expanded = format!("{flag}{expanded}");
                pattern = format!("{flag}{pattern}");
            }
            patterns.expanded.insert(name.clone(), expanded);
            draft.fragments.push(Fragment {
                comments: Vec::new(),
                name: name.clone(),
                pattern,
                origin: text.span.clone(),
            });
        }
        Ok(patterns)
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
        let expanded = match definition.is_token {
            true => as_regex(text, |c| regex_syntax::escape(c.encode_utf8(&mut [0; 4]))),
            false => self.expand(text)?,
        };
        self.budget.spend_on_classes(&expanded, folds_unicode, &text.span)?;
        let mut parser = ParserBuilder::new();
        parser.utf8(false).unicode(!text.is_bytes).case_insensitive(*case == Case::Any);
        let hir =
            parse_hir(&parser, &expanded).map_err(|reason| Note::new(text.span.clone(), reason))?;

        let needs_flag =
            text.is_bytes != self.reads_bytes && (folds_unicode || unicode_matters(&expanded));
        let flag = if needs_flag { unicode_flag(text) } else { "" };
        if !definition.is_token {
            let written = for_spec(text);
            let pattern = without_laziness(&written);
            if pattern != written {
                let message =
                    "logos reads a lazy repetition as a greedy one, and so does this rule";
                let help = "to end at the first match, give the rule `shortest: true`";
                draft.warn(&mut rule, Note::new(text.span.clone(), message).with_help(help));
            }
            rule.matcher = Matcher::Regex(format!("{flag}{pattern}"));
        } else if folds_unicode && self.reads_bytes {
            rule.matcher = Matcher::Regex(format!("{flag}{expanded}"));
        }
        if *case == Case::Any && text.is_bytes {
            rule.case = Case::AnyAscii;
        }

        let by_length = definition.is_token.then_some(2 * text.bytes.len());
        let folds = *case == Case::Any || *case == Case::AnyAscii && text.is_bytes;
        let early = || parse_ast(&expanded).map_or(0, |ast| early_priority(&ast, &mut { folds }));
        let ranked = Ranked {
            late: definition.priority.or(by_length).unwrap_or_else(|| late_priority(&hir)),
            early: definition
                .priority
                .or(by_length.filter(|_| *case == Case::Exact))
                .unwrap_or_else(early),
        };
        Ok((rule, ranked))
    }

    fn expand(&mut self, text: &Text) -> Result<String, Note> {
        let wrong = |message: String| Note::new(text.span.clone(), message);
        let mut out = String::new();
        for (plain, name) in references(&as_regex(text, String::from)) {
            out += plain;
            let Some(name) = name else { break };
            let pattern = self
                .expanded
                .get(name)
                .ok_or_else(|| wrong(format!("there is no subpattern `{name}`")))?;
            self.budget.spend(pattern.len(), &text.span)?;
            out.extend(["(?:", pattern, ")"]);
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

/// With fragments for subpatterns, and with escapes for the line ends and tabs that Rust's strings
/// turn escapes into.
fn for_spec(text: &Text) -> String {
    let written = as_regex(text, String::from);
    let piece = |(plain, name): (&str, Option<&str>)| {
        name.map_or(plain.into(), |name| format!("{plain}{{{name}}}"))
    };
    let pattern: String = references(&written).map(piece).collect();
    let is_spaced = mentions_flag(&pattern, 'x');
    let has_escaped_control = ["\\\n", "\\\r", "\\\t"].iter().any(|it| pattern.contains(it));
    if is_spaced || has_escaped_control {
        return pattern;
    }
    pattern.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t")
}
