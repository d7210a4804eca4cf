//! Writes [`Tables`] as a Rust `static`.

use std::fmt::{self, Display, Write};
use std::ops::Range;

use super::names::string_literal;
use crate::runtime::Tables;
use crate::runtime::tables::automaton::Automaton;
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
    with_block_engine: bool,
) -> fmt::Result {
    writeln!(out, "    pub(super) static TABLES: Tables = LayoutV1 {{")?;
    writeln!(out, "        utf8: {},\n        patience: {},", tables.utf8, tables.backtrack_limit)?;
    writeln!(out, "        wide_class: {:?},", tables.wide_class)?;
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
    let (fused, most) = (&tables.fused, if with_block_engine { usize::MAX } else { 0 });
    field(out, "fused_entries", fused.entries.iter().take(most))?;
    field(out, "fused_starts", fused.starts.iter().take(most))?;
    field(out, "fused_stops", fused.stops.iter().take(most).map(|stop| format!("{stop:?}")))?;
    writeln!(out, "    }}.into_tables();")
}
