//! Writes a spec with modes for re2c, as start conditions.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::Deserialize;

use crate::bytewise::bytewise;
use crate::rules::{Grammar, read_ron, without_absence};
use crate::specs::re2c_functions;

#[derive(Deserialize)]
#[serde(rename = "Lexer")]
struct Spec {
    rules: Vec<Rule>,
    modes: BTreeMap<String, Vec<Rule>>,
}

/// With no pattern, it is a `NoMatch` rule. Held text is always skipped in the end, so it is at once.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Rule {
    name: Option<String>,
    literal: Option<String>,
    regex: Option<String>,
    then: Option<Step>,
}

#[derive(Deserialize)]
enum Step {
    Switch(String),
    Push(String),
    Pop,
}

impl Step {
    fn code(&self) -> String {
        match self {
            Self::Switch(mode) => format!("mode = yyc{mode};"),
            Self::Push(mode) => format!("outer[pushed++] = mode; mode = yyc{mode};"),
            Self::Pop => "mode = outer[--pushed];".into(),
        }
    }
}

/// `plain` is the same grammar with no modes, and gives the kinds their numbers.
pub fn re2c(text: &str, plain: &Grammar) -> String {
    let Spec { rules, modes } = read_ron(text);
    let modes: Vec<(String, Vec<Rule>)> =
        [("main".into(), rules)].into_iter().chain(modes).collect();
    let mut written = String::new();
    for (mode, rules) in &modes {
        for Rule { name, literal, regex, then } in rules {
            let step = then.as_ref().map(Step::code).unwrap_or_default();
            let kind = plain.kinds.iter().position(|kind| Some(kind) == name.as_ref());
            let ending = kind.map_or("goto token;".into(), |kind| format!("TOKEN({kind});"));
            let (pattern, back) =
                match literal.as_deref().map(regex_syntax::escape).or(regex.clone()) {
                    Some(pattern) => (bytewise(&without_absence(&pattern)), ""),
                    None => ("*".into(), "cursor = start;"),
                };
            writeln!(written, "<{mode}> {pattern} {{ {back} {step} {ending} }}").unwrap();
        }
    }
    let names: Vec<String> = modes.iter().map(|(mode, _)| format!("yyc{mode}")).collect();
    let lexer = include_str!("conditions.re").replace("@RULES@", &written);
    format!("enum {{ {} }};\n{}", names.join(", "), re2c_functions(plain, &lexer))
}
