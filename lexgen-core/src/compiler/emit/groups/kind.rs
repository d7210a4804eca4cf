//! Decides whether the text of a token alone tells its groups, whichever of its kind's rules matched it.

use std::fmt;

use indexmap::IndexSet;

use crate::automaton::groups::Groups;
use crate::compiler::division::conditions::{InnerCondition, has_condition, without_conditions};
use crate::compiler::division::{TooLarge, divide, has_one_of, is_certain};
use crate::compiler::limits::Limit;
use crate::compiler::spec::{RuleId, Spec};
use crate::compiler::syntax::{Expr, Form, Side};
use crate::compiler::term::{Classes, Direction, Term, Terms};

/// Why a module cannot find a kind's groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    InnerCondition,
    Ambiguous,
    TooLarge,
    Until,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::InnerCondition => "an assertion or lookahead is at an end of only some matches",
            Self::Ambiguous => "the text alone cannot tell which rule or alternative matched",
            Self::TooLarge => "the patterns are too large",
            Self::Until => "a rule has `until`",
        })
    }
}

impl From<InnerCondition> for Refusal {
    fn from(_: InnerCondition) -> Self {
        Self::InnerCondition
    }
}

impl From<Limit> for Refusal {
    fn from(_: Limit) -> Self {
        Self::TooLarge
    }
}

pub(super) struct Division {
    pub groups: Groups,
    /// For each group, whether every match has it.
    pub is_certain: Vec<bool>,
}

/// A rule, or one of its outermost alternatives.
struct Candidate {
    rule: RuleId,
    pattern: Expr,
    term: Term,
    /// Whether it matches every token whose text `pattern` matches.
    is_unconditional: bool,
}

pub(super) struct KindDivider<'d> {
    pub spec: &'d Spec,
    pub terms: &'d mut Terms,
    pub groups: &'d IndexSet<String>,
}

impl KindDivider<'_> {
    pub fn divide(mut self, rules: &[RuleId]) -> Result<Division, Refusal> {
        let candidates = self.candidates(rules)?;
        let patterns: Vec<Expr> = candidates.iter().map(|it| it.pattern.clone()).collect();
        let groups =
            divide(self.terms, self.groups, &patterns).map_err(|TooLarge| Refusal::TooLarge)?;
        let mut classes = Classes::new(self.terms);
        self.check_order(&candidates, &mut classes)?;
        let in_all = |group: &String| patterns.iter().all(|it| is_certain(it, group));
        Ok(Division { groups, is_certain: self.groups.iter().map(in_all).collect() })
    }

    fn candidates(&mut self, rules: &[RuleId]) -> Result<Vec<Candidate>, Refusal> {
        let mut candidates = Vec::new();
        for &id in rules {
            let rule = self.spec.rule(id);
            let Some(whole) = &rule.pattern else { continue };
            if rule.until.is_some() {
                return Err(Refusal::Until);
            }
            let alternatives = match whole.form() {
                Form::Either(parts) if has_condition(whole) => &parts[..],
                _ => std::slice::from_ref(whole),
            };
            for alternative in alternatives {
                let pattern = without_conditions(alternative)?;
                candidates.push(Candidate {
                    rule: id,
                    term: self.terms.lower(&pattern, Direction::Forward),
                    pattern,
                    is_unconditional: !rule.shortest
                        && rule.echo.is_none()
                        && rule.trailing.is_none()
                        && !has_condition(alternative),
                });
            }
        }
        Ok(candidates)
    }

    /// The runtime takes the first candidate that matches the text. Where a later one may match it
    /// too, the lexer must be sure to have chosen as it does.
    fn check_order(&mut self, all: &[Candidate], classes: &mut Classes) -> Result<(), Refusal> {
        let has_groups: Vec<bool> =
            all.iter().map(|it| has_one_of(&it.pattern, self.groups)).collect();
        for (index, later) in all.iter().enumerate() {
            for (earlier, earlier_has_groups) in all[..index].iter().zip(&has_groups) {
                if !earlier_has_groups && !has_groups[index] {
                    continue;
                }
                let not_empty = self.terms.not(Term::EPSILON);
                let shared = self.terms.and(vec![earlier.term, later.term, not_empty]);
                let overlap = self.terms.shortest_match(classes, shared, Side::Edge)?.is_some();
                // Trailing context makes a match longer, and so beats an earlier rule.
                let is_as_long = self.spec.rule(later.rule).gives_back() == 0;
                if overlap
                    && !(earlier.is_unconditional && is_as_long && self.precedes(earlier, later))
                {
                    return Err(Refusal::Ambiguous);
                }
            }
        }
        Ok(())
    }

    /// Whether no mode tries `later` without having tried `earlier`.
    fn precedes(&mut self, earlier: &Candidate, later: &Candidate) -> bool {
        self.spec.modes.iter().all(|mode| {
            self.terms.charge(mode.rules.len() / 8, 0);
            let first = mode.rules.iter().find(|&&id| id == earlier.rule || id == later.rule);
            first.is_none_or(|&id| id == earlier.rule)
        })
    }
}
