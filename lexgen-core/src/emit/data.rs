//! Writes [`Tables`] as a Rust `static`.

use std::fmt::{self, Display, Write};
use std::ops::Range;

use super::names::string_literal;
use crate::runtime::Tables;
use crate::runtime::tables::automaton::Automaton;
use crate::runtime::tables::hints::{Hints, Plan};
use crate::runtime::tables::ids::StoredAction;

/// Writes `items` between brackets, as many on a line as fit.
pub(super) fn list<T: Display + PartialEq>(
    out: &mut String,
    indent: usize,
    items: impl IntoIterator<Item = T>,
) -> fmt::Result {
    const WIDTH: usize = 100;
    out.push('[');
    let (mut line_start, mut last) = (None, None);
    for item in items {
        if line_start.is_none_or(|start| out.len() - start > WIDTH - 12) {
            line_start = Some(out.len());
            write!(out, "\n{:1$}", "", indent + 3)?;
        }
        // Tables are mostly runs of one number, which is quicker to copy than to format.
        match &last {
            Some((same, text)) if *same == item => out.extend_from_within(Range::clone(text)),
            _ => {
                let start = out.len();
                write!(out, " {item},")?;
                last = Some((item, start..out.len()));
            }
        }
    }
    if line_start.is_some() {
        write!(out, "\n{:indent$}", "")?;
    }
    out.write_char(']')
}

fn field<T: Display + PartialEq>(
    out: &mut String,
    name: &str,
    items: impl IntoIterator<Item = T>,
) -> fmt::Result {
    write!(out, "        {name}: &")?;
    list(out, 8, items)?;
    out.write_str(",\n")
}

pub(super) fn write_tables(
    out: &mut String,
    automaton: &Automaton,
    tables: &Tables,
    with_plans: bool,
) -> fmt::Result {
    writeln!(out, "    pub(super) static TABLES: Tables = LayoutV1 {{")?;
    writeln!(out, "        utf8: {},\n        patience: {},", tables.utf8, tables.backtrack_limit)?;
    writeln!(out, "        kinds: &NAMES,")?;
    field(out, "modes", automaton.modes.iter().map(|text| string_literal(text)))?;
    field(out, "messages", automaton.messages.iter().map(|text| string_literal(text)))?;
    let action = |StoredAction(outcome, then): &StoredAction| {
        format!("Action(Outcome::{outcome:?}, Then::{then:?})")
    };
    field(out, "actions", tables.actions.iter().map(action))?;
    out.write_str("        byte_classes: ")?;
    list(out, 8, tables.byte_classes)?;
    out.write_str(",\n")?;
    field(out, "trie", &*tables.trie)?;
    field(out, "contexts", &*tables.contexts)?;
    field(out, "starts", &*tables.starts)?;
    field(out, "rows", &*tables.rows)?;
    field(out, "choices", tables.choices.iter().map(|choice| format!("{choice:?}")))?;
    writeln!(
        out,
        "        wide_class: None, fused_entries: &[], fused_starts: &[], fused_stops: &[],"
    )?;
    writeln!(out, "    }}.into_tables_with(HintsV2 {{")?;
    write_hints(out, &tables.hints, with_plans)?;
    writeln!(out, "    }});")
}

/// The hints' `Debug` forms are Rust expressions.
fn write_hints(out: &mut String, hints: &Hints, with_plans: bool) -> fmt::Result {
    field(out, "runs", hints.runs.iter().map(|run| format!("{run:?}")))?;
    field(out, "run_numbers", &*hints.run_numbers)?;
    let hints = if with_plans { hints } else { &Hints::NONE };
    out.write_str("        plans: &[")?;
    hints.plans.iter().try_for_each(|plan| write_plan(out, plan))?;
    out.write_str("],\n")?;
    field(out, "plan_numbers", &*hints.plan_numbers)?;
    field(out, "slots", &*hints.slots)?;
    field(out, "words", hints.words.iter().map(|word| format!("{word:?}")))
}

fn write_plan(out: &mut String, plan: &Plan) -> fmt::Result {
    let Plan {
        comment,
        has_names,
        joins_point,
        joins_minus,
        skipped_blanks,
        multiplier,
        slot_bits,
        first_slot,
        ..
    } = plan;
    writeln!(out, "Plan {{\n            comment: {comment:?},")?;
    writeln!(
        out,
        "            has_names: {has_names}, joins_point: {joins_point}, joins_minus: {joins_minus},"
    )?;
    writeln!(out, "            skipped_blanks: {skipped_blanks:?},")?;
    writeln!(out, "            readings: {:?},", plan.readings)?;
    writeln!(
        out,
        "            multiplier: {multiplier}, slot_bits: {slot_bits}, first_slot: {first_slot},"
    )?;
    writeln!(out, "            screen: {:?},", plan.screen)?;
    let arrays: [(&str, Vec<u64>); 3] = [
        ("defaults", plan.defaults.map(u64::from).into()),
        ("buckets", plan.buckets.map(u64::from).into()),
        ("key_masks", plan.key_masks.into()),
    ];
    for (name, items) in arrays {
        write!(out, "            {name}: ")?;
        list(out, 12, items)?;
        out.write_str(",\n")?;
    }
    out.write_str("        }, ")
}
