//! Checks each field of a rule and reads its value.

use std::ops::Range;

use ron::value::RawValue;
use serde::Deserialize;

use super::outline::{Key, RuleFields};
use super::reader::{self, Reader};
use crate::syntax::Located;
use crate::{Code, Diagnostic};

const RULE_FIELDS: &[&str] = &[
    "name",
    "literal",
    "regex",
    "skip",
    "more",
    "error",
    "ignore_case",
    "shortest",
    "then",
    "doc",
    "include",
    "allow",
];

pub(super) enum Entry {
    Rule(Box<WrittenRule>),
    Include(Located),
}

#[derive(Default)]
pub(super) struct WrittenRule {
    /// Its first field's name.
    pub span: Range<usize>,
    pub name: Option<Located>,
    pub literal: Option<Located>,
    pub regex: Option<Located>,
    pub skip: bool,
    pub more: bool,
    pub error: Option<Located>,
    pub doc: Option<Located>,
    pub ignore_case: bool,
    pub shortest: bool,
    pub then: Option<(WrittenThen<Located>, Range<usize>)>,
    pub allowed: Vec<Code>,
    /// Whether a field was wrong, so that what the rule means is in doubt.
    pub broken: bool,
}

#[derive(Deserialize)]
pub(super) enum WrittenThen<M> {
    Push(M),
    Pop,
    Switch(M),
}

impl Reader<'_, '_> {
    fn then(&mut self, value: &RawValue) -> Option<(WrittenThen<Located>, Range<usize>)> {
        let then = match self.value(value, r#"`Push("mode")`, `Pop` or `Switch("mode")`"#)? {
            WrittenThen::Push(mode) => WrittenThen::Push(self.string(mode)?),
            WrittenThen::Pop => WrittenThen::Pop,
            WrittenThen::Switch(mode) => WrittenThen::Switch(self.string(mode)?),
        };
        Some((then, self.span(value)))
    }

    pub fn entries(&mut self, rules: Vec<RuleFields<'_>>) -> Vec<Entry> {
        rules.into_iter().filter_map(|fields| self.entry(fields)).collect()
    }

    fn entry(&mut self, fields: RuleFields<'_>) -> Option<Entry> {
        let reported = self.diagnostics.len();
        let span = fields.0.first().map_or(0..0, |(key, _)| key.span(self.source));
        let mut rule = WrittenRule { span, ..WrittenRule::default() };
        let (mut include, mut given) = (None, Vec::new());
        for (key, value) in self.known_fields(fields.0, RULE_FIELDS).0 {
            let Some(value) = reader::given(value) else { continue };
            let mut flag = || self.value(value, "`true` or `false`").unwrap_or(false);
            match key.name.as_str() {
                "skip" => rule.skip = flag(),
                "more" => rule.more = flag(),
                "ignore_case" => rule.ignore_case = flag(),
                "shortest" => rule.shortest = flag(),
                "name" => rule.name = self.identifier(value),
                "literal" => rule.literal = self.string(value),
                "regex" => rule.regex = self.string(value),
                "error" => rule.error = self.string(value),
                "doc" => rule.doc = self.string(value),
                "then" => rule.then = self.then(value),
                "allow" => rule.allowed = self.codes(value),
                _ => include = self.string(value),
            }
            given.push(key);
        }
        given.retain(|key| (key.name != "skip" || rule.skip) && (key.name != "more" || rule.more));
        if given.iter().any(|key| key.name == "include") {
            self.at_most_one(
                &given,
                RULE_FIELDS,
                "write `(include: \"mode\")` as an entry of its own",
            );
            return include.map(Entry::Include);
        }
        self.at_most_one(
            &given,
            &["literal", "regex"],
            "keep one, or write two rules with the same name",
        );
        self.at_most_one(&given, &["skip", "more", "error"], "keep one");
        if self.diagnostics.len() == reported {
            self.require_fields(&rule);
        }
        rule.broken = self.diagnostics.len() > reported;
        Some(Entry::Rule(Box::new(rule)))
    }

    fn at_most_one(&mut self, given: &[Key], names: &[&str], help: &str) {
        let mut present = given.iter().filter(|key| names.contains(&key.name.as_str()));
        if let (Some(first), Some(second)) = (present.next(), present.next()) {
            let message = format!("`{}` and `{}` cannot go together", first.name, second.name);
            let conflict =
                Diagnostic::new(Code::ConflictingFields, message, second.span(self.source));
            self.diagnostics.push(conflict.with_label(first.span(self.source), "").with_help(help));
        }
    }

    fn require_fields(&mut self, rule: &WrittenRule) {
        if rule.literal.is_none() && rule.regex.is_none() {
            let help = r#"add `literal: ".."` or `regex: r".."`"#;
            self.report(Code::MissingField, "this rule has no pattern", rule.span.clone(), help);
        } else if rule.name.is_none() && !rule.skip && !rule.more && rule.error.is_none() {
            let help = r#"add `name: "Kind"`; or `skip: true`, `more: true` or `error: ".."`"#;
            self.report(Code::MissingField, "this rule has no name", rule.span.clone(), help);
        }
    }
}
