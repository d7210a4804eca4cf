//! Cuts a kind's rules into the [`Part`]s that [`crate::automaton::groups`] follows, and builds the
//! automaton for them. The parts mirror `regex::submatch`, and the tests compare the two.

mod conditions;

use std::fmt;

use indexmap::IndexSet;

use self::conditions::{InnerCondition, has_condition, without_conditions};
use crate::automaton::description::Alphabet;
use crate::automaton::groups::Part;
use crate::compiler::limits::Limit;
use crate::compiler::recursion::deeper;
use crate::compiler::spec::{RuleId, Spec};
use crate::compiler::syntax::{Expr, Form, Side};
use crate::compiler::term::{Classes, Direction, Term, Terms};

/// These bound the runtime's stack, and the module's size.
const MOST_PARTS: usize = 500;
const MOST_STATES: usize = 1000;
const MOST_CELLS: usize = 100_000;

/// The index of [`Part::Plain`].
const PLAIN: u16 = 0;

/// Why a module cannot find a kind's groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Repeated,
    InnerCondition,
    Ambiguous,
    TooLarge,
    Until,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Repeated => "a named group is inside a repetition",
            Self::InnerCondition => "an assertion or lookahead is not at an end of the pattern",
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

/// The fields of [`Groups`](crate::automaton::groups::Groups).
pub(crate) struct Division {
    pub alphabet: Alphabet,
    pub next: Vec<u32>,
    pub accepts: Vec<bool>,
    pub parts: Vec<Part>,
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

pub(crate) struct Divider<'d> {
    spec: &'d Spec,
    terms: &'d mut Terms,
    groups: &'d IndexSet<String>,
    parts: Vec<Part>,
    /// The first is dead.
    states: IndexSet<Term>,
}

fn has_named_group(expr: &Expr) -> bool {
    match expr.form() {
        Form::Group(_, Some(_)) => true,
        // What a negated pattern matches is no part of the text.
        Form::Not(_) => false,
        form => expr.groups() > 0 && form.parts().iter().any(|it| deeper(|| has_named_group(it))),
    }
}

/// Whether every match of `expr` gives this group a span.
fn is_certain(expr: &Expr, group: &str) -> bool {
    let in_part = |part: &Expr| deeper(|| is_certain(part, group));
    match expr.form() {
        _ if expr.groups() == 0 => false,
        Form::Group(body, name) => name.as_deref() == Some(group) || in_part(body),
        Form::Sequence(parts) | Form::Both(parts) => parts.iter().any(in_part),
        Form::Either(parts) => parts.iter().all(in_part),
        _ => false,
    }
}

impl<'d> Divider<'d> {
    pub fn new(spec: &'d Spec, terms: &'d mut Terms, groups: &'d IndexSet<String>) -> Self {
        Self { spec, terms, groups, parts: vec![Part::Plain], states: [Term::NOTHING].into() }
    }

