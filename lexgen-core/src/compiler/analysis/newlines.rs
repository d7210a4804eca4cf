//! Finds a mode that gathers a comment or a string with `more`, but stumbles at the end of a line.

use crate::automaton::description::StateId;
use crate::automaton::ids::Outcome;
use crate::compiler::dfa::Dfa;
use crate::compiler::spec::{Mode, On, RuleId, Spec};
use crate::{Code, Diagnostic};

const HELP: &str = "`.` matches no newline; write `(?s:.)`, or add `(on: Other, more: true)`. If the text \
                    must stay on one line, add `(literal: \"\\n\", error: \"..\", then: Pop)`";

pub(super) fn check(spec: &Spec, dfa: &Dfa, diagnostics: &mut Vec<Diagnostic>) {
    // A broken rule may be the very one that was to take it.
    if spec.rules.iter().any(|rule| rule.pattern.is_none() && rule.on.is_none()) {
        return;
    }
    for (mode, starts) in spec.modes.iter().zip(dfa.starts.chunks(dfa.contexts.len())) {
        let takes_newline = starts.iter().any(|&start| step(dfa, start, b'\n') != StateId::DEAD);
        if takes_newline || !is_judged(spec, mode) {
            continue;
        }
        let Some(gatherer) = gatherer(spec, dfa, starts[0]) else { continue };
        let message = format!("mode `{}` holds text, but a newline in it is an error", mode.name);
        let mut warning =
            Diagnostic::new(Code::UnmatchedNewline, message, spec.rule(gatherer).span.clone());
        warning.add_label(mode.span.clone(), "no rule here starts with a newline");
        diagnostics.push(warning.with_help(HELP));
    }
}

fn is_judged(spec: &Spec, mode: &Mode) -> bool {
    let has_fallback = [On::Other, On::NoMatch].iter().any(|&on| spec.on_rule(mode, on).is_some());
    let is_allowed = mode.all_rules().any(|rule| spec.allows(Code::UnmatchedNewline, rule));
    !has_fallback && !is_allowed && !mode.is_only_included
}

/// The rule that holds text and stays in the mode, if such rules take most characters. A mode that
/// takes only a few is no comment or string, and a newline is as wrong in it as anything else.
fn gatherer(spec: &Spec, dfa: &Dfa, start: StateId) -> Option<RuleId> {
    let holds_and_stays =
        |&rule: &RuleId| spec.action(rule).outcome == Outcome::More && spec.steps(rule).is_empty();
    let holder = |byte: u8| {
        let live = &dfa.states[step(dfa, start, byte).index()].live;
        live.iter().map(|it| it.rule).find(holds_and_stays)
    };
    let printable = b' '..=b'~';
    let holders: Vec<RuleId> = printable.clone().filter_map(holder).collect();
    (holders.len() > printable.len() / 2).then(|| holders[holders.len() / 2])
}

fn step(dfa: &Dfa, state: StateId, byte: u8) -> StateId {
    dfa.row(state)[dfa.classes.alphabet.class_of(byte.into()).index()]
}
