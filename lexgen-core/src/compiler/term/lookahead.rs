//! Lookahead as conditions: terms that the whole rest of the input must match.

use super::{Node, Term, Terms};
use crate::compiler::recursion::deeper;

impl Terms {
    /// `(?=body)`, or `(?!body)`.
    pub(super) fn lookahead(&mut self, body: Term, negated: bool) -> Term {
        let starts_so = self.concat(body, Term::ANYTHING);
        match if negated { self.not(starts_so) } else { starts_so } {
            Term::NOTHING => Term::NOTHING,
            Term::ANYTHING => Term::EPSILON,
            condition => self.intern(Node::Ahead(condition)),
        }
    }

    /// What the rest of the input must match for a match of `term` to end right here.
    pub fn end_condition(&mut self, term: Term) -> Term {
        match *self.node(term) {
            _ if !self.facts(term).has_lookahead => {
                let here = self.assertion(self.nullable(term));
                self.concat(here, Term::ANYTHING)
            }
            Node::Ahead(condition) => condition,
            Node::Or(ref parts) => {
                let parts =
                    parts.clone().into_iter().map(|it| deeper(|| self.end_condition(it))).collect();
                self.or(parts)
            }
            // The parser lets lookahead into nothing else but concatenations.
            _ => {
                let (mut conditions, mut rest) = (Vec::new(), Some(term));
                while let Some(term) = rest.filter(|_| conditions.last() != Some(&Term::NOTHING)) {
                    let first;
                    (first, rest) = match *self.node(term) {
                        Node::Concat(first, rest) => (first, Some(rest)),
                        _ => (term, None),
                    };
                    conditions.push(deeper(|| self.end_condition(first)));
                }
                self.and(conditions)
            }
        }
    }

    /// The inputs that are a match of `term`, its lookahead satisfied, and then a match of `rest`.
    pub fn followed_by(&mut self, term: Term, rest: Term) -> Term {
        match *self.node(term) {
            _ if !self.facts(term).has_lookahead => self.concat(term, rest),
            Node::Ahead(condition) => self.and(vec![condition, rest]),
            Node::Or(ref parts) => {
                let parts = parts
                    .clone()
                    .into_iter()
                    .map(|it| deeper(|| self.followed_by(it, rest)))
                    .collect();
                self.or(parts)
            }
            _ => self
                .factors(term)
                .into_iter()
                .rfold(rest, |rest, it| deeper(|| self.followed_by(it, rest))),
        }
    }
}
