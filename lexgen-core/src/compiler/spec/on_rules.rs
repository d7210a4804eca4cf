//! Gathers each mode's `on` rules, and checks that they leave the lexer one way on.

use super::{On, RuleId, Spec};
use crate::automaton::extras::OnRules;
use crate::{Code, Diagnostic};

impl Spec {
    /// The actions of each mode's `on` rules.
    pub(super) fn gather_on_rules(&self, diagnostics: &mut Vec<Diagnostic>) -> Vec<OnRules> {
        let action = |rule: Option<RuleId>| rule.map(|id| self.rule(id).action.0);
        let mut all = Vec::new();
        for mode in &self.modes {
            self.report_rivals(&mode.on_rules, &[On::End], diagnostics);
            self.report_rivals(&mode.on_rules, &[On::NoMatch, On::Other], diagnostics);
            all.push(OnRules {
                end: action(self.on_rule(mode, On::End)),
                no_match: action(self.on_rule(mode, On::NoMatch)),
                other: action(self.on_rule(mode, On::Other)),
            });
        }
        all
    }

    /// A mode may have one rule that is any of `sorts`.
    fn report_rivals(&self, rules: &[RuleId], sorts: &[On], diagnostics: &mut Vec<Diagnostic>) {
        let mut rivals = rules.iter().filter_map(|&id| {
            let rule = self.rule(id);
            rule.on.filter(|on| sorts.contains(on)).map(|on| (on, rule.span.clone()))
        });
        let Some((first, first_span)) = rivals.next() else { return };
        for (on, span) in rivals {
            let error = match on == first {
                true => Diagnostic::new(
                    Code::Duplicate,
                    format!("this mode has two `{on}` rules"),
                    span,
                ),
                false => {
                    let message = format!("`{first}` and `{on}` cannot be in one mode");
                    Diagnostic::new(Code::ConflictingFields, message, span)
                }
            };
            diagnostics
                .push(error.with_label(first_span.clone(), "the other one").with_help("keep one"));
        }
    }

    pub(super) fn report_ring(&self, diagnostics: &mut Vec<Diagnostic>) {
        let Some(ring) = self.extras.find_ring(&self.actions) else { return };
        let mut names: Vec<&str> = Vec::new();
        let mut spans = Vec::new();
        for &(mode, action) in &ring {
            let mode = &self.modes[mode.index()];
            let rule = mode.on_rules.iter().map(|&id| self.rule(id)).find(|it| it.action == action);
            names.push(&mode.name);
            spans.push(rule.map_or(&mode.span, |rule| &rule.then_span).clone());
        }
        let message = format!(
            "`on` rules switch in a ring and take no text: {} -> {}",
            names.join(" -> "),
            names[0]
        );
        let mut error = Diagnostic::new(Code::SwitchCycle, message, spans[0].clone())
            .with_help("in one of these modes, remove the rule, or let it `Pop`");
        for span in spans.into_iter().skip(1).take(3) {
            error.add_label(span, "and then this");
        }
        diagnostics.push(error);
    }
}
