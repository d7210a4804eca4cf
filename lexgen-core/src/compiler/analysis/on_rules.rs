//! Warnings about `on` rules that never apply.

use super::examples::dead_end;
use crate::compiler::dfa::Dfa;
use crate::compiler::spec::{On, Spec};
use crate::compiler::syntax::FileId;
use crate::compiler::term::Term;
use crate::{Code, Diagnostic};

pub(super) fn check(spec: &Spec, dfa: &mut Dfa, diagnostics: &mut Vec<Diagnostic>) {
    for (id, rule) in spec.rule_ids().zip(&spec.rules) {
        let Some(on) = rule.on.filter(|_| !spec.allows(Code::ShadowedRule, id)) else { continue };
        let (reason, help) = match rule.mode.map(|mode| mode.index()) {
            Some(mode) if !spec.modes[mode].is_only_included => {
                if on != On::Other || leaves_text(dfa, mode) {
                    continue;
                }
                (
                    "some other rule matches all text",
                    "remove it, or the rule that matches any character",
                )
            }
            _ if rule.file != FileId::SPEC => continue,
            _ => (
                "its mode is only included",
                "`include` does not bring `on` rules along; write the rule in each mode that needs it",
            ),
        };
        let message = format!("rule `{}` never applies: {reason}", rule.label);
        diagnostics
            .push(Diagnostic::new(Code::ShadowedRule, message, rule.span.clone()).with_help(help));
    }
}

/// Whether there may be valid text that no pattern of the mode matches.
fn leaves_text(dfa: &mut Dfa, mode: usize) -> bool {
    let count = dfa.contexts.len();
    (mode * count..(mode + 1) * count)
        .any(|entry| dead_end(dfa, dfa.starts[entry], Term::ANYTHING) != Ok(None))
}
