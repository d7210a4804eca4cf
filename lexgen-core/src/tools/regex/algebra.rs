//! Building patterns from parts, deriving them, and comparing their languages.

use std::fmt;
use std::ops::RangeInclusive;

use super::Regex;
use crate::Limits;
use crate::compiler::syntax::{CharSet, Count, Expr, Form, Side};
use crate::compiler::term::{Classes, Direction, Terms};

/// A question needed more than the [`Limits`] on work or memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooComplex;

impl fmt::Display for TooComplex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the patterns have too many derivatives to decide this")
    }
}

impl std::error::Error for TooComplex {}

fn exprs(parts: impl IntoIterator<Item = Regex>) -> Vec<Expr> {
    parts.into_iter().map(|part| part.0.expr.clone()).collect()
}

impl Regex {
    fn of(form: Form) -> Self {
        Self::over(Expr::new(form), true)
    }

    /// Matches no text.
    pub fn nothing() -> Self {
        Self::alternation([])
    }

    /// Matches the empty text.
    pub fn epsilon() -> Self {
        Self::sequence([])
    }

    /// Matches this character.
    pub fn character(c: char) -> Self {
        Self::class([c..=c])
    }

    /// Matches one character from these ranges.
    pub fn class(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Self {
        let ranges = ranges.into_iter().filter(|range| !range.is_empty());
        Self::of(Form::Set(CharSet::new(
            ranges.map(|range| ((*range.start()).into(), (*range.end()).into())),
        )))
    }

    /// Matches exactly this text.
    pub fn literal(text: &str) -> Self {
        Self::over(Expr::sequence(text.chars().map(|c| Expr::single(c.into())).collect()), true)
    }

    /// Matches the parts one after another.
    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::over(Expr::sequence(exprs(parts)), true)
    }

    /// Matches what any part does.
    pub fn alternation(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::over(Expr::either(exprs(parts)), true)
    }

    /// Matches what every part does.
    pub fn intersection(parts: impl IntoIterator<Item = Self>) -> Self {
        match exprs(parts) {
            parts if parts.is_empty() => Self::over(Expr::anything(true), true),
            parts => Self::of(Form::Both(parts)),
        }
    }

    /// Matches what this does not.
    #[must_use]
    pub fn complement(&self) -> Self {
        Self::of(Form::Not(self.0.expr.clone()))
    }

    /// Matches this any number of times.
    #[must_use]
    pub fn star(&self) -> Self {
        self.repeat(0, None)
    }

    /// Matches this from `min` to `max` times, or `min` times or more.
    #[must_use]
    pub fn repeat(&self, min: u32, max: Option<u32>) -> Self {
        match max.unwrap_or(Count::UNBOUNDED) {
            max if max < min => Self::nothing(),
            max => Self::of(Form::Repeat(self.0.expr.clone(), Count { min, max })),
        }
    }

    /// Whether it matches the empty text.
    pub fn nullable(&self) -> bool {
        self.is_match("")
    }

    /// The derivative by `c`: it matches a text if this matches `c` followed by that text. It has no groups.
    #[must_use]
    pub fn derive(&self, c: char) -> Self {
        let mut matcher = self.matcher();
        matcher.feed(c.encode_utf8(&mut [0; 4]));
        matcher.derivative()
    }

    /// A shortest text that it matches, or `None` if it matches none.
    ///
    /// # Errors
    /// See [`TooComplex`].
    pub fn shortest_match(&self) -> Result<Option<String>, TooComplex> {
        let mut terms = Terms::limited(true, &Limits::default());
        let term = terms.lower(&self.0.expr, Direction::Forward);
        let mut classes = Classes::new(&mut terms);
        let found = terms.shortest_match(&mut classes, term, Side::Edge).map_err(|_| TooComplex)?;
        terms.check().map_err(|_| TooComplex)?;
        Ok(found.map(|path| classes.spell(&path)))
    }

    /// A shortest text that this matches and `other` does not, or `None` if `other` contains this.
    ///
    /// # Errors
    /// See [`TooComplex`].
    pub fn containment_counterexample(&self, other: &Self) -> Result<Option<String>, TooComplex> {
        self.without(other).shortest_match()
    }

    /// A shortest text that only one of the two matches, or `None` if they are equivalent.
    ///
    /// # Errors
    /// See [`TooComplex`].
    pub fn equivalence_counterexample(&self, other: &Self) -> Result<Option<String>, TooComplex> {
        Self::alternation([self.without(other), other.without(self)]).shortest_match()
    }

    fn without(&self, other: &Self) -> Self {
        Self::intersection([self.clone(), other.complement()])
    }
}
