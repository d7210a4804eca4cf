//! `literals`: one rule as written stands for one for each text.

use ron::value::RawValue;

use super::outline::Entries;
use super::reader::{Reader, Text};
use super::rule_fields::{Literal, WrittenRule};
use crate::Code;

/// For each byte of a file, how many may be copied from the other fields of its `literals` rules.
const COPIES_PER_BYTE: usize = 256;

impl Reader<'_, '_> {
    pub fn literals(&mut self, value: &RawValue) -> Vec<Literal> {
        const EXPECTED: &str = r#"a map such as `{"If": "if"}`, or a list such as `["do", "end"]`"#;
        let entries: Vec<(Option<&RawValue>, &RawValue)> =
            if self.source[self.span(value)].starts_with('[') {
                self.list(value, EXPECTED).into_iter().map(|text| (None, text)).collect()
            } else {
                let map: Entries<&RawValue, &RawValue> =
                    self.value(value, EXPECTED).unwrap_or_default();
                map.0.into_iter().map(|(kind, text)| (Some(kind), text)).collect()
            };
        let read = |(kind, text): (Option<&RawValue>, &RawValue)| {
            let (kind, text) = (kind.map(|kind| self.identifier(kind)), self.text(text)?);
            Some(Literal { kind: kind.map_or(Some(None), |kind| kind.map(Some))?, text })
        };
        entries.into_iter().filter_map(read).collect()
    }

    /// The rules that `rule` stands for. Its other fields take `shared_len` bytes of the source.
    pub fn write_out(&mut self, mut rule: WrittenRule, shared_len: usize) -> Vec<WrittenRule> {
        let literals = std::mem::take(&mut rule.literals);
        self.copied = self.copied.saturating_add(literals.len().saturating_mul(shared_len));
        if literals.is_empty() {
            return vec![rule];
        } else if self.copied / COPIES_PER_BYTE > self.source.len() {
            let message = "this rule's other fields are too long for so many `literals`";
            self.report(Code::LimitExceeded, message, rule.span.clone(), "shorten them");
            return vec![WrittenRule { broken: true, ..rule }];
        }
        let examples = std::mem::take(&mut rule.examples);
        let single = |Literal { kind, text }: Literal| WrittenRule {
            span: text.span.clone(),
            name: kind.or_else(|| rule.name.clone()),
            literal: Some(text),
            ..rule.clone()
        };
        let mut rules: Vec<WrittenRule> = literals.into_iter().map(single).collect();
        for example in examples {
            let index = owner_of(&example, &rules);
            rules[index].examples.push(example);
        }
        rules
    }
}

/// The index of the rule with the longest text that the example starts with, or else of the first.
fn owner_of(example: &Text, rules: &[WrittenRule]) -> usize {
    let fit = |index: &usize| {
        let text = &rules[*index].literal.as_ref()?.bytes;
        let start = example.bytes.get(..text.len())?;
        let lower = |bytes: &[u8]| String::from_utf8_lossy(bytes).to_lowercase();
        (lower(start) == lower(text)).then_some((text.len(), start == text))
    };
    (0..rules.len()).rev().max_by_key(fit).unwrap_or(0)
}
