//! What the parser makes of a pattern.

use std::ops::Range;

use crate::compiler::syntax::{Expr, Folding, Form};

/// A pattern, or part of one, with what its surroundings need to know. Spans are in the source.
#[derive(Clone)]
pub(crate) struct Parsed {
    pub expr: Expr,
    /// A lookahead at its end.
    pub lookahead: Option<Range<usize>>,
    /// A `^` or `$` that means the start or end of the whole input.
    pub bare_anchor: Option<Range<usize>>,
    /// A `\<` or `\>`, which may have been meant as a character.
    pub angle_escape: Option<Range<usize>>,
    /// Whether any part of it is read in either case.
    pub ignores_case: bool,
    /// Set only on a whole pattern or fragment.
    pub marks: Marks,
    pub(super) depth: usize,
}

/// A `\k<name>`.
#[derive(Clone)]
pub(crate) struct EchoMark {
    pub name: String,
    pub span: Range<usize>,
    pub folding: Folding,
    /// It stands in the pattern, and is known there by its identity.
    pub placeholder: Expr,
}

/// What only the whole of a rule's pattern can be judged by.
#[derive(Clone, Default)]
pub(crate) struct Marks {
    pub echo: Option<EchoMark>,
    /// The first lazy quantifier or flag `U`, either of which has alternatives tried in order.
    pub lazy: Option<Range<usize>>,
    /// The first thing that has no meaning then, other than lookahead.
    pub obstacle: Option<(Obstacle, Range<usize>)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Obstacle {
    Operator(&'static str),
    NamedGroup,
}

impl Parsed {
    pub(super) fn leaf(expr: Expr) -> Self {
        let marks = Marks::default();
        Self {
            expr,
            lookahead: None,
            bare_anchor: None,
            angle_escape: None,
            ignores_case: false,
            marks,
            depth: 0,
        }
    }

    pub(super) fn joined(parts: Vec<Self>, join: impl FnOnce(Vec<Expr>) -> Expr) -> Self {
        Self {
            lookahead: parts.iter().find_map(|part| part.lookahead.clone()),
            bare_anchor: parts.iter().find_map(|part| part.bare_anchor.clone()),
            angle_escape: parts.iter().find_map(|part| part.angle_escape.clone()),
            ignores_case: parts.iter().any(|part| part.ignores_case),
            marks: Marks::default(),
            depth: parts.iter().map(|part| part.depth).max().unwrap_or(0),
            expr: join(parts.into_iter().map(|part| part.expr).collect()),
        }
    }

    pub(super) fn wrapped(self, wrap: impl FnOnce(Expr) -> Form) -> Self {
        Self { expr: Expr::new(wrap(self.expr)), ..self }
    }
}
