//! Taking a token apart by the named groups of its rule.

use std::cmp::Reverse;
use std::fmt;
use std::ops::Range;
use std::task::{Poll, ready};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::Captures;
use super::lookahead::View;
use super::rule_groups::RuleGroups;
use crate::automaton::ids::Outcome;
use crate::automaton::input::Input;
use crate::automaton::input::mark::{BYTE_ORDER_MARK, mark_len};
use crate::compiler::spec::{RuleId, Spec};
use crate::runtime::{ModeId, Tables};

/// Finds the groups inside tokens, from [`Compiled::token_groups`](crate::Compiled::token_groups).
/// It matches a token's text again, so lexing that does not ask pays nothing.
///
/// ```
/// let spec = r#"(name: "Sizes", rules: [(name: "Size", regex: "(?<count>[0-9]+)(?<unit>[a-z]+)")])"#;
/// let compiled = lexgen_core::compile(spec)?;
/// let mut groups = compiled.token_groups();
/// let mut finder = groups.finder();
/// let mut lexer = compiled.tables().lex("12px");
/// let token = lexer.next().unwrap()?;
/// assert_eq!(finder.in_lexer(&lexer, &token).unwrap().name("unit"), Some(2..4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct TokenGroups {
    /// The kinds that have groups with names.
    pub(super) kinds: IndexMap<String, GroupedKind>,
    rules: FxHashMap<RuleId, RuleGroups>,
    /// Whether a byte-order mark is skipped, and not matched by a rule.
    skips_mark: bool,
}

pub(super) struct GroupedKind {
    /// Its number among all the kinds.
    pub index: usize,
    /// Those of all modes.
    rules: Vec<RuleId>,
    /// In order of priority.
    rules_by_mode: FxHashMap<ModeId, Vec<RuleId>>,
}

impl TokenGroups {
    pub(crate) fn new(spec: &Spec, tables: &Tables) -> Self {
        let kind_of = |rule: RuleId| match spec.action(rule).outcome {
            Outcome::Token(kind) => Some(usize::from(kind)),
            _ => None,
        };
        let has_names = |rule: &RuleId| spec.rule(*rule).has_named_groups();
        let mut kinds = IndexMap::new();
        for index in spec.rule_ids().filter(has_names).filter_map(kind_of) {
            let kind =
                GroupedKind { index, rules: Vec::new(), rules_by_mode: FxHashMap::default() };
            kinds.insert(spec.kinds[index].clone(), kind);
        }
        let mut rules = FxHashMap::default();
        for (id, rule) in spec.rule_ids().zip(&spec.rules) {
            let kind = kind_of(id).and_then(|index| kinds.get_mut(&spec.kinds[index]));
            if let (Some(kind), Some(pattern)) = (kind, &rule.pattern) {
                kind.rules.push(id);
                rules.insert(id, RuleGroups::new(pattern, spec, id));
            }
        }
        for (index, mode) in spec.modes.iter().enumerate() {
            for &id in &mode.rules {
                if let Some(kind) = kind_of(id).and_then(|it| kinds.get_mut(&spec.kinds[it])) {
                    kind.rules_by_mode.entry(ModeId(index as u8)).or_default().push(id);
                }
            }
        }
        // Of rules that leave the same text, the one with the most trailing context matched the most.
        for kind in kinds.values_mut() {
            for rules in kind.rules_by_mode.values_mut().chain([&mut kind.rules]) {
                rules.sort_by_key(|&id| Reverse(spec.rule(id).gives_back()));
            }
        }
        let mark = BYTE_ORDER_MARK.to_string();
        let mut lexer = tables.lex(&mark);
        lexer.next();
        Self { kinds, rules, skips_mark: lexer.parts().1.origin() > 0 }
    }

    /// The groups of the token at `span` of `input`, whose kind has the name `kind`.
    ///
    /// It cannot know the token's mode, so it takes the first rule of that kind in the whole file
    /// that matches the span, and it reads the lookahead afresh on each call. A
    /// [`finder`](Self::finder) does neither. `None` if the kind has no named groups or no rule
    /// matches.
    pub fn find(
        &mut self,
        input: &(impl AsRef<[u8]> + ?Sized),
        kind: &str,
        span: Range<usize>,
    ) -> Option<Captures> {
        let input = input.as_ref();
        input.get(span.clone())?;
        let kind = self.kinds.get_index_of(kind)?;
        let base = if self.skips_mark { mark_len(input).min(span.start) } else { 0 };
        self.forget(kind);
        let view = View { input: Input::whole(&input[base..]), base };
        match self.captures(kind, None, view, span) {
            Poll::Ready(captures) => captures,
            Poll::Pending => None,
        }
    }

    /// Another input is to come. `kind` is an index into `kinds`.
    pub(super) fn forget(&mut self, kind: usize) {
        for id in &self.kinds[kind].rules {
            self.rules.entry(*id).and_modify(RuleGroups::forget);
        }
    }

    /// By the first rule of the kind that matches `span`: in this mode, or else in any.
    pub(super) fn captures(
        &mut self,
        kind: usize,
        mode: Option<ModeId>,
        view: View<'_>,
        span: Range<usize>,
    ) -> Poll<Option<Captures>> {
        let kind = &self.kinds[kind];
        let candidates = mode.map_or(Some(&kind.rules), |mode| kind.rules_by_mode.get(&mode));
        let indices = span.start.wrapping_sub(view.base)..span.end.wrapping_sub(view.base);
        if view.input.bytes.get(indices.clone()).is_none() {
            return Poll::Ready(None);
        }
        // A rule with `until` has won by its pattern alone, which is the shorter match.
        let mut longest_opener: Option<(RuleId, usize)> = None;
        for &id in candidates.into_iter().flatten() {
            let Some(rule) = self.rules.get_mut(&id) else { continue };
            if rule.has_closer() {
                let end = ready!(rule.opener_end(view, indices.clone()));
                if end > longest_opener.map(|(_, end)| end) {
                    longest_opener = end.map(|end| (id, end));
                }
            } else if let Some(captures) = ready!(rule.captures(view, indices.clone())) {
                return Poll::Ready(Some(captures.shifted(view.base)));
            }
        }
        let opener = longest_opener.and_then(|(id, end)| Some((self.rules.get_mut(&id)?, end)));
        let Some((rule, end)) = opener else { return Poll::Ready(None) };
        let mut captures = ready!(rule.captures(view, indices.start..end));
        if let Some(captures) = &mut captures {
            captures.spans[0] = Some(indices);
        }
        Poll::Ready(captures.map(|it| it.shifted(view.base)))
    }
}

impl fmt::Debug for TokenGroups {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TokenGroups").finish_non_exhaustive()
    }
}
