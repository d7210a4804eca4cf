//! Warnings about modes that cannot be entered or left.

use crate::automaton::ids::Then;
use crate::compiler::components::Graph;
use crate::compiler::spec::{On, Spec};
use crate::{Code, Diagnostic};

/// What a rule's steps come to.
#[derive(Default)]
struct Effect {
    /// How many of the modes pushed before it the rule leaves.
    pops: usize,
    /// What it switches to, once those are left.
    switch: Option<usize>,
    /// The modes that it leaves pushed.
    pushes: Vec<usize>,
}

impl Effect {
    fn of(steps: &[Then]) -> Self {
        let mut effect = Self::default();
        for &step in steps {
            match (step, effect.pushes.last_mut()) {
                (Then::Push(mode), _) => effect.pushes.push(mode.into()),
                (Then::Pop, Some(_)) => drop(effect.pushes.pop()),
                (Then::Pop, None) => {
                    effect.pops += 1;
                    effect.switch = None;
                }
                (Then::Switch(mode), Some(current)) => *current = mode.into(),
                (Then::Switch(mode), None) => effect.switch = Some(mode.into()),
                (Then::Stay | Then::Script(_), _) => {}
            }
        }
        effect
    }
}

/// How each mode's rules lead to others.
struct Links {
    /// By `Push` or `Switch`.
    any: Graph,
    switches: Graph,
    /// The most modes that one of its rules pops.
    pops: Vec<usize>,
    has_end_rule: Vec<bool>,
}

impl Links {
    /// `effects` are by rule.
    fn new(spec: &Spec, effects: &[Effect]) -> Self {
        let count = spec.modes.len();
        let mut any = vec![Vec::new(); count];
        let mut switches = vec![Vec::new(); count];
        let mut pops = vec![0; count];
        for (index, mode) in spec.modes.iter().enumerate() {
            for effect in mode.all_rules().map(|rule| &effects[rule.index()]) {
                any[index].extend(effect.pushes.iter().chain(&effect.switch));
                switches[index].extend(effect.switch);
                pops[index] = effect.pops.max(pops[index]);
            }
            for targets in [&mut any[index], &mut switches[index]] {
                targets.sort_unstable();
                targets.dedup();
            }
        }
        Self {
            any: Graph { successors: any },
            switches: Graph { successors: switches },
            pops,
            has_end_rule: spec.modes.iter().map(|it| spec.on_rule(it, On::End).is_some()).collect(),
        }
    }

    /// Whether the mode may be popped, or else may last to the end without an error.
    fn can_leave(&self, mode: usize) -> bool {
        let ends = |&reached: &usize| self.pops[reached] > 0 || self.has_end_rule[reached];
        self.switches.post_order(&[mode]).iter().any(ends)
            || self.any.post_order(&[mode]).iter().any(|&inner| self.pops[inner] > 1)
    }
}

pub(super) fn check(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) {
    let allows = |code: Code, mode: usize| {
        spec.allowed.contains(&code)
            || spec.modes[mode].all_rules().any(|rule| spec.allows(code, rule))
    };
    let effects: Vec<Effect> = spec.rule_ids().map(|rule| Effect::of(spec.steps(rule))).collect();
    let links = Links::new(spec, &effects);
    // A mode that is allowed to be unreachable is one that the caller enters.
    let mut roots: Vec<usize> = (0..spec.modes.len()).collect();
    roots.retain(|&mode| mode == 0 || allows(Code::UnreachableMode, mode));
    let reachable = links.any.post_order(&roots);
    for (index, mode) in spec.modes.iter().enumerate() {
        if !mode.is_own || mode.is_included || reachable.contains(&index) {
            continue;
        }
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
    let rules = spec.rule_ids().filter(|&rule| !spec.allows(Code::InescapableMode, rule));
    for (rule, &index) in
        rules.flat_map(|it| std::iter::repeat(it).zip(&effects[it.index()].pushes))
    {
        let mode = &spec.modes[index];
        if !std::mem::replace(&mut is_judged[index], true)
            && !links.can_leave(index)
            && !allows(Code::InescapableMode, index)
        {
            let message = format!("mode `{}` is pushed but can never be left", mode.name);
            let warning = Diagnostic::new(Code::InescapableMode, message, spec.rule(rule).then_span.clone())
                .with_label(mode.span.clone(), "no rule here has `then: Pop`")
                .with_help("add a rule with `then: Pop`, or enter the mode with `Switch`; input that ends in a pushed mode is an error, unless an `on: End` rule meets it");
            diagnostics.push(warning);
        }
    }
}
