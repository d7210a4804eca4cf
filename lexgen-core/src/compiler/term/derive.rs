//! Brzozowski's derivative: what is left of a term after one character.
//!
//! ```text
//! ∂ε = ∂∅ = ∅                     ∂(r|s) = ∂r | ∂s
//! ∂S = ε if c ∈ S, else ∅         ∂(r&s) = ∂r & ∂s
//! ∂(rs) = ∂r·s | ν(r)·∂s          ∂(¬r)  = ¬∂r
//! ∂(r{m,n}) = ∂r·r{m-1,n-1}, with m = 0 if ν(r)
//! ```
//!
//! ν, nullability, depends on the characters on both sides of the position. That is all that
//! assertions add.

use rustc_hash::FxHashSet;

use super::{Node, Term, Terms};
use crate::compiler::recursion::deeper;
use crate::compiler::syntax::{Count, Side};

/// A character, with the context of the position just before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol {
    pub value: u32,
    pub before: Side,
    /// The sort of the character itself.
    pub side: Side,
}

impl Terms {
    pub fn derive(&mut self, term: Term, symbol: Symbol) -> Term {
        self.work += 1;
        // Nearly all of a spec is literals, which are quicker to derive than to look up.
        let (first, rest) = match *self.node(term) {
            Node::Concat(first, rest) => (first, rest),
            _ => (term, Term::EPSILON),
        };
        if let Node::Set(set) = *self.node(first) {
            return if self.sets[set.0 as usize].contains(symbol.value) {
                rest
            } else {
                Term::NOTHING
            };
        }
        let key = (
            term,
            if self.has_assertion(term) { symbol } else { Symbol { before: Side::Edge, ..symbol } },
        );
        if let Some(&derivative) = self.derivatives.get(&key) {
            return derivative;
        }
        if self.check().is_err() {
            return Term::NOTHING;
        }
        let derivative = deeper(|| self.derive_afresh(term, symbol));
        self.derivatives.insert(key, derivative);
        self.bytes += 32;
        derivative
    }

    /// As [`Self::derive`], for a caller that remembers the result itself.
    ///
    /// Sums are gathered in one list, and each tail is visited once, so long chains of nullable
    /// factors cost neither stack nor quadratic time.
    pub fn derive_afresh(&mut self, term: Term, symbol: Symbol) -> Term {
        let nullable =
            |terms: &Self, r: Term| terms.nullable(r).contains(symbol.before, symbol.side);
        let (mut sum, mut pending, mut tails) =
            (Vec::with_capacity(16), Vec::with_capacity(16), FxHashSet::default());
        pending.push(term);
        while let Some(part) = pending.pop() {
            match *self.node(part) {
                Node::Empty(_) | Node::Ahead(_) => {}
                Node::Or(ref parts) => pending.extend_from_slice(parts),
                Node::Concat(r, s) => {
                    self.derive_then(r, symbol, s, &mut sum);
                    if nullable(self, r) && tails.insert(s) {
                        pending.push(s);
                    }
                }
                _ if part != term => sum.push(self.derive(part, symbol)),
                Node::Set(_) => sum.push(self.derive(part, symbol)),
                Node::And(ref parts) => {
                    let parts = parts.clone().into_iter().map(|r| self.derive(r, symbol)).collect();
                    sum.push(self.and(parts));
                }
                Node::Not(r) => {
                    let derivative = self.derive(r, symbol);
                    sum.push(self.not(derivative));
                }
                Node::Repeat(r, count) => {
                    let min = if nullable(self, r) { 0 } else { count.min };
                    let rest = self.repeat(r, Count { min, ..count }.less_one());
                    self.derive_then(r, symbol, rest, &mut sum);
                }
                Node::Choice(..) | Node::Loop(_) => sum.push(self.derive_in_order(part, symbol)),
            }
        }
        self.or(sum)
    }

    /// Adds `∂r·s` to `sum`, multiplied out so that equal alternatives meet.
    fn derive_then(&mut self, r: Term, symbol: Symbol, s: Term, sum: &mut Vec<Term>) {
        let derivative = self.derive(r, symbol);
        match self.node(derivative) {
            Node::Or(parts) => {
                let first = sum.len();
                sum.extend_from_slice(parts);
                for part in &mut sum[first..] {
                    *part =
                        if self.check().is_ok() { self.concat(*part, s) } else { Term::NOTHING };
                }
            }
            _ => sum.push(self.concat(derivative, s)),
        }
    }
}
