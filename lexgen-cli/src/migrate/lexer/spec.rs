//! The spec of an enum. Rules that share a variant and a callback share a kind.

use std::collections::BTreeSet;
use std::ops::Range;

use proc_macro2::TokenTree;

use super::Setting;
use super::attributes::Derive;
use super::builds::{Build, Gates};
use super::kind_names::telling;
use super::location::Location;
use crate::import::draft::{Api, Draft, Make, Outcome, RuleId, RustSection};
use crate::import::logos::callback::Callback;
use crate::import::logos::order::GateId;
use crate::import::logos::pattern::Patterns;
use crate::import::logos::priority::Ranked;
use crate::import::logos::source::{Definition, Enum, Variant};
use crate::import::logos::{drop_unused_fragments, order};
use crate::import::names::camel_case;
use crate::note::Note;
use crate::project::edits::Edits;
use crate::rust_source::tokens::{Code, comments_in, parse};

/// A kind that has a line in `lex_with!`.
pub struct Called<'e> {
    pub kind: String,
    /// `None` for a `skip`.
    pub variant: Option<&'e Variant>,
    /// Its first rule. That has no callback if the line is there only for its `cfg`.
    pub definition: &'e Definition,
    /// What stands inside that `cfg`.
    pub condition: Option<String>,
}

/// What `lex_with!` must be told of a spec.
pub struct Wiring<'e> {
    pub called: Vec<Called<'e>>,
    /// Those of the gates, as the builds have them.
    pub conditions: Vec<String>,
    pub builds: Vec<Build>,
}

struct Drafter<'e> {
    text: &'e str,
    source: &'e Enum,
    patterns: Patterns,
    draft: Draft,
    gates: Gates<'e>,
    rule_gates: Vec<Option<GateId>>,
    ranked: Vec<Ranked>,
    make: Vec<(String, Make)>,
    called: Vec<Called<'e>>,
    /// The names of variants and kinds.
    taken: BTreeSet<String>,
    /// The attributes whose comments a rule has.
    commented: BTreeSet<usize>,
}

pub fn draft<'e>(
    source: &'e Enum,
    derive: &'e Derive,
    location: &Location,
    setting: Setting<'_>,
    edits: &Edits<'e>,
) -> Result<(Draft, Wiring<'e>), Note> {
    let Setting { version, limits, .. } = setting;
    let (name, module) = (source.head.name.trim_start_matches("r#"), &location.name);
    let mut draft = Draft {
        name: name.into(),
        comments: match location.module {
            Some(_) => vec![
                format!("The patterns of the enum `{name}`. After a change, run in this folder:"),
                format!("    lexgen-cli build {module}.ron -o {module}.rs"),
            ],
            None => vec![format!("The patterns of the enum `{name}`, for the build script.")],
        },
        keeps_bom: true,
        has_prefix_errors: true,
        origin: source.head.span.clone(),
        ..Draft::default()
    };
    let mut drafter = Drafter {
        text: edits.text(),
        source,
        patterns: Patterns::new(source, Some(version), &mut draft, limits)?,
        draft,
        gates: Gates::new(edits.text(), derive),
        rule_gates: Vec::new(),
        ranked: Vec::new(),
        make: Vec::new(),
        called: Vec::new(),
        taken: source.variants.iter().map(|variant| variant.name.clone()).collect(),
        commented: BTreeSet::new(),
    };
    source.skips.iter().try_for_each(|skip| drafter.add_skip(skip))?;
    source.variants.iter().try_for_each(|variant| drafter.add_variant(variant))?;

    let Drafter { mut draft, gates, rule_gates, ranked, make, called, .. } = drafter;
    draft.rust = Some(RustSection { api: Api::Logos, make });
    let builds = gates.builds()?;
    let order = order::arrange(&mut draft, &ranked, &rule_gates, Some(version), limits)?;
    if !builds.is_empty() {
        for build in builds.iter().chain([&gates.plain_build()]) {
            let has = |id: &RuleId| build.has(rule_gates[id.0]);
            let own: Vec<RuleId> = order.iter().copied().filter(has).collect();
            order::check_part(&mut draft, &own, version, limits)?;
        }
        gates.lay_out(&mut draft, &order, &rule_gates, &builds);
    }
    drop_unused_fragments(&mut draft);
    Ok((draft, Wiring { called, conditions: gates.conditions(), builds }))
}

impl<'e> Drafter<'e> {
    fn only_skips(&self, definition: &Definition) -> bool {
        Callback::of(definition, None, self.source) == Callback::Skip
    }

