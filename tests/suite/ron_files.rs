//! Specs as programs write them, and places inside RON's own syntax.

use std::collections::BTreeMap;

use lexgen_core::{Comparison, compile};
use lexgen_tests::corpus;
use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};

use crate::{findings, marked, spec, spec_with};

/// A spec as a program might model it. Serde writes every field, whether it is set or not.
#[derive(Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
struct Lexer {
    name: String,
    input: Option<Input>,
    keep_bom: Option<bool>,
    contain_invalid_utf8: bool,
    error_span: Option<()>,
    within_literals: Option<String>,
    kinds: Vec<String>,
    called: Option<BTreeMap<String, String>>,
    files: Option<BTreeMap<String, String>>,
    fragments: Option<BTreeMap<String, String>>,
    rules: Vec<Rule>,
    modes: Option<BTreeMap<String, Vec<Rule>>>,
    allow: Option<Vec<String>>,
    rust: Option<()>,
}

#[derive(Deserialize, Serialize)]
enum Input {
    Utf8,
    Bytes,
}

#[derive(Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
struct Rule {
    include: Option<String>,
    name: Option<String>,
    literal: Option<String>,
    literals: Option<Literals>,
    regex: Option<String>,
    on: Option<On>,
    trailing: Option<String>,
    until: Option<String>,
    skip: bool,
    more: bool,
    error: Option<String>,
    ignore_case: bool,
    ignore_ascii_case: Option<bool>,
    shortest: bool,
    then: Option<Vec<Then>>,
    doc: Option<String>,
    examples: Vec<String>,
    allow: Vec<String>,
}

#[derive(Deserialize, Serialize)]
#[serde(untagged)]
enum Literals {
    List(Vec<String>),
    Map(Pairs),
}

/// A map that keeps its order, and may have a key twice.
struct Pairs(Vec<(String, String)>);

impl Serialize for Pairs {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(self.0.iter().cloned())
    }
}

impl<'de> Deserialize<'de> for Pairs {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> serde::de::Visitor<'de> for Pairs {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<M: serde::de::MapAccess<'de>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(pair) = map.next_entry()? {
            self.0.push(pair);
        }
        Ok(self)
    }
}

#[derive(Deserialize, Serialize)]
enum On {
    End,
    NoMatch,
    Other,
}

#[derive(Deserialize, Serialize)]
enum Then {
    Push(String),
    Pop,
    Switch(String),
}

fn as_lists(spec: &str) -> String {
    let step = lexgen_core::Regex::new(r#"then: (Pop|(Push|Switch)\("\w+"\))"#).unwrap();
    let mut listed = spec.to_owned();
    for span in step.find_iter(spec).collect::<Vec<_>>().into_iter().rev() {
        listed.insert(span.end, ']');
        listed.insert(span.start + "then: ".len(), '[');
    }
    listed
}

#[test]
fn every_shipped_grammar_survives_rons_writer() {
    let grammars = corpus::files("grammars", "ron").into_iter();
    let grammars = grammars.map(|path| std::fs::read_to_string(path).unwrap());
    let grammars = grammars.filter(|text| !text.contains("files: {"));
    let bytes =
        r#"(name: "B", input: Bytes, rules: [(name: "A", regex: r"\xFF"), (on: End, name: "B")])"#;
    for text in grammars.chain([bytes.into()]) {
        let reader = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        // The model's `then` is always a list.
        let listed = as_lists(&text);
        let (original, model) =
            (compile(&text).unwrap(), reader.from_str::<Lexer>(&listed).unwrap());
        let plain = PrettyConfig::new().struct_names(true).escape_strings(false);
        let implicit = PrettyConfig::new().extensions(Extensions::IMPLICIT_SOME);
        let pretty = [plain, implicit].map(|config| ron::ser::to_string_pretty(&model, config));
        let mut copies = pretty
            .into_iter()
            .chain([ron::to_string(&model)])
            .map(|written| compile(written.unwrap()).unwrap());
        let copy = copies.next().unwrap();
        assert!(copy.warnings().is_empty());
        // A proof takes long, so the other styles are held to the first by their tables.
        assert!(copies.all(|other| other.warnings().is_empty() && other.to_lxt() == copy.to_lxt()));
        // The model sorts the modes, and with remembered text that leaves no proof.
        match copy.compare(&original) {
            Comparison::Undecided(_) => assert!(text.contains(r"\k<")),
            comparison => assert_eq!(comparison, Comparison::Equivalent),
        }
    }
}

#[test]
fn a_label_lands_right_after_a_continued_line() {
    for string in
        ["a\\\n    \\\\p{Nope}", "\\\n\t\\\n\n é\\t\\\n\\\\p{Nope}\\\n   b", "a\\\r\n  \\\\p{Nope}"]
    {
        let text = spec(&format!("(name: \"A\", regex: \"{string}\")"));
        assert_eq!(marked(&text), [r"unknown-property \\p{Nope}"], "{string:?}");
    }
}

#[test]
fn an_empty_rule_is_shown_where_it_stands() {
    let text = spec_with("\n (name: \"A\", literal: \"()\"), (),", "\"m\": [\n/* () */ Rule( )]");
    for text in [text.replace("modes: {", "modes: Some({").replace("]})", "]}))"), text] {
        let findings = findings(&text);
        let errors = findings.iter().filter(|it| it.code.as_str() == "missing-field");
        assert_eq!(errors.map(|it| (it.line, it.column)).collect::<Vec<_>>(), [(2, 30), (3, 10)]);
    }
}
