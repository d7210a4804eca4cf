//! Orders rules so that the earlier wins wherever logos's priority would.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use lexgen_core::{Code, Comparison, Compiled, Inquiry, Limits};

use super::priority::Ranked;
use crate::args::LogosVersion;
use crate::import::Note;
use crate::import::draft::{Draft, Entry, MAIN, Mode, RuleId};
use crate::import::written::{Part, Written};
use crate::import::settle::compile;

/// Two rules that match the same text.
struct Overlap {
    winner: RuleId,
    loser: RuleId,
    text: String,
}

/// `ranks` has an item for each of the draft's rules.
pub fn arrange(
    draft: &mut Draft,
    ranks: &[Ranked],
    version: Option<LogosVersion>,
    limits: &Limits,
) -> Result<(), Note> {
    // logos refuses a tie between rules that overlap, so with no version known, a tie under one
    // scheme means that the file is for the other.
    let priority = |id: RuleId, is_early: bool| match (ranks[id.0], version) {
        (Ranked { early, .. }, Some(_)) if is_early => (early, 0),
        (Ranked { late, .. }, Some(_)) => (late, 0),
        (Ranked { early, late }, None) if is_early => (early, late),
        (Ranked { early, late }, None) => (late, early),
    };
    let by_priority = |is_early: bool| {
        let mut order: Vec<RuleId> = (0..ranks.len()).map(RuleId).collect();
        order.sort_by_key(|&id| Reverse(priority(id, is_early)));
        order
    };
    let is_early = version.is_some_and(|version| version < LogosVersion::V14);
    let (written, compiled) = compile_in(draft, &by_priority(is_early), limits)?;
    if version.is_none()
        && let Comparison::Different(text) =
            compiled.compare(&compile_in(draft, &by_priority(true), limits)?.1)
    {
        let message = format!(
            "logos 0.13 and before lex `{}` otherwise; this is for 0.14 and later",
            String::from_utf8_lossy(&text)
        );
        draft.warnings.push(
            Note::new(draft.origin.clone(), message)
                .with_help("`--logos-version` says which is meant"),
        );
    }
    let Some(overlaps) = overlaps(&written, &compiled) else {
        set_order(draft, &by_priority(is_early));
        return Ok(());
    };
    for overlap in
        overlaps.iter().filter(|it| priority(it.winner, is_early) == priority(it.loser, is_early))
    {
        warn_of_tie(draft, &compiled, overlap);
    }
    set_order(draft, &nearest_to_source(ranks.len(), &overlaps));
    Ok(())
}

fn set_order(draft: &mut Draft, order: &[RuleId]) {
    let entries = order.iter().copied().map(Entry::Rule).collect();
    draft.modes = vec![Mode { name: MAIN.into(), entries }];
}

fn compile_in(
    draft: &mut Draft,
    order: &[RuleId],
    limits: &Limits,
) -> Result<(Written, Compiled), Note> {
    set_order(draft, order);
    compile(draft, limits)
}

/// `None` if there are too many to list.
fn overlaps(written: &Written, compiled: &Compiled) -> Option<Vec<Overlap>> {
    let notes = compiled.inquire(Inquiry::Overlaps);
    let overlap = |note: &lexgen_core::Diagnostic| {
        let rule = |label: usize| match written.part_at(note.labels.get(label)?.span.start)? {
            Part::Rule(id) if note.code == Code::Overlap => Some(id),
            _ => None,
        };
        Some(Overlap { loser: rule(0)?, winner: rule(1)?, text: note.witness.clone()? })
    };
    notes.iter().map(overlap).collect()
}

fn warn_of_tie(draft: &mut Draft, compiled: &Compiled, overlap: &Overlap) {
    let [winner, loser] = [overlap.winner, overlap.loser].map(|id| &draft.rules[id.0]);
    let tables = compiled.tables();
    let first = tables.lex(&overlap.text).next().and_then(Result::ok);
    let is_settled_by_third =
        first.map(|token| tables.kind_name(token.kind)) != winner.name.as_deref();
    if winner.name != loser.name && !is_settled_by_third {
        let message = format!(
            "this and an earlier rule of the same priority match `{}`; the earlier wins",
            overlap.text
        );
        draft.warnings.push(Note::new(loser.origin.clone(), message));
    }
}

/// The order of the source, but that a rule waits for all that win over it.
fn nearest_to_source(count: usize, overlaps: &[Overlap]) -> Vec<RuleId> {
    let mut waits_for = vec![0; count];
    let mut losers = vec![Vec::new(); count];
    for overlap in overlaps {
        waits_for[overlap.loser.0] += 1;
        losers[overlap.winner.0].push(overlap.loser);
    }
    let mut ready: BTreeSet<RuleId> =
        (0..count).filter(|&it| waits_for[it] == 0).map(RuleId).collect();
    let mut order = Vec::new();
    while let Some(id) = ready.pop_first() {
        order.push(id);
        for &loser in &losers[id.0] {
            waits_for[loser.0] -= 1;
            ready.extend((waits_for[loser.0] == 0).then_some(loser));
        }
    }
    order
}
