//! Makes modes of flex's start conditions.

use std::collections::BTreeSet;

use super::action::Action;
use super::byte_set::ByteSet;
use super::declarations::Condition;
use super::rules::{ConditionId, WrittenRule};
use crate::import::draft::{Case, Draft, Entry, MAIN, Matcher, Mode, Outcome, Rule, RuleId, Step};
use crate::import::names;
use crate::import::names::ECHO;
use crate::note::Note;

/// So many rules in a row for the same modes get a mode of their own, which those include.
const LEAST_SHARED: usize = 3;

type Conditions = BTreeSet<ConditionId>;

/// What a rule matches, its context included.
#[derive(Clone, Copy)]
pub struct Matches {
    /// The bytes that are a match on their own.
    pub singles: ByteSet,
    pub has_longer: bool,
}

struct Building {
    condition: String,
    name: String,
    is_exclusive: bool,
    patterns: Vec<RuleId>,
    end: Option<RuleId>,
    no_match: Option<RuleId>,
    /// The bytes at which `no_match` stands for a rule with `yyless(0)`.
    given_back: ByteSet,
    /// Whether any of its rules starts with `^`.
    has_line_starts: bool,
    /// Whether its next match may come straight after a `yymore`.
    may_hold_text: bool,
}

pub struct Modes(Vec<Building>);

impl Modes {
    pub fn new(conditions: &[Condition]) -> Self {
        let mut modes = Self(Vec::new());
        modes.declare("INITIAL", MAIN.into(), false);
        for Condition { name, is_exclusive } in conditions {
            if modes.0.iter().all(|mode| mode.condition != *name) {
                modes.declare(name, names::unlike(name.clone(), |it| it == MAIN), *is_exclusive);
            }
        }
        modes
    }

    fn declare(&mut self, condition: &str, name: String, is_exclusive: bool) {
        self.0.push(Building {
            condition: condition.into(),
            name,
            is_exclusive,
            patterns: Vec::new(),
            end: None,
            no_match: None,
            given_back: ByteSet::EMPTY,
            has_line_starts: false,
            may_hold_text: false,
        });
    }

    pub fn condition_names(&self) -> Vec<&str> {
        self.0.iter().map(|mode| &*mode.condition).collect()
    }

    pub fn has_condition(&self, name: &str) -> bool {
        self.resolve(&[Step::Switch(name.into())]).is_some()
    }

    /// Makes this condition the start mode, in place of `INITIAL`.
    pub fn start_in(&mut self, condition: &str) {
        if let Some(start @ 1..) = self.0.iter().position(|mode| mode.condition == condition) {
            self.0[0].name = self.0[0].condition.clone();
            self.0[start].name = MAIN.into();
        }
    }

    /// Whether a rule under these conditions may match straight after a `yymore`.
    pub fn may_hold_text(&self, conditions: &Conditions) -> bool {
        self.chosen(conditions).into_iter().any(|index| self.0[index].may_hold_text)
    }

    /// The steps with the modes' names; `None` if one names no condition.
    pub fn resolve(&self, steps: &[Step]) -> Option<Vec<Step>> {
        let name = |condition: &String| match &**condition {
            "0" => Some(self.0[0].name.clone()),
            _ => self
                .0
                .iter()
                .find(|mode| mode.condition == *condition)
                .map(|mode| mode.name.clone()),
        };
        let resolve = |step: &Step| match step {
            Step::Push(condition) => name(condition).map(Step::Push),
            Step::Pop => Some(Step::Pop),
            Step::Switch(condition) => name(condition).map(Step::Switch),
        };
        steps.iter().map(resolve).collect()
    }

    /// The modes that a pattern under these conditions is in.
    fn chosen(&self, conditions: &Conditions) -> Vec<usize> {
        let is_in = |&index: &usize| match conditions.is_empty() {
            true => !self.0[index].is_exclusive,
            false => conditions.contains(&ConditionId(index)),
        };
        (0..self.0.len()).filter(is_in).collect()
    }

