//! Writes a module's `Kind`: the enum, its documentation and its conversions.

use std::fmt::{self, Write};

use super::names::{self, ALLOWED, code_span, doc_lines};
use crate::automaton::explain::everyday::NameId;
use crate::automaton::ids::{Outcome, Then};
use crate::compiler::spec::{Mode, On, Rule, RuleId, Spec};
use crate::compiler::syntax::Folding;

const DERIVES: [&str; 8] =
    ["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];
/// How many of a kind's rules its documentation shows.
const MOST_RULES_SHOWN: usize = 8;

const DISPLAY: &str = "\
/// Suits a parser's messages: the spec's `called`; or else the kind's only spelling; or its name.
#[allow(clippy::indexing_slicing)]
impl ::core::fmt::Display for Kind {
    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        f.pad(engine::DESCRIPTIONS[self.index()])
    }
}
";

const INTO_NUMBER: &str = "\
#[allow(clippy::as_conversions, clippy::cast_possible_truncation)]
impl ::core::convert::From<Kind> for u16 {
    fn from(kind: Kind) -> Self {
        kind.index() as Self
    }
}
";

const FROM_NUMBER: &str = "\
impl ::core::convert::TryFrom<u16> for Kind {
    type Error = ::lexgen_core::runtime::UnknownKind;

    fn try_from(number: u16) -> ::core::result::Result<Self, ::lexgen_core::runtime::UnknownKind> {
        let kind = kinds().get(usize::from(number)).copied();
        kind.ok_or(::lexgen_core::runtime::UnknownKind(number))
    }
}
";

const ERROR_KIND: &str = "\
/// The `name` of the `error` rule that gave this error, if one did and it has a name.
#[allow(dead_code, unreachable_pub)]
#[must_use]
pub fn error_kind(error: &::lexgen_core::runtime::LexError) -> Option<Kind> {
    *engine::ERROR_KINDS.get(error.rule()?)?
}
";

/// Whether the spec derives one of these for `Kind`, and so replaces what the module would supply.
pub(super) fn derives(spec: &Spec, names: &[&str]) -> bool {
    let paths = spec.rust.as_ref().map_or(&[][..], |rust| &rust.derive);
    paths.iter().any(|path| names.contains(&path.last_segment()))
}

pub(super) fn write_enum(out: &mut String, spec: &Spec, variants: &[String]) -> fmt::Result {
    let mut derived = DERIVES.to_vec();
    derived.retain(|name| !derives(spec, &[name]));
    if let Some(rust) = &spec.rust {
        derived.extend(rust.derive.iter().map(|path| path.whole.as_str()));
    }
    writeln!(out, "/// The kinds of token: the spec's `kinds`, and then the rest as they appear.")?;
    writeln!(out, "#[derive({})]", derived.join(", "))?;
    if !variants.is_empty() {
        writeln!(out, "#[repr(u16)]")?;
    }
    writeln!(out, "{ALLOWED}\n#[allow(non_camel_case_types)]\npub enum Kind {{")?;
    for (variant, rules) in variants.iter().zip(spec.rules_by_kind()) {
        let rules: Vec<&Rule> = rules.into_iter().map(|id| spec.rule(id)).collect();
        out.push_str(&doc_lines("    ", &documentation(&rules)));
        writeln!(out, "    {variant},")?;
    }
    writeln!(out, "}}\n")
}

fn documentation(rules: &[&Rule]) -> String {
    let mut paragraphs: Vec<String> =
        rules.iter().filter_map(|rule| Some(rule.doc.as_ref()?.trim().to_owned())).collect();
    paragraphs.dedup();
    let mut shown: Vec<String> =
        rules.iter().take(MOST_RULES_SHOWN).map(|rule| what_it_matches(rule)).collect();
    if rules.len() > MOST_RULES_SHOWN {
        shown.push(format!("{} more rules", rules.len() - MOST_RULES_SHOWN));
    }
    paragraphs.push(match &shown[..] {
        [] => "No rule yields it.".into(),
        _ => format!("Matches {}.", shown.join(",\nor ")),
    });
    paragraphs.join("\n\n")
}

fn what_it_matches(rule: &Rule) -> String {
    let mut text = match (rule.on, &rule.literal) {
        (Some(On::End), _) => "the end of the input".into(),
        (Some(On::NoMatch), _) => "the empty text where no other rule matches".into(),
        (Some(On::Other), _) => "text that no other rule matches".into(),
        (None, Some(text)) => code_span(text),
        (None, None) => {
            format!("the pattern {}", code_span(rule.regex.as_deref().unwrap_or_default()))
        }
    };
    if let Some(trailing) = &rule.trailing {
        text += &format!(" before the pattern {}", code_span(&trailing.text));
    }
    text += match rule.folding {
        Folding::None => "",
        Folding::Ascii => " in any ASCII case",
        Folding::All => " in any case",
    };
    if let Some(until) = &rule.until {
        text += &format!(", and on to {}", code_span(&String::from_utf8_lossy(&until.bytes)));
    }
    text
}

pub(super) fn write_conversions(out: &mut String, spec: &Spec) -> fmt::Result {
    let wanted = [
        (DISPLAY, !derives(spec, &["Display"])),
        (INTO_NUMBER, !derives(spec, &["IntoPrimitive"])),
        (FROM_NUMBER, !derives(spec, &["TryFromPrimitive"])),
        (ERROR_KIND, spec.error_kinds.iter().any(Option::is_some)),
    ];
    wanted.into_iter().filter(|it| it.1).try_for_each(|(text, _)| writeln!(out, "{text}"))
}

/// How each kind displays: as what it is `called`, or as its text in backticks if it has only one, or
/// else as its name.
pub(super) fn descriptions(spec: &Spec) -> Vec<String> {
    // Where `more` rules are, a literal may be only the end of its token.
    let holds_text = |mode: &&Mode| {
        mode.all_rules().any(|rule| {
            spec.action(rule).outcome == Outcome::More
                && !matches!(spec.steps(rule).last(), Some(Then::Push(_) | Then::Switch(_)))
        })
    };
    let mut is_joined = vec![false; spec.rules.len()];
    for mode in spec.modes.iter().filter(holds_text) {
        for rule in &mode.rules {
            is_joined[rule.index()] = true;
        }
    }
    let spelling = |id: RuleId| {
        let literal = spec.rule(id).literal.as_deref().filter(|_| spec.closer(id).is_none());
        literal.filter(|text| !text.contains(char::is_control) && !is_joined[id.index()])
    };
    let description = |(kind, (name, rules)): (usize, (&String, Vec<RuleId>))| {
        if let Some(id) = spec.everyday.by_action.get(kind).copied().and_then(NameId::from_number) {
            return names::string_literal(&spec.everyday.texts[id.index()]);
        }
        let mut spellings = rules.into_iter().map(spelling);
        let only = spellings.next().flatten().filter(|&text| spellings.all(|it| it == Some(text)));
        names::string_literal(&only.map_or(name.clone(), |text| format!("`{text}`")))
    };
    spec.kinds.iter().zip(spec.rules_by_kind()).enumerate().map(description).collect()
}
