//! Matches a token's text against one rule again, to find its groups.

use std::ops::Range;
use std::task::{Poll, ready};

use rustc_hash::FxHashMap;

use super::lookahead::{Lookahead, View};
use super::search::Outcomes;
use super::{Captures, Regex};
use crate::automaton::closer::Closer;
use crate::automaton::input::Input;
use crate::compiler::recursion::deeper;
use crate::compiler::spec::{RuleId, Spec};
use crate::compiler::syntax::{Count, Expr, Form};
use crate::compiler::term::Direction;
use crate::runtime::engine::closer_search::closed_len;

/// A lookahead in a rule's pattern.
struct Condition {
    identity: usize,
    negated: bool,
    body: Lookahead,
}

pub(super) struct RuleGroups {
    pattern: Expr,
    utf8: bool,
    shortest: bool,
    closer: Option<Closer>,
    has_assertion: bool,
    conditions: Vec<Condition>,
    /// The pattern with its lookaheads settled, for each way that they have gone.
    settled: FxHashMap<Vec<bool>, Regex>,
}

impl RuleGroups {
    pub fn new(pattern: &Expr, spec: &Spec, rule: RuleId) -> Self {
        let trailing = spec.rule(rule).trailing.iter();
        let context =
            trailing.map(|it| Form::Lookahead { body: it.pattern.clone(), negated: false });
        let parts = [pattern.clone()].into_iter().chain(context.map(Expr::new));
        let pattern = Expr::sequence(parts.collect());
        let mut conditions = Vec::new();
        let mut has_assertion = false;
        let mut pending = vec![&pattern];
        while let Some(expr) = pending.pop() {
            match expr.form() {
                Form::Lookahead { body, negated } => conditions.push(Condition {
                    identity: expr.identity(),
                    negated: *negated,
                    body: Lookahead::new(body, spec),
                }),
                Form::Assert(_) => has_assertion = true,
                form => pending.extend(form.parts()),
            }
        }
        Self {
            pattern,
            utf8: spec.utf8,
            shortest: spec.rule(rule).shortest,
            closer: spec.closer(rule).cloned(),
            has_assertion,
            conditions,
            settled: FxHashMap::default(),
        }
    }

    /// Another input is to come.
    pub fn forget(&mut self) {
        self.conditions.iter_mut().for_each(|condition| condition.body.forget());
    }

    /// Where the pattern ends, if the rule has `until` and its whole match is this span.
    pub fn opener_end(&mut self, view: View<'_>, span: Range<usize>) -> Poll<Option<usize>> {
        if self.has_assertion && !view.can_read(span.end, self.utf8) {
            return Poll::Pending;
        }
        let mut ends = self.ends(vec![true; self.conditions.len()], view.input.bytes, span.clone());
        if !self.shortest {
            ends.reverse();
        }
        let end = ready!(self.first_end(view, span.clone(), ends));
        let text = &view.input.bytes[span.clone()];
        let closed =
            |end: usize| closed_len(self.closer.as_ref()?, text, end - span.start, self.utf8);
        Poll::Ready(end.filter(|&end| closed(end) == Some(text.len())))
    }

    pub fn has_closer(&self) -> bool {
        self.closer.is_some()
    }

    /// The groups, if the rule's pattern matches exactly this span of the view.
    pub fn captures(&mut self, view: View<'_>, span: Range<usize>) -> Poll<Option<Captures>> {
        let text = view.input.bytes;
        if self.has_assertion && !view.can_read(span.end, self.utf8) {
            return Poll::Pending;
        }
        let mut ends = self.ends(vec![true; self.conditions.len()], text, span.clone());
        if ends.pop() != Some(span.end) {
            return Poll::Ready(None);
        }
        if self.shortest && ready!(self.first_end(view, span.clone(), ends)).is_some() {
            return Poll::Ready(None);
        }
        let verdicts = ready!(self.verdicts(view, span.end));
        let regex = self.settle(verdicts);
        Poll::Ready(regex.captures_by(&mut regex.cache(), text, span))
    }