    pub fn divide(mut self, rules: &[RuleId]) -> Result<Division, Refusal> {
        let candidates = self.candidates(rules)?;
        let mismatch = self.add(Part::Mismatch)?;
        self.first_of(candidates.iter().map(|it| &it.pattern), mismatch)?;
        let mut classes = Classes::new(self.terms);
        if classes.count() * self.states.len() > MOST_CELLS {
            return Err(Refusal::TooLarge);
        }
        self.check_order(&candidates, &mut classes)?;
        let next = self.explore(&mut classes)?;
        let accepts = |&term: &Term| self.terms.nullable(term).contains(Side::Edge, Side::Edge);
        let in_all = |group: &String| candidates.iter().all(|it| is_certain(&it.pattern, group));
        Ok(Division {
            alphabet: classes.alphabet,
            next,
            accepts: self.states.iter().map(accepts).collect(),
            is_certain: self.groups.iter().map(in_all).collect(),
            parts: self.parts,
        })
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
        let has_groups: Vec<bool> = all.iter().map(|it| has_named_group(&it.pattern)).collect();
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

    fn add(&mut self, part: Part) -> Result<u16, Refusal> {
        self.terms.check()?;
        if self.parts.len() == MOST_PARTS {
            return Err(Refusal::TooLarge);
        }
        self.parts.push(part);
        Ok(self.parts.len() as u16 - 1)
    }

    fn state(&mut self, expr: &Expr) -> u16 {
        self.states.insert_full(self.terms.lower(expr, Direction::Forward)).0 as u16
    }

    fn part(&mut self, expr: &Expr) -> Result<u16, Refusal> {
        if !has_named_group(expr) {
            return Ok(PLAIN);
        }
        deeper(|| match expr.form() {
            Form::Group(body, name) => {
                let body = self.part(body)?;
                match name.as_deref().and_then(|name| self.groups.get_index_of(name)) {
                    Some(number) => self.add(Part::Group { number: number as u16, body }),
                    None => Ok(body),
                }
            }
            Form::Either(parts) => {
                let needed = parts.iter().rposition(has_named_group).map_or(0, |last| last + 1);
                self.first_of(parts[..needed].iter(), PLAIN)
            }
            Form::Both(parts) => parts.iter().try_fold(PLAIN, |first, part| {
                let second = self.part(part)?;
                self.add(Part::Both { first, second })
            }),
            Form::Sequence(parts) => self.sequence(parts),
            Form::Repeat(_, count) if count.max > 1 => Err(Refusal::Repeated),
            Form::Repeat(body, count) if count.max == 1 => self.first_of([body].into_iter(), PLAIN),
            _ => Ok(PLAIN),
        })
    }

    fn first_of<'e>(
        &mut self,
        alternatives: impl DoubleEndedIterator<Item = &'e Expr>,
        if_none: u16,
    ) -> Result<u16, Refusal> {
        alternatives.rev().try_fold(if_none, |otherwise, alternative| {
            let part = Part::Either {
                test: self.state(alternative),
                then: self.part(alternative)?,
                otherwise,
            };
            self.add(part)
        })
    }

    fn sequence(&mut self, parts: &[Expr]) -> Result<u16, Refusal> {
        // Single characters in a row leave no choice, so they go as one.
        let is_single = |part: &Expr| matches!(part.form(), Form::Set(_));
        let runs = parts.chunk_by(|a, b| is_single(a) && is_single(b));
        let pieces: Vec<Expr> = runs.map(|run| Expr::sequence(run.to_vec())).collect();
        let mut tail = PLAIN;
        for (index, piece) in pieces.iter().enumerate().rev() {
            let head = self.part(piece)?;
            tail = match &pieces[index + 1..] {
                [] => head,
                _ if head == PLAIN && tail == PLAIN => PLAIN,
                rest => {
                    let head_state = self.state(piece);
                    let tail_state = self.state(&Expr::sequence(rest.to_vec()));
                    self.add(Part::Sequence { head, head_state, tail, tail_state })?
                }
            };
        }
        Ok(tail)
    }

    /// Finds all the states, and returns each one's successor on each class.
    fn explore(&mut self, classes: &mut Classes) -> Result<Vec<u32>, Refusal> {
        let mut next = Vec::new();
        while let Some(&term) = self.states.get_index(next.len() / classes.count()) {
            let leaders = classes.leaders(self.terms, [term]);
            next.extend([0; Alphabet::FIRST_CLASS]);
            for &leader in &leaders[Alphabet::FIRST_CLASS..] {
                let derivative = self.terms.derive(term, classes.symbol(Side::Edge, leader));
                next.push(self.states.insert_full(derivative).0 as u32);
            }
            self.terms.check()?;
            if self.states.len() > MOST_STATES || next.len() > MOST_CELLS {
                return Err(Refusal::TooLarge);
            }
        }
        Ok(next)
    }
}
