//! Warnings that only the whole automaton can show, about [`rules`] and [`modes`], with examples.

pub(crate) mod backup;
mod closers;
mod echoes;
pub(crate) mod examples;
mod modes;
mod newlines;
mod on_rules;
mod rule_examples;
mod rules;
pub(crate) mod trails;

pub(crate) use self::trails::{crowded_state, needs_alloc};
use crate::automaton::description::Automaton;
use crate::compiler::dfa::Dfa;
use crate::compiler::spec::Spec;
use crate::{Code, Diagnostic};

/// Adds the errors and warnings that only the automaton can show.
pub(crate) fn check(
    spec: &Spec,
    dfa: &mut Dfa,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) {
    // After these errors, the spec's modes are not linked as it meant them to be.
    let in_doubt = [
        Code::UnknownMode,
        Code::UnknownField,
        Code::BadValue,
        Code::Duplicate,
        Code::ConflictingFields,
    ];
    rules::check(spec, dfa, diagnostics);
    if !diagnostics.iter().any(|it| in_doubt.contains(&it.code)) {
        modes::check(spec, diagnostics);
        on_rules::check(spec, dfa, diagnostics);
        newlines::check(spec, dfa, diagnostics);
    }
    rule_examples::check(spec, dfa, diagnostics);
    closers::check(spec, dfa, diagnostics);
    echoes::check(spec, automaton, diagnostics);
}
