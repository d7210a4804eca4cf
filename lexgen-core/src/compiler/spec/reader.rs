//! Reads single values of a spec file, and reports those that are wrong.

use std::fmt;
use std::ops::Range;

use ron::value::RawValue;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::{Deserializer, Visitor};

use super::outline::Key;
use crate::compiler::syntax::{Located, did_you_mean, is_identifier};
use crate::{Code, Diagnostic};

pub(super) struct Reader<'s, 'd> {
    pub source: &'s str,
    pub diagnostics: &'d mut Vec<Diagnostic>,
    /// How many bytes of fields `literals` have had copied.
    pub copied: usize,
}

/// The value of a string or a byte string, and its place.
#[derive(Clone)]
pub(crate) struct Text {
    pub bytes: Vec<u8>,
    pub span: Range<usize>,
}

struct ByteString(Vec<u8>);

impl<'de> Deserialize<'de> for ByteString {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Bytes;

        impl Visitor<'_> for Bytes {
            type Value = ByteString;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a byte string")
            }

            fn visit_bytes<E>(self, bytes: &[u8]) -> Result<ByteString, E> {
                Ok(ByteString(bytes.to_vec()))
            }
        }

        deserializer.deserialize_byte_buf(Bytes)
    }
}

/// What to write for the fields that other lexer generators have.
const FOREIGN_FIELDS: [(&[&str], &str); 8] = [
    (&["token"], "write `literal` for a rule's exact text"),
    (&["pattern"], "write `regex` for a pattern, or `literal` for exact text"),
    (
        &["priority"],
        "remove it: the longest match wins, and then the earlier rule, so put this rule before those that it should beat",
    ),
    (
        &["callback"],
        r#"give the spec `rust: (make: {"Kind": Call("crate::function")})`; `Text` and `Parse` there make a value, and `skip: true` here skips"#,
    ),
    (
        &["push", "push_mode", "pushMode", "push_state", "enter"],
        r#"to enter a mode, write `then: Push("mode")`"#,
    ),
    (
        &["pop", "pop_mode", "popMode", "pop_state", "leave", "exit"],
        "to leave a mode, write `then: Pop`",
    ),
    (
        &["switch", "switch_mode", "begin", "goto", "next", "next_mode", "next_state", "set"],
        r#"to change the mode, write `then: Switch("mode")`; or `then: Push("mode")`, to come back with `then: Pop`"#,
    ),
    (
        &["mode", "state", "action"],
        r#"to change the mode, write `then: Push("mode")`, `then: Pop` or `then: Switch("mode")`; the rules of a mode go under `modes`"#,
    ),
];

/// The anchors of a plain string whose value is `text`. In `source`, its first character is at `at`.
fn anchors_of_escapes(source: &str, mut at: usize, text: &str) -> Vec<(usize, usize)> {
    let mut anchors = vec![(0, at)];
    for (offset, c) in text.char_indices() {
        let rest = |at: usize| source.get(at..).unwrap_or_default();
        // A backslash at the end of a line takes the line break and the blanks after it away.
        while let Some(next_line) = rest(at).strip_prefix("\\\n") {
            anchors.push((offset, at));
            at = source.len() - next_line.trim_start_matches([' ', '\t', '\n', '\r']).len();
            anchors.push((offset, at));
        }
        let Some(escape) = rest(at).strip_prefix('\\') else {
            at += c.len_utf8();
            continue;
        };
        at += match escape.as_bytes().first() {
            Some(b'x') => r"\x00".len() * c.len_utf8(),
            Some(b'u') => escape.find('}').unwrap_or(0) + 2,
            _ => 2,
        };
        anchors.push((offset + c.len_utf8(), at.min(source.len())));
    }
    anchors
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
        fields: Vec<(Key, V)>,
        known: &[&str],
    ) -> (Vec<(Key, V)>, bool) {
        let source = self.source;
        let (mut fields, unknown): (Vec<_>, Vec<_>) =
            fields.into_iter().partition(|(key, _)| known.contains(&key.name.as_str()));
        for (key, _) in &unknown {
            let is_key = |names: &[&str]| names.iter().any(|it| it.eq_ignore_ascii_case(&key.name));
            let foreign = FOREIGN_FIELDS.iter().find(|it| is_key(it.0) && known.contains(&"regex"));
            let help = foreign.map(|it| it.1.to_owned());
            let help = help.or_else(|| did_you_mean(&key.name, known.iter().copied()));
            let help =
                help.unwrap_or_else(|| format!("the fields here are `{}`", known.join("`, `")));
            self.report(
                Code::UnknownField,
                format!("there is no field `{}`", key.name),
                key.span(source),
                help,
            );
        }
        self.drop_repeats(&mut fields, "field", |(key, _)| (key.name.clone(), key.span(source)));
        (fields, !unknown.is_empty())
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
        let first = span.start + written.find('"')? + 1;
        let anchors = match written.starts_with('r') {
            true => vec![(0, first)],
            false => anchors_of_escapes(&self.source[..span.end], first, &text),
        };
        Some(Located { text, span, anchors })
    }

    /// A string, or a byte string.
    pub fn text(&mut self, value: &RawValue) -> Option<Text> {
        let span = self.span(value);
        let bytes = match self.source[span.clone()].starts_with('b') {
            true => self.value::<ByteString>(value, "a string")?.0,
            false => self.value::<String>(value, "a string")?.into_bytes(),
        };
        Some(Text { bytes, span })
    }

    pub fn flag(&mut self, value: &RawValue) -> bool {
        self.value(value, "`true` or `false`").unwrap_or(false)
    }

    /// The items of a list, each still to be read.
    pub fn list<'v>(&mut self, value: &'v RawValue, expected: &str) -> Vec<&'v RawValue> {
        self.value(value, expected).unwrap_or_default()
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