    /// The modes that the lexer may be in after these steps, from one of `from`.
    fn reached(&self, from: &[usize], steps: &[Step]) -> Vec<usize> {
        let all = 0..self.0.len();
        match steps.last() {
            None => from.into(),
            Some(Step::Pop) => all.collect(),
            Some(Step::Push(name) | Step::Switch(name)) => {
                all.filter(|&index| self.0[index].name == *name).collect()
            }
        }
    }

    /// Takes note of what bears on [`Self::add_no_match`]. Every rule is surveyed before any is added.
    pub fn survey(&mut self, rule: &WrittenRule, action: &Action) {
        let chosen = self.chosen(&rule.conditions);
        if rule.pattern.as_ref().is_some_and(|pattern| pattern.starts_line) {
            chosen.iter().for_each(|&index| self.0[index].has_line_starts = true);
        }
        if action.holds_text {
            let steps = self.resolve(&action.steps).unwrap_or_default();
            for index in self.reached(&chosen, &steps) {
                self.0[index].may_hold_text = true;
            }
        }
    }

    /// The rule loses those of its one-byte matches that an earlier rule gives back.
    pub fn add(
        &mut self,
        draft: &mut Draft,
        rule: Rule,
        matches: Matches,
        conditions: &Conditions,
    ) {
        let id = draft.add(rule.clone());
        for index in self.chosen(conditions) {
            let mode = &mut self.0[index];
            let kept = matches.singles.without(mode.given_back);
            let lost = matches.singles.without(kept);
            if lost == ByteSet::EMPTY {
                mode.patterns.push(id);
                continue;
            }
            let exactly = |set: ByteSet| match rule.case {
                Case::Exact => set.spelt(),
                _ => format!("(?-i:{})", set.spelt()),
            };
            let pattern = match &rule.matcher {
                _ if kept == ByteSet::EMPTY && !matches.has_longer => {
                    let message = "an earlier rule with `yyless(0)` takes all that this one matches, so it is left out there";
                    draft.warnings.push(Note::new(rule.origin.clone(), message));
                    continue;
                }
                Matcher::Regex(text) => format!("({text}){{-}}{}", exactly(lost)),
                _ => exactly(kept),
            };
            mode.patterns.push(draft.add(Rule {
                matcher: Matcher::Regex(pattern),
                is_implied: true,
                ..rule.clone()
            }));
        }
    }

    /// Has `on: NoMatch` stand for a rule that matches one of `bytes` and gives it back. Returns
    /// whether it can.
    pub fn add_no_match(
        &mut self,
        draft: &mut Draft,
        rule: &Rule,
        bytes: ByteSet,
        conditions: &Conditions,
    ) -> bool {
        let chosen = self.chosen(conditions);
        let moves_on =
            !rule.steps.is_empty() && !rule.steps.iter().any(|step| matches!(step, Step::Push(_)));
        let fits = |&index: &usize| {
            let is_like = |id: RuleId| {
                let other = &draft.rules[id.0];
                (&other.name, other.outcome, &other.steps)
                    == (&rule.name, rule.outcome, &rule.steps)
            };
            self.0[index].no_match.is_none_or(is_like)
                && !self.leads_back(draft, rule, &chosen, |mode| mode.no_match)
        };
        // flex gives held text back too, and takes the byte for the one before the next match.
        let is_alike = !chosen.iter().any(|&index| self.0[index].may_hold_text)
            && !self.reached(&chosen, &rule.steps).iter().any(|&it| self.0[it].has_line_starts);
        if !moves_on || !is_alike || !chosen.iter().all(fits) {
            return false;
        }
        let id = draft.add(Rule { matcher: Matcher::NoMatch, ..rule.clone() });
        for index in chosen {
            let mode = &mut self.0[index];
            mode.no_match.get_or_insert(id);
            mode.given_back = mode.given_back.union(bytes);
        }
        true
    }

