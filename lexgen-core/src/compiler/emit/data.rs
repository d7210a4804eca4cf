//! Writes [`Tables`] as a Rust `static`.

use std::fmt::{self, Display, Write};

use super::actions::ActionNames;
use super::names::{constants, string_literal};
use super::pack::pack;
use crate::automaton::capture::Capture;
use crate::automaton::case::Case;
use crate::automaton::closer::Closer;
use crate::automaton::description::Automaton;
use crate::automaton::echoes::{Echo, Memo};
use crate::automaton::extras::Extras;
use crate::automaton::groups::Groups;
use crate::automaton::ids::{Action, ActionId, ModeId, Row};
use crate::automaton::plan::effect::{Effect, Step};
use crate::automaton::plan::{Keyword, Meaning, PlanId, WindowPlan};
use crate::runtime::Tables;

/// Writes `items` between brackets, as many on a line as fit.
pub(super) fn list<T: Display + PartialEq>(
    out: &mut String,
    indent: usize,
    items: impl IntoIterator<Item = T>,
) -> fmt::Result {
    const WIDTH: usize = 100;
    out.push('[');
    let mut line_start = None;
    let mut last = None;
    let mut last_text = String::new();
    for item in items {
        if line_start.is_none_or(|start| out.len() - start > WIDTH - 12) {
            line_start = Some(out.len());
            write!(out, "\n{:1$}", "", indent + 3)?;
        }
        // Tables are mostly runs of one number, which is quicker to copy than to format.
        if last.as_ref() != Some(&item) {
            last_text.clear();
            write!(last_text, " {item},")?;
            last = Some(item);
        }
        out.push_str(&last_text);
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
            let outcome = format!("Outcome::Token(Kind::{variant} as u16)");
            writeln!(out, "        Action {{ outcome: {outcome}, then: Then::Stay }},")?;
        } else {
            let comment = names.comment(ActionId(index as u16));
            let fields = format!("outcome: Outcome::{outcome:?}, then: Then::{then:?}");
            writeln!(out, "        Action {{ {fields} }}, {comment}")?;
        }
    }
    writeln!(out, "    ];\n")
}

pub(super) fn write_tables(
    out: &mut String,
    automaton: &Automaton,
    tables: &Tables,
) -> fmt::Result {
    writeln!(out, "    pub(super) static TABLES: Tables = Layout {{")?;
    writeln!(out, "        utf8: {},", tables.utf8)?;
    writeln!(out, "        backtrack_limit: {},", tables.backtrack_limit)?;
    writeln!(out, "        fingerprint: {:#018X},", tables.fingerprint.0)?;
    write_texts(out, "kinds", &automaton.kinds)?;
    write_texts(out, "modes", &automaton.modes)?;
    write_texts(out, "messages", &automaton.messages)?;
    writeln!(out, "        actions: &ACTIONS,")?;
    out.write_str("        byte_classes: ")?;
    list(out, 8, tables.byte_classes)?;
    out.write_str(",\n")?;
    field(out, "trie", &*tables.trie.0.low)?;
    field(out, "trie_high", &*tables.trie.0.high)?;
    field(out, "contexts", &*tables.contexts)?;
    field(out, "starts", &*tables.starts)?;
    writeln!(out, "        rows: &ROWS,\n        rows_high: &ROWS_HIGH,")?;
    field(out, "choices", tables.choices.iter().map(|choice| format!("{choice:?}")))?;
    write_extras(out, tables)?;
    // A run's `Debug` form is a Rust expression.
    field(out, "runs", tables.runs.runs.iter().map(|run| format!("{run:?}")))?;
    field(out, "run_numbers", &*tables.runs.numbers)?;
    field(out, "held_runs", tables.runs.held.iter().map(|run| format!("{run:?}")))?;
    writeln!(out, "        plans: PLANS,")?;
    field(out, "plan_by_mode", tables.plans.by_mode.iter())?;
    write_everyday_names(out, automaton, tables)?;
    writeln!(out, "    }}.into_tables();")?;
    write_duties(out, &tables.extras)?;
    write_plans(out, tables, &constants(&automaton.modes))?;
    let width = Row::steps(tables.class_count) as usize * Row::STEP;
    write_packed(out, "ROWS", &tables.rows.low, width)?;
    write_packed(out, "ROWS_HIGH", &tables.rows.high, width)
}

