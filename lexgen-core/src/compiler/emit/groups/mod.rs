//! A module's `groups`: a struct for each kind that has named groups, and the data behind it.

mod kind;

use std::fmt::{self, Write};

use indexmap::IndexSet;

use self::kind::{Division, KindDivider, Refusal};
use super::data::{groups_layout, write_packed};
use super::names::{self, ALLOWED, code_span, doc_lines};
use crate::Limits;
use crate::automaton::ids::Outcome;
use crate::compiler::spec::{RuleId, Spec};
use crate::compiler::term::Terms;
use crate::runtime::KindId;

const MOST_GROUPS: usize = 200;
const OPTION: &str = "::core::option::Option";
const RANGE: &str = "::core::ops::Range<::core::primitive::usize>";
const BYTES: &str = "[::core::primitive::u8]";

pub(super) struct GroupedKind {
    kind: KindId,
    groups: IndexSet<String>,
    division: Result<Division, Refusal>,
}

/// All kinds share one budget of work.
pub(super) fn plan(spec: &Spec) -> Vec<GroupedKind> {
    let mut limits = Limits::default();
    let mut kinds = Vec::new();
    for (index, mut rules) in spec.rules_by_kind().into_iter().enumerate() {
        rules.retain(|&id| matches!(spec.action(id).outcome, Outcome::Token(_)));
        let groups = group_names(spec, &rules);
        if groups.is_empty() {
            continue;
        }
        let mut terms = Terms::limited(spec.utf8, &limits);
        let division = match groups.len() {
            ..=MOST_GROUPS if limits.work > 0 => {
                KindDivider { spec, terms: &mut terms, groups: &groups }.divide(&rules)
            }
            _ => Err(Refusal::TooLarge),
        };
        limits.work = limits.work.saturating_sub(terms.work());
        kinds.push(GroupedKind { kind: KindId(index as u16), groups, division });
    }
    kinds
}

fn group_names(spec: &Spec, rules: &[RuleId]) -> IndexSet<String> {
    let mut names = IndexSet::new();
    for &id in rules {
        let Some(pattern) = &spec.rule(id).pattern else { continue };
        for name in pattern.group_names().iter().flatten() {
            names.insert(name.to_string());
        }
    }
    names
}

pub(super) fn write_interface(
    out: &mut String,
    spec: &Spec,
    variants: &[String],
    kinds: &[GroupedKind],
) -> fmt::Result {
    if kinds.is_empty() {
        return Ok(());
    }
    writeln!(out, "/// The named groups inside tokens, found on demand.\n{ALLOWED}")?;
    write!(out, "#[allow(non_camel_case_types, non_snake_case, unused)]\npub mod groups {{")?;
    for grouped in kinds {
        let name = &variants[grouped.kind.index()];
        match &grouped.division {
            Ok(division) => grouped.write_struct(out, name, division, spec.utf8)?,
            Err(refusal) => {
                let reason = format!("a module cannot find the groups of `{name}`: {refusal}");
                writeln!(out, "\n    /// Refused.\n    #[deprecated = \"{reason}\"]")?;
                writeln!(out, "    #[derive(Clone, Copy, Debug)]\n    pub enum {name} {{}}")?;
            }
        }
    }
    writeln!(out, "}}\n")
}

impl GroupedKind {
    fn write_struct(
        &self,
        out: &mut String,
        name: &str,
        division: &Division,
        utf8: bool,
    ) -> fmt::Result {
        let groups: Vec<&str> = self.groups.iter().map(String::as_str).collect();
        let fields = names::fields(&groups);
        let mut declarations = String::new();
        let mut spans = String::new();
        let mut texts = String::new();
        for (index, field) in fields.iter().enumerate() {
            declarations += &doc_lines("        ", &format!("Group {}.", code_span(groups[index])));
            if division.is_certain[index] {
                writeln!(declarations, "        pub {field}: T,")?;
                writeln!(spans, "                {field}: spans[{index}].clone()?,")?;
                writeln!(texts, "                {field}: &text[spans.{field}],")?;
            } else {
                writeln!(declarations, "        pub {field}: {OPTION}<T>,")?;
                writeln!(spans, "                {field}: spans[{index}].clone(),")?;
                writeln!(texts, "                {field}: spans.{field}.map(|span| &text[span]),")?;
            }
        }
        let text_type = if utf8 { "::core::primitive::str" } else { BYTES };
        let find = format!(
            "super::engine::GROUPS_{}.find::<{}, {}>",
            self.kind.index(),
            fields.len(),
            division.groups.accepts.len()
        );
        writeln!(
            out,
            "
    /// The groups of a token of kind `{name}`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct {name}<T> {{
{declarations}    }}

    impl<'s> {name}<&'s {text_type}> {{
        /// Each group's text, if `text` is one match of the kind.
        #[must_use]
        pub fn of(text: &'s {text_type}) -> {OPTION}<Self> {{
            let spans = {name}::spans(text)?;
            Some(Self {{
{texts}            }})
        }}
    }}

    impl {name}<{RANGE}> {{
        /// Each group's place in `text`, if that is one match of the kind.
        #[must_use]
        pub fn spans(text: &(impl ::core::convert::AsRef<{BYTES}> + ?::core::marker::Sized)) -> {OPTION}<Self> {{
            let spans = {find}(text.as_ref())?;
            Some(Self {{
{spans}            }})
        }}
    }}"
        )
    }
}

pub(super) fn write_data(out: &mut String, kinds: &[GroupedKind]) -> fmt::Result {
    for GroupedKind { kind, division, .. } in kinds {
        let Ok(Division { groups, .. }) = division else { continue };
        let name = format!("GROUPS_{}", kind.index());
        let layout = groups_layout(groups, &format!("{name}_NEXT"))?;
        writeln!(out, "\n    pub(super) static {name}: Groups = {layout};")?;
        write_packed(out, &format!("{name}_NEXT"), &groups.next, groups.contexts.len())?;
    }
    Ok(())
}
