//! What a rule with a lazy quantifier cannot have, and what to write instead.

use std::ops::Range;

use super::rule_fields::WrittenRule;
use crate::compiler::syntax::{Obstacle, Parsed};
use crate::{Code, Diagnostic};

const USE_SHORTEST: &str = "make the quantifier greedy, and give the rule `shortest: true`";

/// The error, if the rule's `head` or its trailing `context` is lazy and may not be.
pub(super) fn conflict(
    rule: &WrittenRule,
    head: &Parsed,
    context: Option<&Parsed>,
) -> Option<Diagnostic> {
    let lazy = head.marks.lazy.as_ref().or(context.and_then(|it| it.marks.lazy.as_ref()))?;
    let error = |other: &str, help: &str| {
        let message = format!("a rule with a lazy quantifier cannot have {other}");
        Diagnostic::new(Code::UnsupportedSyntax, message, lazy.clone()).with_help(help)
    };
    let beside = |span: &Range<usize>, other: &str, help: &str| {
        Some(error(other, help).with_label(span.clone(), ""))
    };
    if let Some(trailing) = &rule.trailing {
        return beside(&trailing.span, "`trailing`", USE_SHORTEST);
    }
    if rule.shortest {
        let help =
            "remove `shortest`: a lazy quantifier already ends as soon as the rest can match";
        return Some(error("`shortest`", help));
    }
    if let Some(echo) = &head.marks.echo {
        let help =
            r"give the mode a rule for the closer alone, and `on: Other` for the text before it";
        return beside(&echo.span, r"`\k<name>`", help);
    }
    if let Some(span) = &head.lookahead {
        return beside(span, "lookahead", &format!(r"use `\b` or `(?m:$)`; or {USE_SHORTEST}"));
    }
    match head.marks.obstacle.as_ref()? {
        (Obstacle::NamedGroup, span) => {
            beside(span, "a named group", &format!("write `(..)` with no name; or {USE_SHORTEST}"))
        }
        (Obstacle::Operator(sign), span) => {
            let help = r"say what the run must not hold: for `.*?\*/` write `(?~\*/)\*/`";
            beside(span, &format!("`{sign}`"), help)
        }
    }
}
