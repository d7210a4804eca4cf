//! A [`Draft`] as a spec's text, and the way back from a place in that text.

use std::collections::BTreeSet;
use std::ops::Range;

use lexgen_core::{Code, RuleBuilder, SpecBuilder};

use super::draft::{
    Api, Case, Draft, Entry, Make, Matcher, Outcome, Rule, RuleId, RustSection, Step,
};

#[derive(Clone, Copy)]
pub enum Part {
    Rule(RuleId),
    /// An index into the fragments.
    Fragment(usize),
}

pub struct Written {
    pub text: String,
    /// In order.
    places: Vec<(Range<usize>, Part)>,
}

impl Written {
    pub fn new(draft: &Draft) -> Self {
        let layout = with_modes(with_settings(draft), draft).layout();
        let fragments = layout.fragments.into_iter().zip((0..).map(Part::Fragment));
        let entries = draft.modes.iter().flat_map(|mode| &mode.entries);
        let rules =
            layout.rules.into_iter().zip(entries).filter_map(|(place, entry)| match entry {
                Entry::Rule(id) => Some((place, Part::Rule(*id))),
                Entry::Include(_) => None,
            });
        Self { text: layout.text, places: fragments.chain(rules).collect() }
    }

    pub fn part_at(&self, offset: usize) -> Option<Part> {
        let index = self.places.partition_point(|(span, _)| span.end <= offset);
        self.places.get(index).filter(|(span, _)| span.contains(&offset)).map(|&(_, part)| part)
    }
}

fn with_settings(draft: &Draft) -> SpecBuilder {
    let spec = SpecBuilder::new(&draft.name).joining_literals();
    let mut spec = spec.commented(&draft.comments).allowing(&draft.allowed);
    if draft.reads_bytes {
        spec = spec.bytes();
    } else if draft.keeps_bom {
        spec = spec.keep_bom();
    }
    if draft.has_prefix_errors {
        spec = spec.prefix_errors();
    }
    if !rules_give_kinds(draft) {
        spec = spec.kinds(&draft.kinds);
    }
    for fragment in &draft.fragments {
        spec = spec.commented_fragment(&fragment.name, &fragment.pattern, &fragment.comments);
    }
    draft.rust.iter().fold(spec, with_rust)
}

/// Whether the rules alone would give the draft's kinds their numbers.
fn rules_give_kinds(draft: &Draft) -> bool {
    let name = |entry: &Entry| match entry {
        Entry::Rule(id) => Some(&draft.rules[id.0]).filter(|it| !it.is_left_out)?.name.as_ref(),
        Entry::Include(_) => None,
    };
    let mut seen = BTreeSet::new();
    let names = draft.modes.iter().flat_map(|mode| &mode.entries).filter_map(name);
    names.filter(|&name| seen.insert(name)).eq(&draft.kinds)
}

fn with_rust(mut spec: SpecBuilder, rust: &RustSection) -> SpecBuilder {
    match &rust.api {
        Api::Tokens { token, error, state } => {
            spec = spec.rust_type("token", token);
            spec = error.iter().fold(spec, |spec, path| spec.rust_type("error", path));
            spec = state.iter().fold(spec, |spec, path| spec.rust_type("state", path));
        }
        Api::Logos => spec = spec.logos_api(),
    }
    rust.make.iter().fold(spec, |spec, (kind, make)| match make {
        Make::Text => spec.rust_make(kind, "Text", None),
        Make::Parse => spec.rust_make(kind, "Parse", None),
        Make::Call(function) => spec.rust_make(kind, "Call", Some(function)),
        Make::Callback => spec.rust_make(kind, "Callback", None),
    })
}

fn with_modes(mut spec: SpecBuilder, draft: &Draft) -> SpecBuilder {
    // A rule that stands in several modes has its comments in the first.
    let mut commented: BTreeSet<RuleId> = BTreeSet::new();
    for (index, mode) in draft.modes.iter().enumerate() {
        let rules = mode.entries.iter().map(|entry| match *entry {
            Entry::Include(ref mode) => RuleBuilder::include(mode),
            Entry::Rule(id) => {
                let rule = &draft.rules[id.0];
                built(rule).commented(if commented.insert(id) { &rule.comments } else { &[] })
            }
        });
        spec = match index {
            0 => rules.fold(spec, SpecBuilder::rule),
            _ => spec.mode(&mode.name, rules),
        };
    }
    spec
}

fn built(rule: &Rule) -> RuleBuilder {
    let mut built = match &rule.matcher {
        Matcher::Literal(bytes) => std::str::from_utf8(bytes)
            .map_or_else(|_| RuleBuilder::byte_literal(bytes), RuleBuilder::literal),
        Matcher::Regex(text) => RuleBuilder::regex(text),
        Matcher::End => RuleBuilder::on_end(),
        Matcher::NoMatch => RuleBuilder::on_no_match(),
        Matcher::Other => RuleBuilder::on_other(),
    };
    built = rule.name.iter().fold(built, |built, name| built.name(name));
    built = rule.trailing.iter().fold(built, |built, text| built.trailing(text));
    built = match rule.case {
        Case::Exact => built,
        Case::AnyAscii => built.ignore_ascii_case(),
        Case::Any => built.ignore_case(),
    };
    built = match rule.outcome {
        Outcome::Token => built,
        Outcome::Skip => built.skip(),
        Outcome::More => built.more(),
        Outcome::Error(message) => built.error(message),
    };
    built = rule.steps.iter().fold(built, |built, step| match step {
        Step::Push(mode) => built.push(mode),
        Step::Pop => built.pop(),
        Step::Switch(mode) => built.switch(mode),
    });
    built = rule.doc.iter().fold(built, |built, doc| built.doc(doc));
    if rule.is_shadowed {
        built = built.allow(Code::ShadowedRule);
    }
    if rule.is_left_out { built.left_out() } else { built }
}
