//! Warnings about modes that cannot be entered or left.

use indexmap::IndexSet;

use crate::runtime::tables::ids::Then;
use crate::spec::Spec;
use crate::{Code, Diagnostic};

fn thens(spec: &Spec, mode: usize) -> impl Iterator<Item = Then> {
    spec.modes[mode].rules.iter().map(|&rule| spec.action(rule).then)
}

fn target(then: Then) -> Option<usize> {
    match then {
        Then::Push(mode) | Then::Switch(mode) => Some(mode.into()),
        Then::Stay | Then::Pop => None,
    }
}

fn closure<I: Iterator<Item = usize>>(first: usize, next: impl Fn(usize) -> I) -> IndexSet<usize> {
    let mut found = IndexSet::from([first]);
    let mut done = 0;
    while let Some(&mode) = found.get_index(done) {
        found.extend(next(mode));
        done += 1;
    }
    found
}

/// The modes that a lexer can be in: all but those that serve only to be included.
pub(super) fn entered(spec: &Spec) -> Vec<usize> {
    let targets: IndexSet<usize> =
        spec.actions.iter().filter_map(|action| target(action.then)).collect();
    let included: IndexSet<usize> =
        spec.modes.iter().flat_map(|mode| &mode.includes).map(|it| it.index()).collect();
    (0..spec.modes.len())
        .filter(|mode| *mode == 0 || targets.contains(mode) || !included.contains(mode))
        .collect()
}

pub(super) fn check(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) {
    let allows = |code: Code, mode: usize| {
        spec.allowed.contains(&code)
            || spec.modes[mode].rules.iter().any(|&rule| spec.allows(code, rule))
    };
    let leads_to = |mode: usize| {
        thens(spec, mode)
            .filter_map(target)
            .chain(spec.modes[mode].includes.iter().map(|it| it.index()))
    };
    // A mode that is allowed to be unreachable is one that the caller enters.
    let roots =
        (0..spec.modes.len()).filter(|&mode| mode == 0 || allows(Code::UnreachableMode, mode));
    let reachable: IndexSet<usize> = roots.flat_map(|root| closure(root, leads_to)).collect();
    for (_, mode) in spec.modes.iter().enumerate().filter(|(index, _)| !reachable.contains(index)) {
        let help = format!(
            "give a rule `then: Push({:?})`; if only the caller enters it, add `allow: [\"unreachable-mode\"]` to one of its rules",
            mode.name
        );
        let message = format!("mode `{}` is never entered", mode.name);
        diagnostics.push(
            Diagnostic::new(Code::UnreachableMode, message, mode.span.clone()).with_help(help),
        );
    }

    let switches = |mode: usize| {
        thens(spec, mode).filter(|then| matches!(then, Then::Switch(_))).filter_map(target)
    };
    let pops: Vec<bool> =
        (0..spec.modes.len()).map(|mode| thens(spec, mode).any(|then| then == Then::Pop)).collect();
    let mut judged = IndexSet::new();
    for rule in spec.rule_ids().filter(|&rule| !spec.allows(Code::InescapableMode, rule)) {
        let Then::Push(pushed) = spec.action(rule).then else { continue };
        let (index, mode) = (usize::from(pushed), &spec.modes[usize::from(pushed)]);
        if judged.insert(index)
            && !closure(index, switches).iter().any(|&it| pops[it])
            && !allows(Code::InescapableMode, index)
        {
            let message = format!("mode `{}` is pushed but can never be left", mode.name);
            let warning = Diagnostic::new(Code::InescapableMode, message, spec.rule(rule).then_span.clone())
                .with_label(mode.span.clone(), "no rule here has `then: Pop`")
                .with_help("add a rule with `then: Pop`, or enter the mode with `Switch`; input that ends in a pushed mode is an error");
            diagnostics.push(warning);
        }
    }
}
