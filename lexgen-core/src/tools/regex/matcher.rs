//! Matching a text that comes piece by piece.

use std::fmt;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::lazy::State;
use super::{Cache, Regex};
use crate::Limits;
use crate::automaton::ids::ClassId;
use crate::compiler::syntax::{CharSet, Expr, Form, Side};
use crate::compiler::term::{Classes, Direction, Term, Terms};

/// Follows one text through a pattern, from [`Regex::matcher`].
///
/// ```
/// let mut matcher = lexgen_core::Regex::new("ab+")?.matcher();
/// matcher.feed("a");
/// assert!(!matcher.is_match() && matcher.can_match());
/// matcher.feed("bc");
/// assert!(!matcher.can_match());
/// # Ok::<(), lexgen_core::Diagnostics>(())
/// ```
pub struct Matcher {
    cache: Cache,
    state: State,
}

impl Matcher {
    pub(super) fn new(regex: &Regex) -> Self {
        let mut cache = regex.cache();
        cache.load(&regex.0.expr, Direction::Forward);
        let state = cache.start(ClassId::END);
        Self { cache, state }
    }

    /// Adds to the text.
    pub fn feed(&mut self, piece: &str) {
        self.state = self.cache.run(self.state, piece.as_bytes());
    }

    /// Whether the text so far matches, if it ends here.
    pub fn is_match(&self) -> bool {
        self.cache.accepts(self.state, ClassId::END)
    }

    /// Whether the text so far matches, or could with more. Where intersection or complement make
    /// that [too complex](super::TooComplex) to decide, the answer is yes.
    pub fn can_match(&self) -> bool {
        let (term, before) = self.cache.term(self.state);
        if self.is_match()
            || self.state == State::DEAD
            || self.cache.terms.is_surely_inhabited(term)
        {
            return self.state != State::DEAD;
        }
        let mut terms = Terms::limited(true, &Limits::default());
        let term = terms.import(&self.cache.terms, term, &mut FxHashMap::default());
        let mut classes = Classes::new(&mut terms);
        terms.shortest_match(&mut classes, term, before) != Ok(None)
    }

    /// The pattern that the rest of the text must match.
    pub fn derivative(&mut self) -> Regex {
        let (term, before) = self.cache.term(self.state);
        let is_match = self.is_match();
        let lazy = &mut *self.cache;
        let mut unfold = |before: Side| -> Vec<(ClassId, Term)> {
            let classes =
                lazy.classes.preferred.iter().filter(|_| lazy.terms.has_assertion(term)).copied();
            let classes: Vec<ClassId> = classes.collect();
            classes
                .into_iter()
                .map(|class| (class, lazy.terms.derive(term, lazy.classes.symbol(before, class))))
                .collect()
        };
        let (here, at_start) = (unfold(before), unfold(Side::Edge));
        if here == at_start
            && is_match == lazy.terms.nullable(term).contains(Side::Edge, Side::Edge)
        {
            return Regex::over(lazy.terms.raise(term), true);
        }
        // An assertion at the front looks back at text that the new pattern will not see, so it is
        // settled now, by spelling out the first character.
        let mut firsts: IndexMap<Term, CharSet> = IndexMap::new();
        for (class, rest) in here.into_iter().filter(|&(_, rest)| rest != Term::NOTHING) {
            let members = lazy.classes.members(class);
            firsts.entry(rest).and_modify(|set| *set = set.union(&members)).or_insert(members);
        }
        let spelt = firsts.into_iter().map(|(rest, set)| {
            Expr::sequence(vec![Expr::new(Form::Set(set)), lazy.terms.raise(rest)])
        });
        Regex::over(
            Expr::either(spelt.chain(is_match.then(|| Expr::sequence(Vec::new()))).collect()),
            true,
        )
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher").field("is_match", &self.is_match()).finish_non_exhaustive()
    }
}