    /// The first of `ends` that the pattern matches up to, with its lookahead met there.
    fn first_end(
        &mut self,
        view: View<'_>,
        span: Range<usize>,
        ends: Vec<usize>,
    ) -> Poll<Option<usize>> {
        let mut ends_by_verdicts: FxHashMap<Vec<bool>, Vec<usize>> = FxHashMap::default();
        for end in ends {
            let possible =
                ends_by_verdicts.entry(ready!(self.verdicts(view, end))).or_insert_with_key(
                    |verdicts| self.ends(verdicts.clone(), view.input.bytes, span.clone()),
                );
            if possible.binary_search(&end).is_ok() {
                return Poll::Ready(Some(end));
            }
        }
        Poll::Ready(None)
    }

    /// Where non-empty matches from the start of `span` end within it: all the places if the rule
    /// is `shortest` or has `until`, and otherwise the last.
    fn ends(&mut self, verdicts: Vec<bool>, text: &[u8], span: Range<usize>) -> Vec<usize> {
        let keeps_all = self.shortest || self.has_closer();
        let regex = self.settle(verdicts);
        let mut cache = regex.cache();
        let mut ends = Vec::new();
        let start = span.start;
        let note = |end: usize| {
            if !keeps_all {
                ends.clear();
            }
            ends.extend((end > start).then_some(end));
            true
        };
        cache.load(&regex.0.expr, Direction::Forward);
        cache.longest(text, span, note, &mut Outcomes::new());
        ends
    }

    fn verdicts(&mut self, view: View<'_>, pos: usize) -> Poll<Vec<bool>> {
        let mut verdicts = Vec::new();
        for condition in &mut self.conditions {
            verdicts.push(ready!(condition.body.matches_from(view, pos)) != condition.negated);
        }
        Poll::Ready(verdicts)
    }

    fn settle(&mut self, verdicts: Vec<bool>) -> &Regex {
        self.settled.entry(verdicts).or_insert_with_key(|verdicts| {
            let identities = self.conditions.iter().map(|condition| condition.identity);
            let verdicts = identities.zip(verdicts.iter().copied()).collect();
            Regex::over(settle(&self.pattern, &verdicts), self.utf8)
        })
    }
}

/// The groups of the match of a rule's pattern at `span`, if it has named ones. Assertions see the
/// input from `origin` on.
pub(crate) fn groups_of_match(
    spec: &Spec,
    id: RuleId,
    input: &[u8],
    origin: usize,
    span: Range<usize>,
) -> Option<Captures> {
    let rule = spec.rule(id);
    let pattern = rule.pattern.as_ref().filter(|_| rule.has_named_groups())?;
    let view = View { input: Input::whole(&input[origin..]), base: origin };
    let span = span.start - origin..span.end - origin;
    match RuleGroups::new(pattern, spec, id).captures(view, span) {
        Poll::Ready(captures) => captures.map(|it| it.shifted(origin)),
        Poll::Pending => None,
    }
}

/// Replaces each lookahead by the empty string or by nothing, keeping the numbers of groups.
fn settle(expr: &Expr, verdicts: &FxHashMap<usize, bool>) -> Expr {
    let parts =
        |parts: &[Expr]| parts.iter().map(|part| deeper(|| settle(part, verdicts))).collect();
    match expr.form() {
        Form::Lookahead { body, .. } => {
            let verdict = if verdicts[&expr.identity()] { Expr::sequence } else { Expr::either };
            Expr::sequence(vec![
                Expr::new(Form::Repeat(body.clone(), Count { min: 0, max: 0 })),
                verdict(Vec::new()),
            ])
        }
        Form::Sequence(all) => Expr::sequence(parts(all)),
        Form::Either(all) => Expr::either(parts(all)),
        Form::Group(body, name) => {
            Expr::new(Form::Group(deeper(|| settle(body, verdicts)), name.clone()))
        }
        _ => expr.clone(),
    }
}
