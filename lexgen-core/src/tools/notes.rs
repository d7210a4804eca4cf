//! Facts about a spec that are no mistakes, given on request.

use rustc_hash::FxHashSet;

use crate::automaton::description::StateId;
use crate::compiler::analysis::backup::futile_loops;
use crate::compiler::analysis::examples::{self, Example, Reached, dead_end, satisfy};
use crate::compiler::analysis::trails::needs_alloc;
use crate::compiler::dfa::{Dfa, Ending, Minimal};
use crate::compiler::limits::Limit;
use crate::compiler::spec::{On, Spec};
use crate::compiler::term::Term;
use crate::{Code, Diagnostic, Limits};

/// A question for [`Compiled::inquire`](crate::Compiled::inquire).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inquiry {
    /// Every two rules that match the same text, with a shortest such text and who wins it.
    Overlaps,
    /// For each mode, the shortest input that no rule matches.
    Unmatched,
    /// The rules that can make the lexer read any distance, fail, and back up.
    Backup,
    /// Whether a generated module needs the `alloc` feature to be sure of linear time.
    Alloc,
}

pub(crate) fn notes(
    spec: &Spec,
    dfa: &mut Dfa,
    minimal: &Minimal,
    inquiry: Inquiry,
    crowded_state: impl FnOnce() -> Option<StateId>,
    limits: &Limits,
) -> Vec<Diagnostic> {
    let mut notes = Vec::new();
    dfa.terms.restart_budget();
    let outcome = match inquiry {
        Inquiry::Overlaps => overlaps(spec, dfa, &mut notes),
        Inquiry::Unmatched => unmatched(spec, dfa, &mut notes),
        Inquiry::Backup => {
            backups(spec, dfa, minimal, &mut notes);
            Ok(())
        }
        Inquiry::Alloc => {
            notes.extend(crowded_state().and_then(|state| needs_alloc(spec, dfa, minimal, state)));
            Ok(())
        }
    };
    if let Err(limit) = outcome {
        let incomplete = Diagnostic::new(
            Code::LimitExceeded,
            "the analysis stopped before it was complete",
            spec.modes[0].span.clone(),
        );
        notes.push(incomplete.with_help(limit.advice(limits)));
    }
    notes
}

fn overlaps(spec: &Spec, dfa: &mut Dfa, notes: &mut Vec<Diagnostic>) -> Result<(), Limit> {
    let (reached, mut seen) = (Reached::new(spec, dfa), FxHashSet::default());
    for &state in &reached.states {
        let mut endings = dfa.endings[state.index()].clone();
        endings.retain(|it| !dfa.is_echo(it.rule));
        for (earlier, later) in (0..endings.len())
            .flat_map(|index| endings[..index].iter().zip(std::iter::repeat(endings[index])))
        {
            dfa.terms.charge(1, 0);
            dfa.terms.check()?;
            if seen.contains(&(earlier.rule, later.rule)) {
                continue;
            }
            let conditions = [*earlier, later].map(|it| match_condition(spec, dfa, state, it));
            let both = dfa.terms.and(conditions.into());
            let Some(example) =
                satisfy(dfa, state, both)?.and_then(|rest| reached.example(state, rest))
            else {
                continue;
            };
            seen.insert((earlier.rule, later.rule));
            let (first, second) = (spec.rule(earlier.rule), spec.rule(later.rule));
            let winner = &spec.rule(example.winner(dfa).unwrap_or(earlier.rule)).label;
            let text = example.describe(spec, dfa);
            let message = format!(
                "`{}` and `{}` both match {text}; `{winner}` wins",
                first.label, second.label
            );
            dfa.terms.charge(example.token.len(), 512 + 2 * message.len());
            let note = Diagnostic::new(Code::Overlap, message, second.span.clone())
                .with_label(first.span.clone(), "this comes first");
            notes.push(Diagnostic { witness: Some(example.witness(dfa)), ..note });
        }
    }
    Ok(())
}

/// What must follow for the rule to match up to `state`. A lazy rule has only its last match.
fn match_condition(spec: &Spec, dfa: &mut Dfa, state: StateId, ending: Ending) -> Term {
    if !spec.rule(ending.rule).is_lazy() {
        return ending.condition;
    }
    let live = dfa.states[state.index()].live.iter().find(|live| live.rule == ending.rule);
    let Some(live) = live else {
        return ending.condition;
    };
    let some_text = dfa.terms.not(Term::EPSILON);
    let longer = dfa.terms.and(vec![live.term, some_text]);
    let goes_on = dfa.terms.concat(longer, Term::ANYTHING);
    let stops = dfa.terms.not(goes_on);
    dfa.terms.and(vec![ending.condition, stops])
}

fn unmatched(spec: &Spec, dfa: &mut Dfa, notes: &mut Vec<Diagnostic>) -> Result<(), Limit> {
    for entries in examples::entries(spec, dfa).chunks(dfa.contexts.len()) {
        let mode = &spec.modes[entries[0] / dfa.contexts.len()];
        let mut found = Vec::new();
        for &entry in entries.iter().filter(|_| spec.on_rule(mode, On::Other).is_none()) {
            found.extend(dead_end(dfa, dfa.starts[entry], Term::ANYTHING)?.map(|token| Example {
                entry,
                token,
                rest: Vec::new(),
            }));
        }
        let example = found.into_iter().min_by_key(|example| example.token.len());
        let message = match &example {
            Some(example) if spec.on_rule(mode, On::NoMatch).is_some() => {
                format!(
                    "no pattern matches {}, which is left to `on: NoMatch`",
                    example.describe(spec, dfa)
                )
            }
            Some(example) => format!("no rule matches {}", example.describe(spec, dfa)),
            None => format!(
                "some rule of mode `{}` matches at the start of every valid input",
                mode.name
            ),
        };
        let note = Diagnostic::new(Code::UnmatchedInput, message, mode.span.clone());
        notes.push(Diagnostic { witness: example.map(|it| it.witness(dfa)), ..note });
    }
    Ok(())
}

fn backups(spec: &Spec, dfa: &Dfa, minimal: &Minimal, notes: &mut Vec<Diagnostic>) {
    let (reached, mut seen) = (Reached::new(spec, dfa), FxHashSet::default());
    for state in futile_loops(&minimal.automaton)
        .into_iter()
        .filter_map(|state| minimal.origins[state.index()])
    {
        let live = dfa.states[state.index()].live.iter().find(|live| !dfa.is_echo(live.rule));
        let Some(live) = live.filter(|live| seen.insert(live.rule)) else { continue };
        let Some(example) = reached.example(state, Vec::new()) else { continue };
        let rule = spec.rule(live.rule);
        let message = format!(
            "from {}, rule `{}` can read any distance and still fail",
            example.describe(spec, dfa),
            rule.label
        );
        let help = "lexing stays linear, but such input is slow; an `error` rule for the unfinished form avoids backing up";
        let note =
            Diagnostic::new(Code::UnboundedBackup, message, rule.span.clone()).with_help(help);
        notes.push(Diagnostic { witness: Some(example.witness(dfa)), ..note });
    }
}
