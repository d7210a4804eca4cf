//! Orders rules so that the earlier wins wherever logos's priority would.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use lexgen_core::{Code, Comparison, Compiled, Inquiry, Limits};

use super::priority::{Ranked, Scheme};
use crate::args::LogosVersion;
use crate::import::draft::{Draft, Entry, MAIN, Mode, RuleId};
use crate::import::settle::compile;
use crate::import::written::{Part, Written};
use crate::note::Note;

/// Stands for the `cfg`s that some rules are under.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct GateId(pub usize);

/// Two rules that match the same text.
struct Overlap {
    winner: RuleId,
    loser: RuleId,
    text: String,
}

/// `ranks` and `gates` have an item for each of the draft's rules. Returns the order.
pub fn arrange(
    draft: &mut Draft,
    ranks: &[Ranked],
    gates: &[Option<GateId>],
    version: Option<LogosVersion>,
    limits: &Limits,
) -> Result<Vec<RuleId>, Note> {
    // logos refuses a tie between rules that overlap, so with no version known, a tie under one
    // scheme means that the file is for another.
    let priority = |id: RuleId, scheme: Scheme| {
        let Ranked { up_to_13, up_to_15, latest } = ranks[id.0];
        (ranks[id.0].under(scheme), version.is_none().then_some([latest, up_to_15, up_to_13]))
    };
    let by_priority = |scheme: Scheme| {
        let mut order: Vec<RuleId> = (0..ranks.len()).map(RuleId).collect();
        order.sort_by_key(|&id| Reverse(priority(id, scheme)));
        order
    };
    let scheme = version.map_or(Scheme::Latest, Scheme::of);
    let (written, compiled) = compile_in(draft, &by_priority(scheme), limits)?;
    for (older, last, first) in [(Scheme::UpTo15, "0.15", "0.16"), (Scheme::UpTo13, "0.13", "0.14")]
    {
        if version.is_some() || by_priority(older) == by_priority(scheme) {
            continue;
        }
        if let Comparison::Different(text) =
            compiled.compare(&compile_in(draft, &by_priority(older), limits)?.1)
        {
            let text = String::from_utf8_lossy(&text);
            let message = format!(
                "logos {last} and before lex `{text}` otherwise; this is for {first} and later"
            );
            let help = "`--logos-version` says which is meant";
            draft.warnings.push(Note::new(draft.origin.clone(), message).with_help(help));
            break;
        }
    }
    if scheme != Scheme::Latest {
        warn_of_backing_up(draft, &compiled);
    }
    let overlaps = overlaps(&written, &compiled);
    // logos refuses a tie, so rules under different gates that have one are never built together.
    let is_tie = |Overlap { winner, loser, .. }: &&Overlap| {
        priority(*winner, scheme) == priority(*loser, scheme) && gates[winner.0] == gates[loser.0]
    };
    for overlap in overlaps.iter().flatten().filter(is_tie) {
        warn_of_tie(draft, &compiled, overlap);
    }
    let order = overlaps.map_or_else(|| by_priority(scheme), |it| nearest_to_source(gates, &it));
    set_order(draft, &order);
    Ok(order)
}

/// For a build that has only these rules.
pub fn check_part(
    draft: &mut Draft,
    order: &[RuleId],
    version: LogosVersion,
    limits: &Limits,
) -> Result<(), Note> {
    if Scheme::of(version) != Scheme::Latest {
        let (_, compiled) = compile_in(draft, order, limits)?;
        warn_of_backing_up(draft, &compiled);
    }
    Ok(())
}

/// Programs have come to rely on the errors and longer tokens that older versions give.
fn warn_of_backing_up(draft: &mut Draft, compiled: &Compiled) {
    let Some(detour) = compiled.detour() else { return };
    let (text, matched) = (&detour.text, &detour.matched);
    let message = format!(
        "on `{text}`, the spec backs up to the match `{matched}`, and logos before 0.16 may not"
    );
    let help =
        "logos then gives an error or a longer token; to keep that, add a rule for such text";
    draft.warnings.push(Note::new(draft.origin.clone(), message).with_help(help));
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

/// The order of the source, but that a rule waits for all that win over it, and that those of one
/// gate stay together where they can.
fn nearest_to_source(gates: &[Option<GateId>], overlaps: &[Overlap]) -> Vec<RuleId> {
    let count = gates.len();
    let mut waits_for = vec![0; count];
    let mut losers = vec![Vec::new(); count];
    for overlap in overlaps {
        waits_for[overlap.loser.0] += 1;
        losers[overlap.winner.0].push(overlap.loser);
    }
    let mut ready: BTreeSet<RuleId> =
        (0..count).filter(|&it| waits_for[it] == 0).map(RuleId).collect();
    let mut order: Vec<RuleId> = Vec::new();
    let next = |ready: &BTreeSet<RuleId>, last: Option<&RuleId>| {
        let alike = last.and_then(|last| ready.iter().find(|id| gates[id.0] == gates[last.0]));
        alike.or_else(|| ready.iter().find(|id| gates[id.0].is_some())).or(ready.first()).copied()
    };
    while let Some(id) = next(&ready, order.last()) {
        ready.remove(&id);
        order.push(id);
        for &loser in &losers[id.0] {
            waits_for[loser.0] -= 1;
            ready.extend((waits_for[loser.0] == 0).then_some(loser));
        }
    }
    order
}
