//! Smart constructors. Each rewrite keeps the language; together they keep the number of
//! derivatives finite, and close to the minimum.

use super::{Node, SetId, Term, Terms};
use crate::compiler::syntax::{CharSet, Contexts, Count};

impl Terms {
    pub fn set(&mut self, set: &CharSet) -> Term {
        if set.ranges().is_empty() {
            return Term::NOTHING;
        }
        let (index, is_new) = self.sets.insert_full(set.clone());
        self.charge(
            set.ranges().len() / 16,
            if is_new { 64 + size_of_val(set.ranges()) } else { 0 },
        );
        self.intern(Node::Set(SetId(index as u32)))
    }

    /// The empty string, only at positions with these contexts.
    pub fn assertion(&mut self, contexts: Contexts) -> Term {
        self.intern(Node::Empty(contexts))
    }

    pub fn concat(&mut self, first: Term, second: Term) -> Term {
        match (first, second) {
            (Term::NOTHING, _) | (_, Term::NOTHING) => Term::NOTHING,
            (Term::EPSILON, other) | (other, Term::EPSILON) => other,
            (_, Term::ANYTHING) if self.nullable(first) == Contexts::ALL => Term::ANYTHING,
            // (rs)t = r(st)
            _ if matches!(self.node(first), Node::Concat(..)) => self
                .factors(first)
                .into_iter()
                .rfold(second, |rest, factor| self.concat(factor, rest)),
            _ => self.intern(Node::Concat(first, second)),
        }
    }

    /// The terms that `term` is a concatenation of.
    pub(super) fn factors(&self, mut term: Term) -> Vec<Term> {
        let mut factors = Vec::new();
        while let Node::Concat(first, rest) = *self.node(term) {
            factors.push(first);
            term = rest;
        }
        factors.push(term);
        factors
    }

    pub fn or(&mut self, mut parts: Vec<Term>) -> Term {
        self.flatten(&mut parts, Term::NOTHING, |node| {
            if let Node::Or(inner) = node { Some(inner) } else { None }
        });
        if parts.len() > 1 {
            if self.covers_both_ways(&parts, Term::ANYTHING) {
                return Term::ANYTHING;
            }
            self.merge_sets(&mut parts, |sets| {
                CharSet::new(sets.iter().flat_map(|set| set.ranges()).copied())
            });
            self.merge_counts(&mut parts);
            // ε|r = r where r is nullable
            if parts[0] == Term::EPSILON
                && parts[1..].iter().any(|&it| self.nullable(it) == Contexts::ALL)
            {
                parts.remove(0);
            }
        }
        self.collect(parts, Term::NOTHING, Node::Or)
    }

    pub fn and(&mut self, mut parts: Vec<Term>) -> Term {
        self.flatten(&mut parts, Term::ANYTHING, |node| {
            if let Node::And(inner) = node { Some(inner) } else { None }
        });
        self.merge_sets(&mut parts, |sets| {
            sets.iter().fold(sets[0].clone(), |so_far, set| so_far.intersection(set))
        });
        if self.covers_both_ways(&parts, Term::NOTHING) {
            return Term::NOTHING;
        }
        if parts.first() == Some(&Term::EPSILON) {
            match parts.iter().fold(Contexts::ALL, |so_far, &it| so_far & self.nullable(it)) {
                Contexts::NONE => return Term::NOTHING,
                Contexts::ALL => return Term::EPSILON,
                _ => {}
            }
        }
        self.collect(parts, Term::ANYTHING, Node::And)
    }

    pub fn not(&mut self, term: Term) -> Term {
        match (term, self.node(term)) {
            (Term::NOTHING, _) => Term::ANYTHING,
            (Term::ANYTHING, _) => Term::NOTHING,
            (_, &Node::Not(inner)) => inner,
            _ => self.intern(Node::Not(term)),
        }
    }

    pub fn repeat(&mut self, body: Term, mut count: Count) -> Term {
        let nullable = self.nullable(body) == Contexts::ALL;
        if nullable {
            count.min = 0;
        }
        match *self.node(body) {
            _ if count.max == 0 => Term::EPSILON,
            Node::Empty(_) if count.min == 0 => Term::EPSILON,
            Node::Empty(_) => body,
            _ if count == Count::ONCE || (nullable && count == Count::OPTIONAL) => body,
            // (ε|r){m,n} = r{0,n}
            Node::Or(ref parts) if parts[0] == Term::EPSILON => {
                let body = self.or(parts[1..].to_vec());
                self.repeat(body, count)
            }
            Node::Repeat(inner, inner_count) => match product(inner_count, count) {
                Some(count) => self.repeat(inner, count),
                None => self.intern(Node::Repeat(body, count)),
            },
            _ => self.intern(Node::Repeat(body, count)),
        }
    }