    /// With no conditions, it is for each mode that has no such rule so far, exclusive or not.
    pub fn add_end(&mut self, draft: &mut Draft, mut rule: Rule, conditions: &Conditions) {
        for index in 0..self.0.len() {
            if self.0[index].end.is_some()
                || !conditions.is_empty() && !conditions.contains(&ConditionId(index))
            {
                continue;
            }
            let mut own = rule.clone();
            // flex would go round for as long as it is asked for tokens.
            if self.leads_back(draft, &rule, &[index], |mode| mode.end) {
                own.steps.clear();
            }
            self.0[index].end = Some(draft.add(own));
            rule.is_implied = true;
            rule.comments.clear();
        }
    }

    /// Whether `rule` switches to one of the modes `from`, at once or by way of others' like rules.
    fn leads_back<'d>(
        &self,
        draft: &'d Draft,
        mut rule: &'d Rule,
        from: &[usize],
        like: fn(&Building) -> Option<RuleId>,
    ) -> bool {
        while let Some(Step::Switch(name)) =
            rule.steps.last().filter(|_| !rule.steps.contains(&Step::Pop))
        {
            let Some(target) = self.0.iter().position(|mode| mode.name == *name) else { break };
            match like(&self.0[target]) {
                _ if from.contains(&target) => return true,
                Some(id) => rule = &draft.rules[id.0],
                None => break,
            }
        }
        false
    }

    /// `default` is flex's rule for a byte that no other matches.
    pub fn finish(self, draft: &mut Draft, default: Option<&Rule>) {
        for mode in self.0 {
            let mut ids = mode.patterns;
            let rest = mode.given_back.complement();
            let bytewise = Matcher::Regex(rest.spelt());
            let last = match default {
                _ if rest == ByteSet::EMPTY => None,
                // Without a rule, `on: NoMatch` would take these bytes too.
                None => mode.no_match.map(|_| Rule {
                    outcome: Outcome::Error("no rule matches this"),
                    ..Rule::implied(bytewise)
                }),
                Some(rule) if mode.no_match.is_none() && can_take_runs(rule) => Some(rule.clone()),
                Some(rule) => Some(Rule { matcher: bytewise, ..rule.clone() }),
            };
            ids.extend(last.map(|rule| draft.add(rule)));
            ids.extend(mode.no_match.into_iter().chain(mode.end));
            let place = if mode.name == MAIN { 0 } else { draft.modes.len() };
            let entries = ids.into_iter().map(Entry::Rule).collect();
            draft.modes.insert(place, Mode { name: mode.name, entries });
        }
    }
}

/// Whether it makes no difference if the default rule takes many bytes at a time.
fn can_take_runs(rule: &Rule) -> bool {
    rule.steps.is_empty() && (rule.outcome == Outcome::Skip || rule.name.as_deref() == Some(ECHO))
}

/// Moves each long run of rules that several modes have into a mode that they include.
pub fn share_runs(draft: &mut Draft) {
    let mut owners: Vec<Vec<usize>> = vec![Vec::new(); draft.rules.len()];
    for (index, mode) in draft.modes.iter().enumerate() {
        for entry in &mode.entries {
            let Entry::Rule(id) = entry else { continue };
            if draft.rules[id.0].has_pattern() {
                owners[id.0].push(index);
            }
        }
    }
    let ids: Vec<RuleId> =
        (0..owners.len()).filter(|&id| !owners[id].is_empty()).map(RuleId).collect();
    for run in ids.chunk_by(|a, b| owners[a.0] == owners[b.0]) {
        let users = &owners[run[0].0];
        if users.len() < 2 || run.len() < LEAST_SHARED {
            continue;
        }
        let name = (1..)
            .map(|number| format!("shared{number}"))
            .find(|name| draft.modes.iter().all(|it| it.name != *name));
        let name = name.unwrap_or_default();
        let entries: Vec<Entry> = run.iter().copied().map(Entry::Rule).collect();
        for &user in users {
            let own = &mut draft.modes[user].entries;
            let first = own.iter().position(|entry| *entry == entries[0]).unwrap_or(0);
            own.splice(first..first + entries.len(), [Entry::Include(name.clone())]);
        }
        draft.modes.push(Mode { name, entries });
    }
}
