//! The shape of a spec file, read with ron. Keys and values stay as slices of the source, which
//! gives their places and lets each be judged on its own.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use ron::value::RawValue;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

use crate::{Code, Diagnostic};

/// A field's name, and its address in the source.
pub(super) struct Key {
    pub name: String,
    address: usize,
}

impl Key {
    pub fn span(&self, source: &str) -> Range<usize> {
        let start = self.address.wrapping_sub(source.as_ptr().addr());
        if start <= source.len() { start..start + self.name.len() } else { 0..0 }
    }
}

pub(super) struct RuleFields<'s>(pub Vec<(Key, &'s RawValue)>);

pub(super) struct RustFields<'s>(pub Vec<(Key, &'s RawValue)>);

/// A map's entries in order, repeats included.
pub(super) struct Entries<K, V>(pub Vec<(K, V)>);

pub(super) enum Section<'s> {
    Rules(Vec<RuleFields<'s>>),
    Modes(Entries<&'s RawValue, Vec<RuleFields<'s>>>),
    Fragments(Entries<&'s RawValue, &'s RawValue>),
    Other(&'s RawValue),
}

pub(super) struct Outline<'s>(pub Vec<(Key, Section<'s>)>);

pub(super) fn read(source: &str) -> Result<Outline<'_>, Box<Diagnostic>> {
    ron::from_str(source).map_err(|error| Box::new(syntax_error(source, &error)))
}

fn syntax_error(source: &str, error: &ron::error::SpannedError) -> Diagnostic {
    let offset = |position: ron::error::Position| {
        let line: usize = source.split_inclusive('\n').take(position.line - 1).map(str::len).sum();
        source[line..]
            .char_indices()
            .nth(position.col - 1)
            .map_or(source.len(), |(at, _)| line + at)
    };
    let (start, end) = (offset(error.span.start), offset(error.span.end));
    let raw_help = r#"write it as a raw string, r"...", where a backslash stands for itself; or double the backslash"#;
    match &error.code {
        ron::Error::InvalidEscape(_) => {
            let backslash = source.as_bytes()[..end.saturating_sub(1)]
                .iter()
                .rposition(|&byte| byte == b'\\')
                .unwrap_or(start);
            let len: usize = source[backslash..].chars().take(2).map(char::len_utf8).sum();
            let message = format!(
                "`{}` is no escape in a plain RON string",
                &source[backslash..backslash + len]
            );
            Diagnostic::new(Code::BadSyntax, message, backslash..backslash + len)
                .with_help(raw_help)
        }
        code => {
            let mut message = code.to_string();
            message.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
            let start = start.min(end);
            let blank = source[start..end].len() - source[start..end].trim_start().len();
            let help = match code {
                ron::Error::ExpectedComma if source[..end].trim_end().ends_with('"') => {
                    r##"add a comma; or, if the string was meant to hold a quote, write it as r#"..."#"##
                }
                ron::Error::ExpectedComma => "add a comma",
                ron::Error::ExpectedMap => {
                    r#"`fragments` and `modes` are maps, as in `{"name": ..}`"#
                }
                _ => {
                    r#"a spec looks like `Lexer(name: "Words", rules: [(name: "Word", regex: r"\w+")])`"#
                }
            };
            Diagnostic::new(Code::BadSyntax, message, start + blank..end).with_help(help)
        }
    }
}

impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Name;

        impl Visitor<'_> for Name {
            type Value = Key;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a field name")
            }

            fn visit_str<E>(self, name: &str) -> Result<Key, E> {
                Ok(Key { name: name.into(), address: name.as_ptr().addr() })
            }
        }

        deserializer.deserialize_identifier(Name)
    }
}

struct InOrder<K, V>(PhantomData<(K, V)>);

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Visitor<'de> for InOrder<K, V> {
    type Value = Vec<(K, V)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("`name: value` pairs")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Deserialize<'de> for Entries<K, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(InOrder(PhantomData)).map(Self)
    }
}

impl<'de> Deserialize<'de> for RuleFields<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Rule", &[], InOrder(PhantomData)).map(Self)
    }
}

impl<'de> Deserialize<'de> for RustFields<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Rust", &[], InOrder(PhantomData)).map(Self)
    }
}

impl<'de> Deserialize<'de> for Outline<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Sections;

        impl<'de> Visitor<'de> for Sections {
            type Value = Outline<'de>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a spec")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                let mut sections = Vec::new();
                while let Some(key) = map.next_key::<Key>()? {
                    let section = match key.name.as_str() {
                        "rules" => Section::Rules(map.next_value()?),
                        "modes" => Section::Modes(map.next_value()?),
                        "fragments" => Section::Fragments(map.next_value()?),
                        _ => Section::Other(map.next_value()?),
                    };
                    sections.push((key, section));
                }
                Ok(Outline(sections))
            }
        }

        deserializer.deserialize_struct("Lexer", &[], Sections)
    }
}
