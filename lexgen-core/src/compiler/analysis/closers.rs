//! Finds `(?~r)r` where `r` overlaps itself, so that a match can go past the first `r`.

use rustc_hash::FxHashSet;

use crate::compiler::dfa::Dfa;
use crate::compiler::spec::Spec;
use crate::compiler::syntax::{Expr, Form, Side};
use crate::compiler::term::{Direction, Term, Terms};
use crate::runtime::ModeId;
use crate::runtime::explain::quoted;
use crate::{Code, Diagnostic};

/// A closer is looked for in at most this many items after `(?~..)`.
const LONGEST_CLOSER: usize = 32;

pub(super) fn check(spec: &Spec, dfa: &mut Dfa, diagnostics: &mut Vec<Diagnostic>) {
    for (id, rule) in spec.rule_ids().zip(&spec.rules) {
        if rule.shortest || spec.allows(Code::OverlappingCloser, id) {
            continue;
        }
        let Some(witness) = rule.pattern.as_ref().and_then(|it| overrun_in(it, dfa)) else {
            continue;
        };
        let message = format!(
            "the closer of rule `{}` overlaps itself, so in {} the match goes past the first one",
            rule.label,
            quoted(&witness)
        );
        let help = "to end at the first closer, write `(?s:.*?)` for the `(?~..)`, or give the rule \
                    `shortest: true`";
        let warning =
            Diagnostic::new(Code::OverlappingCloser, message, rule.span.clone()).with_help(help);
        let mode = &spec.modes[rule.mode.unwrap_or(ModeId::MAIN).index()];
        diagnostics.push(warning.with_witness(witness, &mode.name));
    }
}

fn overrun_in(pattern: &Expr, dfa: &mut Dfa) -> Option<String> {
    let mut seen = FxHashSet::default();
    let mut pending = vec![pattern];
    while let Some(expr) = pending.pop() {
        let parts = expr.form().parts();
        if parts.is_empty() || !seen.insert(expr.identity()) {
            continue;
        }
        pending.extend(parts);
        if !matches!(expr.form(), Form::Sequence(_)) {
            continue;
        }
        for index in 0..parts.len() {
            let Some(overrun) = overruns(&mut dfa.terms, parts, index) else { continue };
            let found = dfa.terms.shortest_match(&mut dfa.classes, overrun, Side::Edge).ok()?;
            if let Some(text) = found {
                return Some(dfa.classes.spell(&text));
            }
        }
    }
    None
}

/// If `parts[index]` is `(?~r)` and `r` comes next: the texts up to there that go past an `r`.
fn overruns(terms: &mut Terms, parts: &[Expr], index: usize) -> Option<Term> {
    let lower = |terms: &mut Terms, parts: &[Expr]| {
        terms.lower(&Expr::sequence(parts.to_vec()), Direction::Forward)
    };
    let closer = terms.lower(parts[index].ungrouped().absent()?, Direction::Forward);
    let after = &parts[index + 1..];
    let len =
        (1..=after.len().min(LONGEST_CLOSER)).find(|&len| lower(terms, &after[..len]) == closer)?;
    let closed = lower(terms, &parts[index..=index + len]);

    let some_text = terms.not(Term::EPSILON);
    let goes_on = terms.concat(closer, some_text);
    let goes_past = terms.concat(Term::ANYTHING, goes_on);
    // A closer that starts with a shorter one, such as `\r\n|\r`, is meant to be taken whole.
    let long_closer = terms.and(vec![closer, goes_on]);
    let ends_long = terms.concat(Term::ANYTHING, long_closer);
    let ends_short = terms.not(ends_long);
    let overrun = terms.and(vec![closed, goes_past, ends_short]);
    let opener = lower(terms, &parts[..index]);
    Some(terms.concat(opener, overrun))
}