    fn add_skip(&mut self, skip: &'e Definition) -> Result<(), Note> {
        if skip.callback.is_none() || self.only_skips(skip) {
            return self.add_rule(skip, None, true);
        }
        let wanted = skip.function(self.text).and_then(camel_case).filter(|it| it != "Self");
        let kind =
            self.new_kind(&wanted.unwrap_or_else(|| telling("Skipped", skip, &[], self.text)));
        let condition = self.condition(&skip.conditions);
        self.add_called(Called { kind: kind.clone(), variant: None, definition: skip, condition });
        self.add_rule(skip, Some(kind), false)
    }

    fn add_variant(&mut self, variant: &'e Variant) -> Result<(), Note> {
        // A kind with no line is its variant in every build.
        let is_always_there =
            variant.definitions.is_empty() || self.gates.of(&variant.conditions).is_none();
        let is_plain = |definition: &Definition| is_always_there && definition.callback.is_none();
        // The kind with the variant's own name is for the rules that need no line, if any do.
        let has_plain = variant.definitions.iter().any(is_plain);
        if has_plain && variant.field.is_some() {
            self.make.push((variant.name.clone(), Make::Text));
        }
        let mut is_name_taken = has_plain || self.draft.kinds.contains(&variant.name);
        let first_called = self.called.len();
        for definition in &variant.definitions {
            if is_plain(definition) || self.only_skips(definition) {
                let kind = is_always_there.then(|| variant.name.clone());
                self.add_rule(definition, kind, !is_plain(definition))?;
                continue;
            }
            let condition = self.condition(&definition.conditions);
            let code = |it: &Definition| it.callback.as_ref().map(|it| &self.text[it.span.clone()]);
            let is_same = |it: &&Called<'_>| {
                code(it.definition) == code(definition) && it.condition == condition
            };
            if let Some(earlier) = self.called[first_called..].iter().find(is_same) {
                self.add_rule(definition, Some(earlier.kind.clone()), false)?;
                continue;
            }
            let kind = match std::mem::replace(&mut is_name_taken, true) {
                true => self.new_kind(&telling(
                    &variant.name,
                    definition,
                    &variant.definitions,
                    self.text,
                )),
                false => variant.name.clone(),
            };
            self.add_called(Called {
                kind: kind.clone(),
                variant: Some(variant),
                definition,
                condition,
            });
            self.add_rule(definition, Some(kind), false)?;
        }
        Ok(())
    }

    fn condition(&mut self, conditions: &'e [Code]) -> Option<String> {
        self.gates.of(conditions).map(|gate| self.gates.condition(gate))
    }

    fn add_called(&mut self, called: Called<'e>) {
        self.make.push((called.kind.clone(), Make::Callback));
        self.called.push(called);
    }

    fn add_rule(
        &mut self,
        definition: &'e Definition,
        kind: Option<String>,
        skips: bool,
    ) -> Result<(), Note> {
        let (mut rule, ranks) = self.patterns.rule(definition, &mut self.draft)?;
        if let Some(new) = kind.as_ref().filter(|&kind| !self.draft.kinds.contains(kind)) {
            self.draft.kinds.push(new.clone());
        }
        rule.name = kind;
        rule.outcome = if skips { Outcome::Skip } else { Outcome::Token };
        if self.commented.insert(definition.span.start) {
            rule.comments.splice(0..0, comments_inside(self.text, definition));
        }
        self.ranked.push(ranks);
        self.rule_gates.push(self.gates.of(&definition.conditions));
        self.draft.add(rule);
        Ok(())
    }

    /// `wanted`, or that with a number.
    fn new_kind(&mut self, wanted: &str) -> String {
        let numbered = (2usize..).map(|number| format!("{wanted}{number}"));
        let mut names = [wanted.to_owned()].into_iter().chain(numbered);
        names.find(|name| self.taken.insert(name.clone())).unwrap_or_default()
    }
}

/// The comments inside a rule's attribute, which would go with it. Those in its callback stay there.
fn comments_inside(text: &str, definition: &Definition) -> Vec<String> {
    let Range { start, end } = definition.span;
    let mut spans: Vec<Range<usize>> =
        definition.callback.iter().map(|it| it.span.clone()).collect();
    let mut pending: Vec<TokenTree> = parse(&text[start..end]).into_iter().flatten().collect();
    while let Some(token) = pending.pop() {
        let own = match &token {
            TokenTree::Group(group) => {
                pending.extend(group.stream());
                vec![group.span_open(), group.span_close()]
            }
            _ => vec![token.span()],
        };
        spans.extend(
            own.iter().map(|it| start + it.byte_range().start..start + it.byte_range().end),
        );
    }
    spans.sort_by_key(|span| span.start);
    let mut comments = Vec::new();
    let mut done = start;
    for span in spans {
        comments.extend(comments_in(text.get(done..span.start).unwrap_or_default()));
        done = done.max(span.end);
    }
    comments
}
