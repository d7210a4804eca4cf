//! Checks each field of a rule and reads its value.

use std::fmt;
use std::ops::Range;

use ron::value::RawValue;
use serde::Deserialize;

use super::outline::{Key, RuleFields};
use super::reader::{self, Reader, Text};
use crate::compiler::syntax::{FileId, Folding, Located};
use crate::{Code, Diagnostic};

const RULE_FIELDS: &[&str] = &[
    "name",
    "literal",
    "literals",
    "regex",
    "on",
    "trailing",
    "until",
    "skip",
    "more",
    "error",
    "ignore_case",
    "ignore_ascii_case",
    "shortest",
    "then",
    "doc",
    "examples",
    "include",
    "allow",
];
/// The fields that say how to match a pattern, and so mean nothing to an `on` rule.
const PATTERN_FIELDS: [&str; 5] =
    ["trailing", "until", "ignore_case", "ignore_ascii_case", "shortest"];

pub(super) enum Entry {
    Rule(Box<WrittenRule>),
    Include(Located),
}

/// When a rule with no pattern applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub(crate) enum On {
    End,
    NoMatch,
    Other,
}

impl fmt::Display for On {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "on: {self:?}")
    }
}

#[derive(Clone, Default)]
pub(super) struct WrittenRule {
    pub file: FileId,
    /// Its first field's name, or its text among `literals`.
    pub span: Range<usize>,
    pub name: Option<Located>,
    pub literal: Option<Text>,
    /// Empty once they have been written out.
    pub literals: Vec<Literal>,
    pub regex: Option<Located>,
    pub on: Option<(On, Range<usize>)>,
    pub trailing: Option<Located>,
    pub until: Option<Text>,
    pub skip: bool,
    pub more: bool,
    pub error: Option<Located>,
    pub doc: Option<Located>,
    pub folding: Folding,
    pub shortest: bool,
    pub steps: Vec<Step<Located>>,
    pub then_span: Option<Range<usize>>,
    pub examples: Vec<Text>,
    pub allowed: Vec<Code>,
    /// Whether a field was wrong, so that what the rule means is in doubt.
    pub broken: bool,
}

/// One of a rule's `literals`.
#[derive(Clone)]
pub(super) struct Literal {
    /// `None` in a list.
    pub kind: Option<Located>,
    pub text: Text,
}

#[derive(Clone, Deserialize)]
pub(super) enum Step<M> {
    Push(M),
    Pop,
    Switch(M),
}

impl Reader<'_, '_> {
    pub fn entries(&mut self, rules: Vec<RuleFields<'_>>) -> Vec<Entry> {
        rules.into_iter().flat_map(|fields| self.entry(fields)).collect()
    }

    fn entry(&mut self, RuleFields { fields, whole }: RuleFields<'_>) -> Vec<Entry> {
        let reported = self.diagnostics.len();
        let span = match fields.first() {
            Some((key, _)) => key.span(self.source),
            None => whole.map_or(0..0, |whole| self.span(whole)),
        };
        let mut rule = WrittenRule { span, ..WrittenRule::default() };
        let mut include = None;
        let (mut given, mut shared_len) = (Vec::new(), 0);
        for (key, value) in self.known_fields(fields, RULE_FIELDS).0 {
            let Some(value) = reader::given(value) else { continue };
            shared_len += if key.name == "literals" { 0 } else { self.span(value).len() };
            if key.name == "include" {
                include = self.string(value);
                given.push(key);
            } else if self.rule_field(&mut rule, &key.name, value) {
                given.push(key);
            }
        }
        if given.iter().any(|key| key.name == "include") {
            let help = "write `(include: \"mode\")` as an entry of its own";
            self.at_most_one(&given, RULE_FIELDS, help);
            return Vec::from_iter(include.map(Entry::Include));
        }
        let help = "keep one, or write two rules with the same name";
        self.at_most_one(&given, &["literal", "literals", "regex", "on"], help);
        if rule.literals.iter().any(|it| it.kind.is_some()) {
            let help = "the map gives each text its kind; for one kind, write a list";
            self.at_most_one(&given, &["name", "literals"], help);
        }
        self.at_most_one(&given, &["skip", "more", "error"], "keep one");
        self.at_most_one(&given, &["ignore_case", "ignore_ascii_case"], "keep one");
        self.at_most_one(&given, &["trailing", "until"], "write `(?=..)` for the `trailing` text");
        if self.diagnostics.len() == reported {
            self.require_fields(&rule);
            self.check_on_rule(&rule, &given);
        }
        rule.broken = self.diagnostics.len() > reported;
        self.write_out(rule, shared_len).into_iter().map(|it| Entry::Rule(Box::new(it))).collect()
    }

