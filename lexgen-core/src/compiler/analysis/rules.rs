//! Rules that match nothing, never win, or match the empty string.

use indexmap::IndexSet;

use super::examples::{Example, Reached, dead_end, satisfy};
use crate::automaton::description::StateId;
use crate::automaton::ids::ClassId;
use crate::compiler::dfa::Dfa;
use crate::compiler::limits::Limit;
use crate::compiler::spec::{Rule, RuleId, Spec};
use crate::compiler::syntax::{FileId, Side};
use crate::compiler::term::{Direction, Term};
use crate::{Code, Diagnostic};

const MOST_RIVALS_NAMED: usize = 6;

#[derive(Clone, Default)]
struct Standing {
    /// The nearest state where the rule matches, and the rest of an input on which it does.
    first_match: Option<(StateId, Vec<ClassId>)>,
    wins: bool,
    would_win_if_first: bool,
    /// Earlier rules that match the same text.
    rivals: IndexSet<RuleId>,
}

pub(super) fn check(spec: &Spec, dfa: &mut Dfa, diagnostics: &mut Vec<Diagnostic>) {
    let reached = Reached::new(spec, dfa);
    // The automaton is whole by now, so running out of budget here costs only these warnings.
    let Ok(standings) = standings(spec, dfa, &reached) else { return };
    for (id, standing) in spec.rule_ids().zip(standings) {
        let rule = spec.rule(id);
        let Some(pattern) = &rule.pattern else { continue };
        let term = match rule.trailing {
            Some(_) => dfa.terms.lower(pattern, Direction::Forward),
            None => dfa.rules[id.index()],
        };
        let nullable = is_nullable(dfa, term);
        let Some((state, rest)) = standing.first_match.clone() else {
            diagnostics.push(empty_rule(rule, nullable));
            continue;
        };
        if nullable && !spec.allows(Code::NullableRule, id) {
            diagnostics.push(nullable_rule(rule, dfa.terms.has_assertion(term)));
        }
        // A dialect cannot mark the rules that it replaces, so it marks its own.
        let overrides = |&rival: &RuleId| {
            is_from_outside(spec.rule(rival), rule) && spec.allows(Code::ShadowedRule, rival)
        };
        let is_allowed =
            spec.allows(Code::ShadowedRule, id) || standing.rivals.iter().any(overrides);
        if !standing.wins && !is_allowed {
            let example = reached.example(state, rest);
            diagnostics.extend(example.map(|it| shadowed_rule(spec, dfa, rule, standing, &it)));
        }
    }
}

/// Whether `rule` is one of `files`, and `rival` is written elsewhere.
fn is_from_outside(rival: &Rule, rule: &Rule) -> bool {
    rule.file != FileId::SPEC && rival.file != rule.file
}

fn is_nullable(dfa: &mut Dfa, term: Term) -> bool {
    let condition = dfa.terms.end_condition(term);
    Side::ALL.iter().any(|&before| {
        let rest = dfa.terms.shortest_match(&mut dfa.classes, condition, before);
        rest.is_ok_and(|rest| rest.is_some())
    })
}

fn empty_rule(rule: &Rule, nullable: bool) -> Diagnostic {
    let message = format!("rule `{}` matches no non-empty text", rule.label);
    let error = Diagnostic::new(Code::EmptyRule, message, rule.span.clone());
    match &rule.angle_escape {
        Some(span) => error
            .with_label(span.clone(), "this is a word assertion")
            .with_help(r"`\<` and `\>` match no character; write `<` and `>` with no backslash"),
        None if nullable && rule.is_lazy() => error.with_help(
            "a lazy quantifier takes nothing unless the rest needs it to; make it greedy, or add \
             the text that ends the token",
        ),
        None if nullable => error.with_help(
            "a pattern must take at least one character; for a rule that takes none, write \
             `on: End` or `on: NoMatch`",
        ),
        None => error.with_help(
            "no text meets all parts of the pattern; check its `{&}`, `{-}`, classes and assertions",
        ),
    }
}

fn nullable_rule(rule: &Rule, has_assertion: bool) -> Diagnostic {
    let message = format!("rule `{}` also matches the empty string", rule.label);
    let help = match has_assertion {
        true => {
            "an empty match never makes a token; for the end of the input, add a rule with `on: End`"
        }
        false => "an empty match never makes a token; write `+` for `*` if that is what you meant",
    };
    let warning = Diagnostic::new(Code::NullableRule, message, rule.span.clone()).with_help(help);
    Diagnostic { witness: Some(String::new()), ..warning }
}

fn shadowed_rule(
    spec: &Spec,
    dfa: &Dfa,
    rule: &Rule,
    standing: Standing,
    example: &Example,
) -> Diagnostic {
    let rivals: IndexSet<RuleId> = example.winner(dfa).into_iter().chain(standing.rivals).collect();
    let names: Vec<String> =
        rivals.iter().map(|&rival| format!("`{}`", spec.rule(rival).label)).collect();
    let cover = match &names[..] {
        [others @ .., last] if !others.is_empty() => {
            format!("; {} and {last} cover it between them", others.join(", "))
        }
        _ => String::new(),
    };
    let winner = names.first().map_or("another rule", String::as_str);
    let text = example.describe(spec, dfa);
    let message = format!("rule `{}` never wins: {text} goes to {winner}{cover}", rule.label);
    let help = match standing.would_win_if_first {
        true if rivals.iter().any(|&rival| is_from_outside(spec.rule(rival), rule)) => {
            "the longest match wins, and then the earlier rule; move the `include` up, or if the \
             rule that wins is meant to replace this one, give it `allow: [\"shadowed-rule\"]`"
        }
        true => {
            "the longest match wins, and then the earlier rule; move this rule up, or remove it"
        }
        false => {
            "a longer match wins whatever the order; if the text that follows should count in \
             this rule's length, as in flex, write it as `trailing`"
        }
    };
    let mut warning =
        Diagnostic::new(Code::ShadowedRule, message, rule.span.clone()).with_help(help);
    for &rival in rivals.iter().take(MOST_RIVALS_NAMED) {
        warning.add_label(spec.rule(rival).span.clone(), "this wins instead");
    }
    warning.with_witness(example.witness(dfa), &spec.modes[example.mode(dfa)].name)
}

/// Whether the rest of some input meets `condition`, and has no longer match than that in `state`.
fn can_be_longest(dfa: &mut Dfa, state: StateId, condition: Term) -> Result<bool, Limit> {
    let before = dfa.states[state.index()].before;
    Ok(dfa.terms.nullable(condition).contains(before, Side::Edge)
        || (condition != Term::NOTHING && dead_end(dfa, state, condition)?.is_some()))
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
                standing.wins = can_be_longest(dfa, state, condition)?;
                if !standing.wins && !standing.would_win_if_first && claimants > 0 {
                    standing.would_win_if_first = can_be_longest(dfa, state, ending.condition)?;
                }
                let room = (4 * MOST_RIVALS_NAMED).saturating_sub(standing.rivals.len());
                let earlier = endings.iter().map(|it| it.rule).filter(|&it| !dfa.is_echo(it));
                standing.rivals.extend(earlier.take(claimants.min(room)));
            }
            // An echo takes only one text of all that it stands for here.
            if dfa.is_echo(ending.rule) {
                continue;
            }
            claimants += usize::from(unclaimed != Term::NOTHING);
            let fails = dfa.terms.not(ending.condition);
            unclaimed = dfa.terms.and(vec![unclaimed, fails]);
        }
    }
    dfa.terms.check().map(|()| standings)
}
