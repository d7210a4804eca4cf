//! Reads a shipped grammar into rules that the peers can express, so all lexers share one source.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

#[derive(Deserialize)]
#[serde(rename = "Lexer")]
struct Spec {
    #[serde(default)]
    fragments: BTreeMap<String, String>,
    rules: Vec<Written>,
    #[serde(default)]
    modes: BTreeMap<String, Vec<Written>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Written {
    include: Option<String>,
    name: String,
    literal: Option<String>,
    regex: String,
    ignore_ascii_case: bool,
    skip: bool,
    more: bool,
    error: Option<IgnoredAny>,
    until: Option<IgnoredAny>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    Skip,
    Token(usize),
    /// Rust's `/*`. The peers count the nesting by hand, as their users do.
    NestedComment(usize),
    /// Rust's `1.`, which is a float only if no `.` or name follows.
    BareFloat(usize),
}

pub struct Rule {
    pub pattern: String,
    pub effect: Effect,
}

pub struct Grammar {
    pub kinds: Vec<String>,
    pub rules: Vec<Rule>,
    /// For each kind, the arm that the branching consumer takes.
    pub arms: Vec<usize>,
}

pub fn read_ron<T: DeserializeOwned>(text: &str) -> T {
    let options =
        ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
    options.from_str(text).expect("the grammar is RON")
}

/// Rewrites `(?~..)`, which the peers lack, into the same language.
pub fn without_absence(pattern: &str) -> String {
    pattern.replace(r"(?~\*/)\*/", r"[^*]*\*+([^*/][^*]*\*+)*/")
}

/// The peers have no `until`. They get a rule for each of the first few levels of Rust's raw strings.
fn raw_strings(opener: &str) -> impl Iterator<Item = String> {
    (0..=12).map(move |count| {
        let opener = opener.replace("(?<hashes>#*)", &"#".repeat(count));
        let closer = format!("\"{}", "#".repeat(count));
        let body = match count.checked_sub(1) {
            None => "[^\"]*".into(),
            Some(fewer) => format!("([^\"]|(\"#{{0,{fewer}}})+[^\"#])*(\"#{{0,{fewer}}})*"),
        };
        format!("{opener}{body}{closer}([A-Za-z_][A-Za-z0-9_]*)?")
    })
}

/// Folds a literal's ASCII letters alone, where `(?i)` would add the Kelvin sign and the long s.
fn in_either_case(pattern: &str) -> String {
    let both = |c: char| match c {
        'a'..='z' | 'A'..='Z' => format!("[{}{}]", c.to_ascii_lowercase(), c.to_ascii_uppercase()),
        _ => c.to_string(),
    };
    pattern.chars().map(both).collect()
}

fn arm(name: &str, literal: Option<&str>) -> usize {
    match (name, literal) {
        ("Ident" | "Name", _) => 0,
        (_, Some("(" | "[" | "{")) => 2,
        (_, Some(")" | "]" | "}")) => 3,
        ("Newline" | "Blank", _) | (_, Some("," | ";" | ":")) => 4,
        (_, Some(text)) if text.starts_with(|c: char| c.is_alphabetic() || c == '_') => 5,
        (_, Some(_)) => 6,
        (_, None) => 1,
    }
}

impl Grammar {
    /// What the corpus has no use for is left out: error rules, SQL's unclosed comment, Rust's shebang, and C's
    /// splices outside literals and line comments.
    pub fn read(text: &str) -> Self {
        let mut kinds: Vec<String> = Vec::new();
        for name in text.split("(name: \"").skip(1).filter_map(|rest| Some(rest.split_once('"')?.0))
        {
            kinds.extend((!kinds.iter().any(|kind| kind == name)).then(|| name.into()));
        }
        // Names in ASCII alone are the peers' best case: no slower, and the corpus has no others.
        // With the Unicode classes, logos takes many minutes to compile.
        let text = &text
            .replace(r"\p{XID_Start}", "[A-Za-z]")
            .replace(r"\p{XID_Continue}", "[A-Za-z0-9_]")
            .replace("{_}", "")
            .replace(r#"r"\s+""#, r#"r"[ \t-\r]+""#);
        let spec: Spec = read_ron(text);
        let kind = |name: &str| kinds.iter().position(|it| it == name).expect("the kind exists");
        let (mut rules, mut arms) = (Vec::new(), vec![None; kinds.len()]);
        let written = spec.rules.iter().flat_map(|rule| match &rule.include {
            Some(mode) => &spec.modes[mode],
            None => std::slice::from_ref(rule),
        });
        let is_used = |rule: &&Written| {
            rule.error.is_none() && !rule.regex.contains("{-}") && rule.name != "Shebang"
        };
        for rule in written.filter(is_used) {
            if rule.until.is_some() {
                let effect = Effect::Token(kind(&rule.name));
                rules.extend(raw_strings(&rule.regex).map(|pattern| Rule { pattern, effect }));
                continue;
            }
            let mut pattern =
                rule.literal.as_deref().map_or(rule.regex.clone(), regex_syntax::escape);
            for _ in 0..spec.fragments.len() {
                pattern = spec.fragments.iter().fold(pattern, |it, (name, body)| {
                    it.replace(&format!("{{{name}}}"), &format!("(?:{body})"))
                });
            }
            if rule.ignore_ascii_case {
                pattern = in_either_case(&pattern);
            }
            let (pattern, lookahead) =
                pattern.split_once("(?!").map_or((&*pattern, false), |(head, _)| (head, true));
            let effect = match rule {
                Written { skip: true, .. } => Effect::Skip,
                Written { more: true, .. } => Effect::NestedComment(kind("BlockComment")),
                _ if lookahead => Effect::BareFloat(kind(&rule.name)),
                _ => {
                    arms[kind(&rule.name)].get_or_insert(arm(&rule.name, rule.literal.as_deref()));
                    Effect::Token(kind(&rule.name))
                }
            };
            rules.push(Rule { pattern: without_absence(pattern), effect });
        }
        Self { kinds, rules, arms: arms.into_iter().map(|arm| arm.unwrap_or(1)).collect() }
    }
}