    /// Returns whether the field says anything. Serde also writes `false` and empty lists.
    fn rule_field(&mut self, rule: &mut WrittenRule, name: &str, value: &RawValue) -> bool {
        match name {
            "skip" | "more" | "shortest" | "ignore_case" | "ignore_ascii_case" => {
                if !self.flag(value) {
                    return false;
                }
                match name {
                    "skip" => rule.skip = true,
                    "more" => rule.more = true,
                    "shortest" => rule.shortest = true,
                    "ignore_case" => rule.folding = Folding::All,
                    _ => rule.folding = Folding::Ascii,
                }
            }
            "name" => rule.name = self.identifier(value),
            "literal" => rule.literal = self.text(value),
            "literals" => {
                rule.literals = self.literals(value);
                return !rule.literals.is_empty();
            }
            "regex" => rule.regex = self.string(value),
            "trailing" => rule.trailing = self.string(value),
            "until" => rule.until = self.text(value),
            "error" => rule.error = self.string(value),
            "doc" => rule.doc = self.string(value),
            "on" => {
                let on = self.value(value, "`End`, `NoMatch` or `Other`");
                rule.on = on.map(|on| (on, self.span(value)));
            }
            "then" => {
                rule.steps = self.steps(value);
                rule.then_span = Some(self.span(value));
                return !rule.steps.is_empty();
            }
            "examples" => {
                let examples = self.list(value, r#"a list of texts, such as `["12", "0"]`"#);
                rule.examples = examples.into_iter().filter_map(|it| self.text(it)).collect();
                return !rule.examples.is_empty();
            }
            _ => {
                rule.allowed = self.codes(value);
                return !rule.allowed.is_empty();
            }
        }
        true
    }

    fn steps(&mut self, value: &RawValue) -> Vec<Step<Located>> {
        let is_list = self.source[self.span(value)].starts_with('[');
        let steps = if is_list { self.list(value, "a list of steps") } else { vec![value] };
        steps.into_iter().filter_map(|step| self.step(step)).collect()
    }

    fn step(&mut self, value: &RawValue) -> Option<Step<Located>> {
        Some(match self.value(value, r#"`Push("mode")`, `Pop` or `Switch("mode")`"#)? {
            Step::Push(mode) => Step::Push(self.string(mode)?),
            Step::Pop => Step::Pop,
            Step::Switch(mode) => Step::Switch(self.string(mode)?),
        })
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
        let has_name = rule.name.is_some() || rule.literals.iter().any(|it| it.kind.is_some());
        let has_text = rule.literal.is_some() || !rule.literals.is_empty();
        if !has_text && rule.regex.is_none() && rule.on.is_none() {
            let help = r#"add `literal: ".."` or `regex: r".."`"#;
            self.report(Code::MissingField, "this rule has no pattern", rule.span.clone(), help);
        } else if !has_name && !rule.skip && !rule.more && rule.error.is_none() {
            let help = r#"add `name: "Kind"`; or `skip: true`, `more: true` or `error: ".."`"#;
            self.report(Code::MissingField, "this rule has no name", rule.span.clone(), help);
        }
    }

    fn check_on_rule(&mut self, rule: &WrittenRule, given: &[Key]) {
        let Some((on, span)) = rule.on.clone() else { return };
        for field in PATTERN_FIELDS {
            self.at_most_one(given, &["on", field], "an `on` rule has no pattern; remove this");
        }
        if on == On::Other {
            return;
        }
        self.at_most_one(given, &["on", "examples"], "this rule matches no text; remove them");
        if on == On::End {
            let help =
                "no match follows the end; give the rule a `name`, `skip: true` or an `error`";
            self.at_most_one(given, &["on", "more"], help);
        } else if rule.steps.is_empty() {
            let help = "add `then: Pop` or `then: Switch(..)`; to take the text that no rule \
                        matches, write `on: Other`";
            self.report(
                Code::MissingField,
                "an `on: NoMatch` rule needs `then`",
                span.clone(),
                help,
            );
        }
        if rule.steps.iter().any(|step| matches!(step, Step::Push(_))) {
            let message = format!("an `{on}` rule cannot push a mode");
            let help = "it takes no text, so it could push for ever; write `Switch`";
            self.report(
                Code::ConflictingFields,
                message,
                rule.then_span.clone().unwrap_or(span),
                help,
            );
        }
    }
}
