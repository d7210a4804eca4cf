//! What the tokens of each kind look like. For the `yylex` of `lexgen-cli build`, and no promise.

use crate::automaton::ids::Outcome;
use crate::compiler::spec::{Rule, RuleId, Spec};
use crate::compiler::syntax::CharSet;
use crate::runtime::KindId;

/// A kind that some rule gives a token of.
pub struct Yield {
    /// The kind.
    pub kind: KindId,
    /// Whether all those rules are literals.
    pub is_literal: bool,
    /// Whether each matches just one character.
    pub is_one_character: bool,
    /// Whether that is never an ASCII letter or digit.
    pub is_sign: bool,
}

pub(crate) fn yields(spec: &Spec) -> Vec<Yield> {
    let word =
        CharSet::new([b"09", b"AZ", b"az"].map(|&[first, last]| (first.into(), last.into())));
    let characters = |rule: &&Rule| match rule.literal.as_deref().map(str::as_bytes) {
        _ if rule.until.is_some() => None,
        Some(&[byte]) => Some(CharSet::single(byte.into())),
        _ => rule.pattern.as_ref()?.as_set(spec.utf8),
    };
    let of_kind = |ids: Vec<RuleId>| {
        let gives_token = |id: &RuleId| matches!(spec.action(*id).outcome, Outcome::Token(_));
        let rules: Vec<&Rule> =
            ids.into_iter().filter(gives_token).map(|id| spec.rule(id)).collect();
        let sets: Option<Vec<CharSet>> = rules.iter().map(characters).collect();
        let has_no_word = |set: &CharSet| set.intersection(&word).ranges().is_empty();
        Some(Yield {
            kind: rules.first()?.kind?,
            is_literal: rules.iter().all(|rule| rule.literal.is_some()),
            is_one_character: sets.is_some(),
            is_sign: sets.is_some_and(|sets| sets.iter().all(has_no_word)),
        })
    };
    spec.rules_by_kind().into_iter().filter_map(of_kind).collect()
}