/// Writes a `static` table, packed if that is shorter.
pub(super) fn write_packed(
    out: &mut String,
    name: &str,
    table: &[u16],
    width: usize,
) -> fmt::Result {
    // `pack` only estimates rustc's steps, whose count differs between its versions.
    writeln!(out, "\n    #[allow(long_running_const_eval)]")?;
    write!(out, "    static {name}: [u16; {}] = ", table.len())?;
    if let Some(packed) = pack(table, width).filter(|packed| packed.len() < table.len()) {
        write!(out, "unpack({width}, &")?;
        list(out, 4, packed)?;
        out.write_str(");\n")
    } else {
        list(out, 4, table)?;
        out.write_str(";\n")
    }
}

fn write_texts(out: &mut String, name: &str, texts: &[String]) -> fmt::Result {
    write!(out, "        {name}: Joined(::core::concat!")?;
    list(out, 8, texts.iter().map(|text| string_literal(text)))?;
    out.write_str(", &")?;
    let ends = texts.iter().scan(0, |end, text| {
        *end += text.len();
        Some(*end)
    });
    list(out, 8, ends)?;
    out.write_str("),\n")
}

fn write_extras(out: &mut String, tables: &Tables) -> fmt::Result {
    // Every field is named, so that a new one cannot be left out of modules unnoticed.
    let Extras {
        keeps_mark,
        on_rules,
        scripts,
        steps,
        errors_span_prefix,
        echoes,
        closers: _,
        memos: _,
    } = &tables.extras;
    writeln!(out, "        keeps_mark: {keeps_mark},")?;
    writeln!(out, "        errors_span_prefix: {errors_span_prefix},")?;
    writeln!(out, "        closers: &CLOSERS,\n        memos: &MEMOS,\n        echoes: &ECHOES,")?;
    field(out, "echoes_by_mode", echoes.by_mode.iter().map(|id| format!("{id:?}")))?;
    field(out, "echo_ends", &*echoes.ends)?;
    writeln!(out, "        gate: {:?},", echoes.gate)?;
    field(out, "outranked", echoes.outranked.iter().map(|id| format!("{id:?}")))?;
    field(out, "echo_starts", &*tables.echo_starts)?;
    field(out, "on_rules", on_rules.iter().map(|rules| format!("{rules:?}")))?;
    field(out, "scripts", scripts.iter().map(|script| format!("{script:?}")))?;
    field(out, "steps", steps.iter().map(|step| format!("Then::{step:?}")))?;
    field(out, "other_stops", &*tables.other_stops)
}

fn write_everyday_names(out: &mut String, automaton: &Automaton, tables: &Tables) -> fmt::Result {
    write_texts(out, "everyday_names", &automaton.everyday.texts)?;
    field(out, "name_by_action", &*tables.everyday.by_action)?;
    field(out, "name_by_mode", &*tables.everyday.by_mode)?;
    field(out, "name_by_state", &*tables.everyday.by_state)
}

/// Writes the closers, the memos and the echoes.
fn write_duties(out: &mut String, extras: &Extras) -> fmt::Result {
    let closer = |Closer { text, holes, capture, case }: &Closer| {
        let (text, capture, case) =
            (text.escape_ascii(), capture_value(capture)?, case_value(case));
        Ok(format!("Some(Closer::new(b\"{text}\", &{holes:?}, {capture}, {case}))"))
    };
    let memo = |Memo { name, capture }: &Memo| {
        Ok(format!("Some(Memo {{ name: {name:?}, capture: {} }})", capture_value(capture)?))
    };
    let echo = |Echo { name, case, is_shortest, action }: &Echo| {
        let case = case_value(case);
        Ok(format!(
            "Echo {{ name: {name:?}, case: {case}, is_shortest: {is_shortest}, action: {action:?} }}"
        ))
    };
    let none = || Ok("None".into());
    let closers = extras.closers.iter().map(|it| it.as_ref().map_or_else(none, closer));
    write_static(out, "CLOSERS", "Option<Closer>", closers)?;
    let memos = extras.memos.iter().map(|it| it.as_ref().map_or_else(none, memo));
    write_static(out, "MEMOS", "Option<Memo>", memos)?;
    write_static(out, "ECHOES", "Echo", extras.echoes.all.iter().map(echo))
}

fn write_static(
    out: &mut String,
    name: &str,
    item_type: &str,
    items: impl ExactSizeIterator<Item = Result<String, fmt::Error>>,
) -> fmt::Result {
    writeln!(out, "\n    static {name}: [{item_type}; {}] = [", items.len())?;
    for item in items {
        writeln!(out, "        {},", item?)?;
    }
    writeln!(out, "    ];")
}

