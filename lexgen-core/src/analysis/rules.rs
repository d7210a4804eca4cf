//! Rules that match nothing, never win, or match the empty string.

use indexmap::IndexSet;

use super::examples::{Reached, dead_end, satisfy};
use crate::dfa::Dfa;
use crate::limits::Limit;
use crate::runtime::tables::automaton::StateId;
use crate::runtime::tables::ids::ClassId;
use crate::spec::{RuleId, Spec};
use crate::syntax::Side;
use crate::term::Term;
use crate::{Code, Diagnostic};

const MOST_RIVALS_NAMED: usize = 6;

#[derive(Clone, Default)]
struct Standing {
    /// The nearest state where the rule matches, and the rest of an input on which it does.
    first_match: Option<(StateId, Vec<ClassId>)>,
    wins: bool,
    /// Earlier rules that match the same text.
    rivals: IndexSet<RuleId>,
}

pub(super) fn check(spec: &Spec, dfa: &mut Dfa, diagnostics: &mut Vec<Diagnostic>) {
    let reached = Reached::new(spec, dfa);
    // The automaton is whole by now, so running out of budget here costs only these warnings.
    let Ok(standings) = standings(spec, dfa, &reached) else { return };
    for (id, standing) in
        spec.rule_ids().zip(standings).filter(|&(id, _)| spec.rule(id).pattern.is_some())
    {
        let (rule, term) = (spec.rule(id), dfa.rules[id.index()]);
        let nullable = Side::ALL.iter().any(|&before| {
            let condition = dfa.terms.end_condition(term);
            dfa.terms
                .shortest_match(&mut dfa.classes, condition, before)
                .is_ok_and(|rest| rest.is_some())
        });
        let Some((state, rest)) = standing.first_match else {
            let help = match nullable {
                true => "a token is at least one character long; make the pattern take some text",
                false => {
                    "no text meets all parts of the pattern; check its `{&}`, `{-}`, classes and assertions"
                }
            };
            let message = format!("rule `{}` matches no non-empty text", rule.label);
            diagnostics
                .push(Diagnostic::new(Code::EmptyRule, message, rule.span.clone()).with_help(help));
            continue;
        };
        if nullable && !spec.allows(Code::NullableRule, id) {
            let message = format!("rule `{}` also matches the empty string", rule.label);
            let help =
                "an empty match never makes a token; write `+` for `*` if that is what you meant";
            let warning =
                Diagnostic::new(Code::NullableRule, message, rule.span.clone()).with_help(help);
            diagnostics.push(Diagnostic { witness: Some(String::new()), ..warning });
        }
        if standing.wins || spec.allows(Code::ShadowedRule, id) {
            continue;
        }
        let Some(example) = reached.example(state, rest) else { continue };
        let rivals: IndexSet<RuleId> =
            example.winner(dfa).into_iter().chain(standing.rivals).collect();
        let names: Vec<String> =
            rivals.iter().map(|&rival| format!("`{}`", spec.rule(rival).label)).collect();
        let cover = match &names[..] {
            [others @ .., last] if !others.is_empty() => {
                format!("; {} and {last} cover it between them", others.join(", "))
            }
            _ => String::new(),
        };
        let winner = names.first().map_or("another rule", String::as_str);
        let message = format!(
            "rule `{}` never wins: {} goes to {winner}{cover}",
            rule.label,
            example.describe(spec, dfa)
        );
        let mut warning = Diagnostic::new(Code::ShadowedRule, message, rule.span.clone())
            .with_help("the longest match wins, and then the earlier rule; move this rule up, or remove it");
        for &rival in rivals.iter().take(MOST_RIVALS_NAMED) {
            warning.add_label(spec.rule(rival).span.clone(), "this wins instead");
        }
        diagnostics.push(Diagnostic { witness: Some(example.witness(dfa)), ..warning });
    }
}

fn standings(spec: &Spec, dfa: &mut Dfa, reached: &Reached) -> Result<Vec<Standing>, Limit> {
    let mut standings = vec![Standing::default(); spec.rules.len()];
    for &state in &reached.states {
        let endings = dfa.endings[state.index()].clone();
        // What the rest of the input must match for no earlier rule to end here, and who those are.
        let (mut unclaimed, mut claimants) = (Term::ANYTHING, 0);
        for ending in &endings {
            let standing = &mut standings[ending.rule.index()];
            if standing.first_match.is_none() {
                standing.first_match =
                    satisfy(dfa, state, ending.condition)?.map(|rest| (state, rest));
            }
            if !standing.wins {
                let condition = dfa.terms.and(vec![unclaimed, ending.condition]);
                let wins_at_end = dfa
                    .terms
                    .nullable(condition)
                    .contains(dfa.states[state.index()].before, Side::Edge);
                standing.wins = wins_at_end
                    || (condition != Term::NOTHING && dead_end(dfa, state, condition)?.is_some());
                let room = (4 * MOST_RIVALS_NAMED).saturating_sub(standing.rivals.len());
                standing.rivals.extend(endings[..claimants].iter().take(room).map(|it| it.rule));
            }
            claimants += usize::from(unclaimed != Term::NOTHING);
            let fails = dfa.terms.not(ending.condition);
            unclaimed = dfa.terms.and(vec![unclaimed, fails]);
        }
    }
    dfa.terms.check().map(|()| standings)
}
