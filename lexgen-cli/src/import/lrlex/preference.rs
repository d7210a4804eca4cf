//! Which match lrlex prefers: as in a backtracking engine, `a|ab` ends after the `a` of `ab`.
//!
//! A rule does the same once it has a lazy quantifier or the flag `U`. Most patterns prefer their
//! longest match anyway, and read better with neither.

use lexgen_core::{Comparison, Limits, RuleBuilder, SpecBuilder, compile_with};

use crate::import::regex::{without_group_names, without_laziness};

/// It changes no quantifier, and so only asks for alternatives in order.
const IN_ORDER: &str = "(?U:)";
const MOST_PROOFS: usize = 1000;
const MOST_WORK_FOR_ONE: usize = 500_000;

pub struct Prover {
    proofs_left: usize,
}

impl Prover {
    pub fn new() -> Self {
        Self { proofs_left: MOST_PROOFS }
    }

    /// The pattern for a rule that takes the match which `pattern` prefers.
    pub fn preferring(&mut self, pattern: &str, ignores_case: bool) -> String {
        let unnamed = without_group_names(pattern);
        if without_laziness(pattern) != pattern && !pattern.contains("-U") {
            return unnamed;
        }
        let ordered = format!("{IN_ORDER}{unnamed}");
        if self.are_alike([&unnamed, &ordered], ignores_case) { pattern.into() } else { ordered }
    }

    fn are_alike(&mut self, patterns: [&str; 2], ignores_case: bool) -> bool {
        let Some(proofs_left) = self.proofs_left.checked_sub(1) else { return false };
        self.proofs_left = proofs_left;
        let mut limits = Limits::default();
        limits.work = MOST_WORK_FOR_ONE;
        let compile = |pattern: &str| {
            let rule = RuleBuilder::regex(pattern).name("Only");
            let rule = if ignores_case { rule.ignore_case() } else { rule };
            compile_with(SpecBuilder::new("Proof").rule(rule).to_string(), &limits).ok()
        };
        let [Some(longest), Some(ordered)] = patterns.map(compile) else { return false };
        longest.compare(&ordered) == Comparison::Equivalent
    }
}
