//! Warnings about modes that cannot be entered or left.

use crate::components::Graph;
use crate::runtime::tables::ids::Then;
use crate::spec::Spec;
use crate::{Code, Diagnostic};

/// How each mode's rules lead to others.
struct Links {
    /// By `Push`, `Switch` or `include`.
    any: Graph,
    switches: Graph,
    /// Whether it has a rule that pops.
    pops: Vec<bool>,
}

impl Links {
    fn new(spec: &Spec) -> Self {
        let count = spec.modes.len();
        let mut any = vec![Vec::new(); count];
        let mut switches = vec![Vec::new(); count];
        let mut pops = vec![false; count];
        for (index, mode) in spec.modes.iter().enumerate() {
            for included in &mode.includes {
                any[index].push(included.index());
            }
            for &rule in &mode.rules {
                match spec.action(rule).then {
                    Then::Stay => {}
                    Then::Pop => pops[index] = true,
                    Then::Push(target) => any[index].push(target.into()),
                    Then::Switch(target) => {
                        any[index].push(target.into());
                        switches[index].push(target.into());
                    }
                }
            }
        }
        Self { any: Graph { successors: any }, switches: Graph { successors: switches }, pops }
    }

    fn can_leave(&self, mode: usize) -> bool {
        self.switches.post_order(&[mode]).iter().any(|&reached| self.pops[reached])
    }
}

/// The modes that a lexer can be in: all but those that serve only to be included.
pub(super) fn entered(spec: &Spec) -> Vec<usize> {
    let mut is_entered = vec![true; spec.modes.len()];
    for mode in &spec.modes {
        for included in &mode.includes {
            is_entered[included.index()] = false;
        }
    }
    for action in &spec.actions {
        if let Then::Push(mode) | Then::Switch(mode) = action.then {
            is_entered[usize::from(mode)] = true;
        }
    }
    (0..spec.modes.len()).filter(|&mode| mode == 0 || is_entered[mode]).collect()
}

pub(super) fn check(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) {
    let allows = |code: Code, mode: usize| {
        spec.allowed.contains(&code)
            || spec.modes[mode].rules.iter().any(|&rule| spec.allows(code, rule))
    };
    let links = Links::new(spec);
    // A mode that is allowed to be unreachable is one that the caller enters.
    let mut roots: Vec<usize> = (0..spec.modes.len()).collect();
    roots.retain(|&mode| mode == 0 || allows(Code::UnreachableMode, mode));
    let reachable = links.any.post_order(&roots);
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

    let mut is_judged = vec![false; spec.modes.len()];
    for rule in spec.rule_ids().filter(|&rule| !spec.allows(Code::InescapableMode, rule)) {
        let Then::Push(pushed) = spec.action(rule).then else { continue };
        let (index, mode) = (usize::from(pushed), &spec.modes[usize::from(pushed)]);
        if !std::mem::replace(&mut is_judged[index], true)
            && !links.can_leave(index)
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
