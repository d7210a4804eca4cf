//! Writes [`Tables`] as a Rust `static`.

use std::fmt::{self, Display, Write};
use std::ops::Range;

use super::actions::ActionNames;
use super::names::string_literal;
use super::pack::pack;
use crate::runtime::Tables;
use crate::runtime::tables::automaton::Automaton;
use crate::runtime::tables::extras::Extras;
use crate::runtime::tables::hints::{Hints, Plan};
use crate::runtime::tables::ids::{Action, ActionId};

const TRIE_NODE_LEN: usize = 64;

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

pub(super) fn field<T: Display + PartialEq>(
    out: &mut String,
    name: &str,
    items: impl IntoIterator<Item = T>,
) -> fmt::Result {
    write!(out, "        {name}: &")?;
    list(out, 8, items)?;
    out.write_str(",\n")
}

pub(super) fn write_actions(
    out: &mut String,
    automaton: &Automaton,
    variants: &[String],
    names: &ActionNames<'_>,
) -> fmt::Result {
    writeln!(out, "    static ACTIONS: [Action; {}] = [", automaton.actions.len())?;
    for (index, Action { outcome, then }) in automaton.actions.iter().enumerate() {
        if let Some(variant) = variants.get(index) {
            writeln!(out, "        Action(Outcome::Token(Kind::{variant} as u16), Then::Stay),")?;
        } else {
            let comment = names.comment(ActionId(index as u16));
            writeln!(out, "        Action(Outcome::{outcome:?}, Then::{then:?}), {comment}")?;
        }
    }
    writeln!(out, "    ];\n")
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
    writeln!(out, "        actions: &ACTIONS,")?;
    out.write_str("        byte_classes: ")?;
    list(out, 8, tables.byte_classes)?;
    out.write_str(",\n")?;
    writeln!(out, "        trie: &TRIE,")?;
    field(out, "contexts", &*tables.contexts)?;
    field(out, "starts", &*tables.starts)?;
    writeln!(out, "        rows: &ROWS,")?;
    field(out, "choices", tables.choices.iter().map(|choice| format!("{choice:?}")))?;
    writeln!(
        out,
        "        wide_class: None, fused_entries: &[], fused_starts: &[], fused_stops: &[],"
    )?;
    if tables.extras == Extras::NONE {
        writeln!(out, "    }}.into_tables_with(HintsV2 {{")?;
    } else {
        let method =
            if tables.extras.contains_invalid { "containing_invalid" } else { "with_extras" };
        writeln!(out, "    }}.into_tables_{method}(ExtrasV2 {{")?;
        write_extras(out, tables)?;
        writeln!(out, "    }}, HintsV2 {{")?;
    }
    write_hints(out, &tables.hints, with_plans)?;
    writeln!(out, "    }});")?;
    let trie: Vec<u32> = tables.trie.iter().copied().map(u32::from).collect();
    write_packed(out, "TRIE", "u16", &trie, TRIE_NODE_LEN)?;
    write_packed(out, "ROWS", "u32", &tables.rows, tables.class_count + 1)
}

/// Writes a `static` table, packed if that is shorter.
pub(super) fn write_packed(
    out: &mut String,
    name: &str,
    cell_type: &str,
    table: &[u32],
    width: usize,
) -> fmt::Result {
    write!(out, "\n    static {name}: [{cell_type}; {}] = ", table.len())?;
    if let Some(packed) = pack(table, width).filter(|packed| packed.len() < table.len()) {
        write!(out, "unpack_{cell_type}({width}, &")?;
        list(out, 4, packed)?;
        out.write_str(");\n")
    } else {
        list(out, 4, table)?;
        out.write_str(";\n")
    }
}

fn write_extras(out: &mut String, tables: &Tables) -> fmt::Result {
    let Extras { keeps_mark, on_rules, scripts, steps, contains_invalid: _ } = &tables.extras;
    writeln!(out, "        keeps_mark: {keeps_mark},")?;
    field(out, "on_rules", on_rules.iter().map(|rules| format!("{rules:?}")))?;
    field(out, "scripts", scripts.iter().map(|script| format!("{script:?}")))?;
    field(out, "steps", steps.iter().map(|step| format!("Then::{step:?}")))?;
    field(out, "other_stops", &*tables.other_stops)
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
