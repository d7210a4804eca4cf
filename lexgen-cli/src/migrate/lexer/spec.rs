//! The spec of an enum. Rules that share a variant and a callback share a kind.

use std::collections::BTreeSet;
use std::ops::Range;

use lexgen_core::Limits;
use proc_macro2::TokenTree;

use super::location::Location;
use crate::args::LogosVersion;
use crate::import::draft::{Api, Draft, Make, Outcome, RustSection};
use crate::import::logos::callback::Callback;
use crate::import::logos::pattern::Patterns;
use crate::import::logos::priority::Ranked;
use crate::import::logos::source::{Definition, Enum, Variant};
use crate::import::logos::{drop_unused_fragments, order};
use crate::import::names::camel_case;
use crate::note::Note;
use crate::project::edits::Edits;
use crate::rust_source::tokens::{Code, comments_in, parse};

/// A kind that has a callback.
pub struct Called<'e> {
    pub kind: String,
    /// `None` for a `skip`.
    pub variant: Option<&'e Variant>,
    pub callback: &'e Code,
}

struct Drafter<'e> {
    text: &'e str,
    source: &'e Enum,
    patterns: Patterns,
    draft: Draft,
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
    location: &Location,
    version: LogosVersion,
    edits: &Edits<'e>,
    limits: &Limits,
) -> Result<(Draft, Vec<Called<'e>>), Note> {
    let (name, module) = (source.head.name.trim_start_matches("r#"), &location.name);
    let mut draft = Draft {
        name: name.into(),
        comments: vec![
            format!("The patterns of the enum `{name}`. After a change, run in this folder:"),
            format!("    lexgen-cli build {module}.ron -o {module}.rs"),
        ],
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
        ranked: Vec::new(),
        make: Vec::new(),
        called: Vec::new(),
        taken: source.variants.iter().map(|variant| variant.name.clone()).collect(),
        commented: BTreeSet::new(),
    };
    source.skips.iter().try_for_each(|skip| drafter.add_skip(skip))?;
    source.variants.iter().try_for_each(|variant| drafter.add_variant(variant))?;

    let Drafter { mut draft, ranked, make, called, .. } = drafter;
    draft.rust = Some(RustSection { api: Api::Logos, make });
    order::arrange(&mut draft, &ranked, Some(version), limits)?;
    drop_unused_fragments(&mut draft);
    Ok((draft, called))
}

impl<'e> Drafter<'e> {
    /// The callback, unless there is none or all it does is skip.
    fn callback(&self, definition: &'e Definition) -> Option<&'e Code> {
        let only_skips = Callback::of(definition, None, self.source) == Callback::Skip;
        definition.callback.as_ref().filter(|_| !only_skips)
    }

    fn add_skip(&mut self, skip: &'e Definition) -> Result<(), Note> {
        let Some(callback) = self.callback(skip) else { return self.add_rule(skip, None, true) };
        let wanted = skip.function(self.text).and_then(camel_case).filter(|it| it != "Self");
        let kind = self.new_kind(wanted.as_deref().unwrap_or("Skipped"));
        self.add_called(Called { kind: kind.clone(), variant: None, callback });
        self.add_rule(skip, Some(kind), false)
    }

    fn add_variant(&mut self, variant: &'e Variant) -> Result<(), Note> {
        let is_bare = |definition: &Definition| definition.callback.is_none();
        // The kind with the variant's own name is for the rules that have no callback, if any do.
        let mut is_name_taken = variant.definitions.iter().any(is_bare);
        if is_name_taken && variant.field.is_some() {
            self.make.push((variant.name.clone(), Make::Text));
        }
        let first_called = self.called.len();
        for definition in &variant.definitions {
            let Some(callback) = self.callback(definition) else {
                self.add_rule(definition, Some(variant.name.clone()), !is_bare(definition))?;
                continue;
            };
            let is_same = |it: &&Called<'_>| {
                self.text[it.callback.span.clone()] == self.text[callback.span.clone()]
            };
            let kind = match self.called[first_called..].iter().find(is_same) {
                Some(earlier) => earlier.kind.clone(),
                None => {
                    let kind = match std::mem::replace(&mut is_name_taken, true) {
                        true => self.new_kind(&variant.name),
                        false => variant.name.clone(),
                    };
                    self.add_called(Called {
                        kind: kind.clone(),
                        variant: Some(variant),
                        callback,
                    });
                    kind
                }
            };
            self.add_rule(definition, Some(kind), false)?;
        }
        Ok(())
    }

    fn add_called(&mut self, called: Called<'e>) {
        self.make.push((called.kind.clone(), Make::Callback));
        self.called.push(called);
    }

    fn add_rule(
        &mut self,
        definition: &Definition,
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
