//! The derivative of a pattern whose alternatives are tried in order, as one with a lazy quantifier is.
//!
//! Such a term is a list of *threads*, the most preferred first. Once a thread has matched, those
//! after it can never be chosen, and are dropped (Moseley and others, 2023). So the last place at
//! which the term is nullable ends its preferred match, and lexing still takes the longest.
//!
//! With `k` for the rest of a thread, and a comma for "and then":
//!
//! ```text
//! ∂ε = nothing, and drop all later threads     ∂((r|s)k)      = ∂(rk), ∂(sk)
//! ∂(Sk) = k if c ∈ S                           ∂(r{m,n}k)     = ∂(r·r{m-1,n-1}·k) if m > 0
//! ∂(ak) = ∂k if the assertion a holds          ∂(r{0,n}k)     = ∂(r·r{0,n-1}·k), ∂k
//!                                              ∂(r{0,n}?k)    = ∂k, ∂(r·r{0,n-1}?·k)
//! ```
//!
//! A thread that has been met before in the same step is passed over. That is what ends a loop
//! over the empty string, and at the same point as in the `regex` crate.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Direction, Node, Symbol, Term, Terms};
use crate::compiler::recursion::deeper;
use crate::compiler::syntax::{Contexts, Count, Expr, Form};

/// Where a choice or a loop is written in its pattern. Two that only look alike must stay two, or a
/// loop over the empty string would end too soon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Site(u32);

impl Site {
    /// That of the list of threads.
    const WHOLE: Self = Self(0);

    fn advance(&mut self) -> Self {
        self.0 += 1;
        *self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Loop {
    pub site: Site,
    pub body: Term,
    pub count: Count,
    pub is_lazy: bool,
}

impl Terms {
    pub(super) fn derive_in_order(&mut self, term: Term, symbol: Symbol) -> Term {
        let mut threads: IndexSet<Term, FxBuildHasher> = IndexSet::default();
        let mut seen = FxHashSet::default();
        // The most preferred is on top.
        let mut pending = vec![term];
        while let Some(thread) = pending.pop().filter(|_| self.check().is_ok()) {
            self.work += 1;
            if !seen.insert(thread) {
                continue;
            }
            let (first, k) = match *self.node(thread) {
                Node::Concat(first, rest) => (first, rest),
                _ => (thread, Term::EPSILON),
            };
            match *self.node(first) {
                Node::Empty(contexts) if !contexts.contains(symbol.before, symbol.side) => {}
                Node::Empty(_) if k == Term::EPSILON => break,
                Node::Empty(_) => pending.push(k),
                Node::Set(set) => {
                    if self.sets[set.0 as usize].contains(symbol.value) {
                        threads.insert(k);
                    }
                }
                Node::Choice(_, ref parts) => {
                    for r in parts.clone().into_iter().rev() {
                        pending.push(self.concat(r, k));
                    }
                }
                Node::Loop(looped) => {
                    let rest = self.looped(Loop { count: looped.count.less_one(), ..looped });
                    let rest = self.concat(rest, k);
                    let again = self.concat(looped.body, rest);
                    match looped {
                        _ if looped.count.min > 0 => pending.push(again),
                        Loop { is_lazy: true, .. } => pending.extend([again, k]),
                        Loop { is_lazy: false, .. } => pending.extend([k, again]),
                    }
                }
                _ => unreachable!("`lower_in_order` makes no other term"),
            }
        }
        self.choice(Site::WHOLE, threads.into_iter().collect())
    }

    /// `pattern` may have no intersection, complement or lookahead.
    pub(super) fn lower_in_order(&mut self, pattern: &Expr) -> Term {
        let mut last_site = Site::WHOLE;
        let thread = self.lower_part(pattern, &mut last_site);
        self.choice(Site::WHOLE, vec![thread])
    }

    fn lower_part(&mut self, expr: &Expr, last_site: &mut Site) -> Term {
        if self.check().is_err() {
            return Term::NOTHING;
        }
        let parts = expr.form().parts().iter();
        let parts: Vec<Term> = deeper(|| parts.map(|it| self.lower_part(it, last_site)).collect());
        match *expr.form() {
            Form::Sequence(_) => {
                parts.into_iter().rfold(Term::EPSILON, |rest, part| self.concat(part, rest))
            }
            Form::Either(_) => self.choice(last_site.advance(), parts),
            Form::Repeat(_, count) | Form::LazyRepeat(_, count) => {
                let is_lazy = matches!(expr.form(), Form::LazyRepeat(..));
                let looped = Loop { site: last_site.advance(), body: parts[0], count, is_lazy };
                if count != Count::STAR || self.nullable(looped.body) == Contexts::NONE {
                    return self.looped(looped);
                }
                // r* = (r+)?, so that a first round that is empty leaves the loop.
                let body = self.looped(Loop { count: Count::PLUS, ..looped });
                let site = last_site.advance();
                self.looped(Loop { site, body, count: Count::OPTIONAL, is_lazy })
            }
            Form::Group(..) => parts[0],
            _ => self.lower(expr, Direction::Forward),
        }
    }

    pub(super) fn choice(&mut self, site: Site, mut parts: Vec<Term>) -> Term {
        parts.retain(|&part| part != Term::NOTHING);
        match parts[..] {
            [] => Term::NOTHING,
            [Term::EPSILON, ..] if site == Site::WHOLE => Term::EPSILON,
            _ => self.intern(Node::Choice(site, parts.into())),
        }
    }

    pub(super) fn looped(&mut self, looped: Loop) -> Term {
        match looped {
            _ if looped.count.max == 0 => Term::EPSILON,
            Loop { body: Term::NOTHING, count, .. } => self.repeat(Term::NOTHING, count),
            _ => self.intern(Node::Loop(looped)),
        }
    }
}
