//! The shape of a spec file, read with ron. Keys and values stay as slices of the source, which
//! gives their places and lets each be judged on its own.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use ron::extensions::Extensions;
use ron::value::RawValue;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

use super::ron_errors::syntax_error;
use crate::Diagnostic;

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

pub(super) struct RuleFields<'s> {
    pub fields: Vec<(Key, &'s RawValue)>,
    /// The whole rule. It is there if the rule has no field to give its place.
    pub whole: Option<&'s RawValue>,
}

struct SpecFields<'s>(Vec<(Key, &'s RawValue)>);

pub(super) struct RustFields<'s>(pub Vec<(Key, &'s RawValue)>);

/// A map's entries in order, repeats included.
pub(super) struct Entries<K, V>(pub Vec<(K, V)>);

impl<K, V> Default for Entries<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

pub(super) enum Section<'s> {
    Rules(Vec<RuleFields<'s>>),
    Modes(Entries<&'s RawValue, Vec<RuleFields<'s>>>),
    Fragments(Entries<&'s RawValue, &'s RawValue>),
    Files(Entries<&'s RawValue, &'s RawValue>),
    Other(&'s RawValue),
}

pub(super) struct Outline<'s>(pub Vec<(Key, Section<'s>)>);

pub(super) fn read(source: &str) -> Result<Outline<'_>, Box<Diagnostic>> {
    let mut outline: Outline<'_> =
        options().from_str(source).map_err(|error| Box::new(syntax_error(source, &error)))?;
    let lacks_fields = |rules: &[RuleFields<'_>]| rules.iter().any(|rule| rule.fields.is_empty());
    let has_empty_rule = outline.0.iter().any(|(_, section)| match section {
        Section::Rules(rules) => lacks_fields(rules),
        Section::Modes(modes) => modes.0.iter().any(|(_, rules)| lacks_fields(rules)),
        _ => false,
    });
    if has_empty_rule {
        outline.place_rules(source);
    }
    Ok(outline)
}

/// `Some(..)` is not needed around a section, but serde writes it.
fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

impl<'s> Outline<'s> {
    /// Reads the source again, to find each rule as a whole.
    fn place_rules(&mut self, source: &'s str) -> Option<()> {
        let place = |rules: &mut [RuleFields<'s>], list: &'s RawValue| {
            let wholes: Vec<&RawValue> = list.into_rust().unwrap_or_default();
            for (rule, whole) in rules.iter_mut().zip(wholes) {
                rule.whole = Some(whole);
            }
        };
        let SpecFields(values) = options().from_str(source).ok()?;
        for ((_, section), (_, value)) in self.0.iter_mut().zip(values) {
            match section {
                Section::Rules(rules) => place(rules, value),
                Section::Modes(modes) => {
                    let lists: Option<Entries<&RawValue, &RawValue>> =
                        options().from_str(value.get_ron()).ok()?;
                    for ((_, rules), (_, list)) in
                        modes.0.iter_mut().zip(lists.unwrap_or_default().0)
                    {
                        place(rules, list);
                    }
                }
                _ => {}
            }
        }
        Some(())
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
        let fields = deserializer.deserialize_struct("Rule", &[], InOrder(PhantomData))?;
        Ok(Self { fields, whole: None })
    }
}

impl<'de> Deserialize<'de> for SpecFields<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Lexer", &[], InOrder(PhantomData)).map(Self)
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
                        "modes" => {
                            Section::Modes(map.next_value::<Option<_>>()?.unwrap_or_default())
                        }
                        "fragments" => {
                            Section::Fragments(map.next_value::<Option<_>>()?.unwrap_or_default())
                        }
                        "files" => {
                            Section::Files(map.next_value::<Option<_>>()?.unwrap_or_default())
                        }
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