    /// Splices in nested parts, drops the `unit`, sorts, and removes repeats.
    fn flatten(
        &mut self,
        parts: &mut Vec<Term>,
        unit: Term,
        nested: impl Fn(&Node) -> Option<&[Term]>,
    ) {
        for index in 0..parts.len() {
            if let Some(inner) = nested(self.node(parts[index])) {
                parts[index] = unit;
                parts.extend_from_slice(inner);
            }
        }
        self.work += parts.len();
        parts.retain(|&part| part != unit);
        parts.sort_unstable();
        parts.dedup();
    }

    fn collect(&mut self, parts: Vec<Term>, unit: Term, node: fn(Box<[Term]>) -> Node) -> Term {
        match parts[..] {
            [] => unit,
            [only] => only,
            _ => self.intern(node(parts.into())),
        }
    }

    /// Whether sorted `parts` hold `zero`, or a term together with its complement.
    fn covers_both_ways(&self, parts: &[Term], zero: Term) -> bool {
        let has_opposite = |part: Term| matches!(self.node(part), Node::Not(inner) if parts.binary_search(inner).is_ok());
        parts.iter().any(|&part| part == zero || has_opposite(part))
    }

    fn merge_sets(&mut self, parts: &mut Vec<Term>, merge: impl Fn(&[&CharSet]) -> CharSet) {
        let as_set = |&part: &Term| match *self.node(part) {
            Node::Set(id) => Some(&self.sets[id.0 as usize]),
            _ => None,
        };
        if parts.iter().filter_map(as_set).nth(1).is_some() {
            let sets: Vec<&CharSet> = parts.iter().filter_map(as_set).collect();
            let (merged, cost) =
                (merge(&sets), sets.iter().map(|set| set.ranges().len()).sum::<usize>() / 4);
            parts.retain(|part| as_set(part).is_none());
            self.work += cost;
            parts.push(self.set(&merged));
            parts.sort_unstable();
        }
    }

    /// r{3}s|r{4}s = r{3,4}s. Without this, the derivatives of nested counts grow with the input.
    fn merge_counts(&mut self, parts: &mut Vec<Term>) {
        let as_counted = |&part: &Term| {
            let (first, rest) = match *self.node(part) {
                Node::Concat(first, rest) => (first, rest),
                _ => (part, Term::EPSILON),
            };
            if let Node::Repeat(body, count) = *self.node(first) {
                Some((body, rest, count, Some(part)))
            } else {
                None
            }
        };
        let mut counted = Vec::with_capacity(parts.len());
        counted.extend(parts.iter().filter_map(as_counted));
        let before = counted.len();
        counted.sort_unstable_by_key(|&(body, rest, count, _)| {
            u128::from(body.0) << 64 | u128::from(rest.0) << 32 | u128::from(count.min)
        });
        counted.dedup_by(|next, last| {
            let touches =
                (next.0, next.1) == (last.0, last.1) && next.2.min <= last.2.max.saturating_add(1);
            if touches {
                (last.2.max, last.3) = (last.2.max.max(next.2.max), None);
            }
            touches
        });
        if counted.len() < before {
            parts.retain(|part| as_counted(part).is_none());
            for (body, rest, count, unchanged) in counted {
                parts.push(unchanged.unwrap_or_else(|| {
                    let first = self.repeat(body, count);
                    self.concat(first, rest)
                }));
            }
            self.flatten(parts, Term::NOTHING, |node| {
                if let Node::Or(inner) = node { Some(inner) } else { None }
            });
        }
    }
}

/// The count of `(r{inner}){outer}` as a repetition of `r`, if it leaves no gaps and fits.
fn product(inner: Count, outer: Count) -> Option<Count> {
    let wide = u64::from;
    let gapless = outer.min == outer.max
        || (wide(outer.min) + 1) * wide(inner.min) <= wide(outer.min) * wide(inner.max) + 1;
    let times = |a: u32, b: u32| a.checked_mul(b).filter(|&product| product != Count::UNBOUNDED);
    let unbounded = inner.max == Count::UNBOUNDED || outer.max == Count::UNBOUNDED;
    let max = if unbounded { Count::UNBOUNDED } else { times(inner.max, outer.max)? };
    Some(Count { min: times(inner.min, outer.min)?, max }).filter(|_| gapless)
}
