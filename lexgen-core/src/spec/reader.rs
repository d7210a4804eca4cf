//! Reads single values of a spec file, and reports those that are wrong.

use std::ops::Range;

use ron::value::RawValue;
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::outline::Key;
use crate::syntax::{Located, did_you_mean, is_identifier};
use crate::{Code, Diagnostic};

pub(super) struct Reader<'s, 'd> {
    pub source: &'s str,
    pub diagnostics: &'d mut Vec<Diagnostic>,
}

/// The value of an optional field. `Some(..)` and `None` are not needed, but serde writes them.
pub(super) fn given(value: &RawValue) -> Option<&RawValue> {
    let may_be_wrapped = value.get_ron().contains("Some") || value.get_ron().contains("None");
    if may_be_wrapped { value.into_rust().unwrap_or(Some(value)) } else { Some(value) }
}

impl Reader<'_, '_> {
    pub fn report(
        &mut self,
        code: Code,
        message: impl Into<String>,
        span: Range<usize>,
        help: impl Into<String>,
    ) {
        self.diagnostics.push(Diagnostic::new(code, message, span).with_help(help));
    }

    pub fn span(&self, value: &RawValue) -> Range<usize> {
        let text = value.trim().get_ron();
        let start = text.as_ptr().addr() - self.source.as_ptr().addr();
        start..start + text.len()
    }

    pub fn drop_repeats<T>(
        &mut self,
        items: &mut Vec<T>,
        what: &str,
        name: impl Fn(&T) -> (String, Range<usize>),
    ) {
        let mut first_spans: FxHashMap<String, Range<usize>> = FxHashMap::default();
        items.retain(|item| {
            let (name, span) = name(item);
            let Some(first) = first_spans.get(&name) else {
                return first_spans.insert(name, span).is_none();
            };
            let repeat =
                Diagnostic::new(Code::Duplicate, format!("{what} `{name}` is given twice"), span);
            self.diagnostics.push(
                repeat
                    .with_label(first.clone(), "first given here")
                    .with_help("remove or rename one"),
            );
            false
        });
    }

    /// The fields that are known and not repeats, and whether any was unknown.
    pub fn known_fields<V>(
        &mut self,
        mut fields: Vec<(Key, V)>,
        known: &[&str],
    ) -> (Vec<(Key, V)>, bool) {
        let (source, count) = (self.source, fields.len());
        for (key, _) in fields.extract_if(.., |(key, _)| !known.contains(&key.name.as_str())) {
            let help = did_you_mean(&key.name, known.iter().copied());
            let help =
                help.unwrap_or_else(|| format!("the fields here are `{}`", known.join("`, `")));
            self.report(
                Code::UnknownField,
                format!("there is no field `{}`", key.name),
                key.span(source),
                help,
            );
        }
        let misspelt = fields.len() < count;
        self.drop_repeats(&mut fields, "field", |(key, _)| (key.name.clone(), key.span(source)));
        (fields, misspelt)
    }

    pub fn value<'v, T: Deserialize<'v>>(
        &mut self,
        value: &'v RawValue,
        expected: &str,
    ) -> Option<T> {
        let error = match value.into_rust() {
            Ok(value) => return Some(value),
            Err(error) => error.code,
        };
        let help = match error {
            ron::Error::NoSuchEnumVariant { expected, found, .. } => {
                did_you_mean(&found, expected.iter().copied())
            }
            _ => None,
        };
        let diagnostic =
            Diagnostic::new(Code::BadValue, format!("expected {expected}"), self.span(value));
        self.diagnostics.push(Diagnostic { help, ..diagnostic });
        None
    }

    pub fn string(&mut self, value: &RawValue) -> Option<Located> {
        let (text, span): (String, _) = (self.value(value, "a string")?, self.span(value));
        let written = &self.source[span.clone()];
        let mut at = written.find('"')? + 1;
        let mut anchors = vec![(0, span.start + at)];
        if !written.starts_with('r') {
            for (offset, c) in text.char_indices() {
                let escape = written.get(at..).and_then(|rest| rest.strip_prefix('\\'));
                at += match escape.map(|rest| (rest.as_bytes().first(), rest)) {
                    None => c.len_utf8(),
                    Some((Some(b'x'), _)) => r"\x00".len() * c.len_utf8(),
                    Some((Some(b'u'), rest)) => rest.find('}').unwrap_or(0) + 2,
                    Some(_) => 2,
                };
                anchors.extend(
                    escape.map(|_| (offset + c.len_utf8(), (span.start + at).min(span.end))),
                );
            }
        }
        Some(Located { text, span, anchors })
    }

    pub fn identifier(&mut self, value: &RawValue) -> Option<Located> {
        let name = self.string(value)?;
        if !is_identifier(&name.text) {
            let help = "use ASCII letters, digits and `_`, and do not start with a digit";
            self.report(
                Code::BadValue,
                format!("`{}` is not a valid name", name.text),
                name.span,
                help,
            );
            return None;
        }
        Some(name)
    }
}
