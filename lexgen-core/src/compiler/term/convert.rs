//! From patterns to terms, and back for showing them.

use rustc_hash::FxHashMap;

use super::{Loop, Node, Term, Terms};
use crate::compiler::recursion::deeper;
use crate::compiler::syntax::{Count, Expr, Form};

/// Which way a term reads the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl Terms {
    pub fn lower(&mut self, expr: &Expr, direction: Direction) -> Term {
        self.lower_shared(expr, direction, &mut FxHashMap::default())
    }

    fn lower_shared(
        &mut self,
        expr: &Expr,
        direction: Direction,
        done: &mut FxHashMap<usize, Term>,
    ) -> Term {
        if let Form::Set(set) = expr.form() {
            return self.set(set);
        } else if let Some(&term) = done.get(&expr.identity()) {
            return term;
        } else if self.check().is_err() {
            return Term::NOTHING;
        }
        if let (Form::InOrder(pattern), Direction::Forward) = (expr.form(), direction) {
            return self.lower_in_order(pattern);
        }
        let parts = expr.form().parts().iter();
        let mut parts: Vec<Term> =
            deeper(|| parts.map(|it| self.lower_shared(it, direction, done)).collect());
        let term = match *expr.form() {
            Form::Set(ref set) => self.set(set),
            Form::Assert(contexts) if direction == Direction::Forward => self.assertion(contexts),
            Form::Assert(contexts) => self.assertion(contexts.reversed()),
            Form::Sequence(_) => {
                if direction == Direction::Backward {
                    parts.reverse();
                }
                self.sequence(parts)
            }
            Form::Either(_) => self.or(parts),
            Form::Both(_) => self.and(parts),
            Form::Not(_) => self.not(parts[0]),
            Form::Repeat(_, count) | Form::LazyRepeat(_, count) => self.repeat(parts[0], count),
            Form::Group(..) | Form::InOrder(_) => parts[0],
            Form::Lookahead { negated, .. } => self.lookahead(parts[0], negated),
        };
        done.insert(expr.identity(), term);
        term
    }

    /// Concatenates, with r{a,b}r{c,d} = r{a+c,b+d}. Derivatives do without this rewrite, which
    /// could make counts grow without end there.
    fn sequence(&mut self, mut parts: Vec<Term>) -> Term {
        let counted = |terms: &Self, term: Term| match *terms.node(term) {
            Node::Repeat(body, count) => (body, count),
            _ => (term, Count::ONCE),
        };
        let add = |a: u32, b: u32| a.checked_add(b).filter(|&sum| sum != Count::UNBOUNDED);
        parts.dedup_by(|next, last| {
            let ((body, a), (other, b)) = (counted(self, *last), counted(self, *next));
            let unbounded = a.max == Count::UNBOUNDED || b.max == Count::UNBOUNDED;
            let max = if unbounded { Some(Count::UNBOUNDED) } else { add(a.max, b.max) };
            let count = add(a.min, b.min)
                .zip(max)
                .filter(|_| body == other && (a, b) != (Count::ONCE, Count::ONCE));
            count.map(|(min, max)| *last = self.repeat(body, Count { min, max })).is_some()
        });
        parts.into_iter().rfold(Term::EPSILON, |rest, part| self.concat(part, rest))
    }

    pub fn raise(&self, term: Term) -> Expr {
        self.raise_shared(term, &mut FxHashMap::default())
    }

    fn raise_shared(&self, term: Term, done: &mut FxHashMap<Term, Expr>) -> Expr {
        if let Some(expr) = done.get(&term) {
            return expr.clone();
        }
        let mut raise = |part: &Term| deeper(|| self.raise_shared(*part, done));
        let expr = Expr::new(match self.node(term) {
            _ if term == Term::NOTHING => Form::Either(Vec::new()),
            _ if term == Term::EPSILON => Form::Sequence(Vec::new()),
            Node::Empty(contexts) => Form::Assert(*contexts),
            Node::Set(set) => Form::Set(self.sets[set.0 as usize].clone()),
            Node::Concat(..) => Form::Sequence(self.factors(term).iter().map(raise).collect()),
            Node::Choice(_, parts) if parts.len() == 1 => return raise(&parts[0]),
            Node::Or(parts) | Node::Choice(_, parts) => {
                Form::Either(parts.iter().map(raise).collect())
            }
            Node::And(parts) => Form::Both(parts.iter().map(raise).collect()),
            Node::Not(body) => Form::Not(raise(body)),
            Node::Loop(Loop { body, count, is_lazy: true, .. }) => {
                Form::LazyRepeat(raise(body), *count)
            }
            Node::Repeat(body, count) | Node::Loop(Loop { body, count, .. }) => {
                Form::Repeat(raise(body), *count)
            }
            Node::Ahead(condition) => match self.node(*condition) {
                Node::Not(body) => Form::Lookahead { body: raise(body), negated: true },
                _ => Form::Lookahead { body: raise(condition), negated: false },
            },
        });
        done.insert(term, expr.clone());
        expr
    }

    /// Copies a term from another arena, so that the rest of that one can be dropped.
    pub fn import(&mut self, from: &Self, term: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        if let Some(&copy) = done.get(&term) {
            return copy;
        }
        let mut import = |terms: &mut Self, part: Term| deeper(|| terms.import(from, part, done));
        let copy = match *from.node(term) {
            Node::Empty(contexts) => self.assertion(contexts),
            Node::Set(set) => self.set(&from.sets[set.0 as usize]),
            Node::Concat(..) => {
                from.factors(term).into_iter().rfold(Term::EPSILON, |rest, factor| {
                    let factor = import(self, factor);
                    self.concat(factor, rest)
                })
            }
            Node::Or(ref parts) | Node::And(ref parts) => {
                let parts = parts.iter().map(|&part| import(self, part)).collect();
                if matches!(from.node(term), Node::Or(_)) {
                    self.or(parts)
                } else {
                    self.and(parts)
                }
            }
            Node::Choice(site, ref parts) => {
                let parts = parts.iter().map(|&part| import(self, part)).collect();
                self.choice(site, parts)
            }
            Node::Loop(looped) => {
                let body = import(self, looped.body);
                self.looped(Loop { body, ..looped })
            }
            Node::Not(body) | Node::Repeat(body, _) | Node::Ahead(body) => {
                let body = import(self, body);
                match *from.node(term) {
                    Node::Repeat(_, count) => self.repeat(body, count),
                    Node::Ahead(_) => self.intern(Node::Ahead(body)),
                    _ => self.not(body),
                }
            }
        };
        done.insert(term, copy);
        copy
    }
}
