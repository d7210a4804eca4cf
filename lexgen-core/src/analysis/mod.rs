//! Questions put to the whole automaton, answered with examples: warnings about [`rules`] and
//! [`modes`], [`notes`] on request, and whether two specs [`diff`]er.

mod backup;
mod closers;
#[cfg(feature = "compiler")]
pub(crate) mod detours;
#[cfg(feature = "compiler")]
pub(crate) mod diff;
mod examples;
#[cfg(feature = "compiler")]
mod guesser;
mod modes;
mod newlines;
#[cfg(feature = "compiler")]
pub(crate) mod notes;
#[cfg(feature = "compiler")]
mod obligations;
mod on_rules;
mod rule_examples;
mod rules;
mod trails;

pub(crate) use self::trails::{crowded_state, needs_alloc};
use crate::dfa::Dfa;
use crate::spec::Spec;
use crate::{Code, Diagnostic};

/// Adds the errors and warnings that only the automaton can show.
pub(crate) fn check(spec: &Spec, dfa: &mut Dfa, diagnostics: &mut Vec<Diagnostic>) {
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
}