fn case_value(Case { is_ignored, folds }: &Case) -> String {
    let fold = |(from, to): &(char, char)| {
        format!("('{}', '{}'), ", from.escape_default(), to.escape_default())
    };
    let folds: String = folds.iter().map(fold).collect();
    if *is_ignored { format!("Case::ignored(&[{folds}])") } else { "Case::EXACT".into() }
}

fn capture_value(capture: &Capture) -> Result<String, fmt::Error> {
    let groups = match capture {
        Capture::Margins(before, after) => {
            return Ok(format!("Capture::Margins({before}, {after})"));
        }
        Capture::Divided(divided) => &divided.groups,
    };
    let mut next = String::new();
    list(&mut next, 8, &*groups.next)?;
    Ok(format!("Capture::divided::<{}>({})", groups.accepts.len(), groups_layout(groups, &next)?))
}

/// `next` is an expression for that table.
pub(super) fn groups_layout(groups: &Groups, next: &str) -> Result<String, fmt::Error> {
    let mut text = format!("GroupsLayout {{\n        utf8: {},\n", groups.utf8);
    let out = &mut text;
    field(out, "run_starts", &*groups.run_starts)?;
    field(out, "run_classes", &*groups.run_classes)?;
    field(out, "contexts", &*groups.contexts)?;
    writeln!(out, "        context_count: {},", groups.context_count)?;
    field(out, "starts", &*groups.starts)?;
    writeln!(out, "        next: &{next},")?;
    field(out, "accepts", &*groups.accepts)?;
    field(out, "parts", groups.parts.iter().map(|part| format!("Part::{part:?}")))?;
    Ok(text + "    }.into_groups()")
}

/// They are constants, so that rustc can fold their fields into the code that reads them.
fn write_plans(out: &mut String, tables: &Tables, modes: &[String]) -> fmt::Result {
    let plans = &tables.plans;
    let mode = |mode: ModeId| format!("modes::{}", modes[mode.index()]);
    let effect = |&Effect { fate, kind, step: Step { found_in, change, to } }: &Effect| {
        let step = format!("Step::new({}, Change::{change:?}, {})", mode(found_in), mode(to));
        format!("Effect::new(Fate::{fate:?}, {kind}, {step})")
    };
    out.write_str("\n    const PLANS: &[WindowPlan] = &[")?;
    for (index, WindowPlan { run_bytes, firsts, followers, dictionary, effects, .. }) in
        plans.plans.iter().enumerate()
    {
        writeln!(out, "PlanLayout {{")?;
        writeln!(out, "        word: {:?},", run_bytes.word)?;
        writeln!(out, "        has_wide_words: {},", run_bytes.has_wide_words)?;
        writeln!(out, "        blank: {:?},", run_bytes.blank)?;
        writeln!(out, "        drops_blanks: {},", run_bytes.drops_blanks)?;
        writeln!(out, "        blank_spoilers: {:?},", run_bytes.blank_spoilers)?;
        out.write_str("        firsts: ")?;
        list(out, 8, firsts.map(Meaning::pack))?;
        out.write_str(",\n        followers: ")?;
        list(out, 8, followers)?;
        writeln!(out, ",\n        keywords: &KEYWORDS_{index},")?;
        field(out, "displacements", &*dictionary.displacements)?;
        writeln!(out, "        multiplier: {},", dictionary.multiplier)?;
        writeln!(out, "        ignores_case: {},", dictionary.ignores_case())?;
        field(out, "family", plans.family(PlanId(index as u8)).into_iter().map(mode))?;
        writeln!(out, "        kind_count: {},", tables.kind_count)?;
        field(out, "effects", effects.table.iter().map(effect))?;
        writeln!(out, "        blank_column: {},", effects.blank.0)?;
        out.write_str("    }.into_plan(), ")?;
    }
    out.write_str("];\n")?;
    for (index, plan) in plans.plans.iter().enumerate() {
        let slots = &plan.dictionary.slots;
        write!(out, "\n    static KEYWORDS_{index}: [Keyword; {}] = keyword_slots(&", slots.len())?;
        let taken = slots.iter().enumerate().filter(|&(_, &keyword)| keyword != Keyword::VACANT);
        list(out, 4, taken.map(|(slot, keyword)| keyword_tuple(slot, keyword)))?;
        out.write_str(");\n")?;
    }
    Ok(())
}

fn keyword_tuple(slot: usize, &Keyword { key, meaning }: &Keyword) -> String {
    let len = key.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    format!("({slot}, b\"{}\", {})", key[..len].escape_ascii(), meaning.pack())
}
