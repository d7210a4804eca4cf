//! Trailing context: the one length that all its strings must have.

use crate::Limits;
use crate::automaton::format::MAX_CELLS;
use crate::compiler::syntax::{CharSet, Count, Expr, Side};
use crate::compiler::term::{Classes, Direction, Terms};

/// A pattern that must follow a rule's, and is then given back.
pub(crate) struct Trailing {
    pub pattern: Expr,
    pub text: String,
    /// In characters.
    pub len: u32,
}

/// The strings may differ in length. These two do, if two could be found.
pub(super) struct Uneven(pub Option<[String; 2]>);

/// The length of every string of `pattern`. Work on terms is taken from `limits`.
pub(super) fn length(pattern: &Expr, utf8: bool, limits: &mut Limits) -> Result<u32, Uneven> {
    let Count { min, max } = pattern.lengths(&|_| Count::ONCE);
    if min >= max {
        // No automaton has room for a longer one, so the limit on states will refuse it.
        return Ok(min.min(MAX_CELLS as u32 - 1));
    } else if limits.work == 0 {
        return Err(Uneven(None));
    }
    let mut terms = Terms::limited(utf8, limits);
    let len = exact_length(pattern, utf8, &mut terms);
    limits.work = limits.work.saturating_sub(terms.work());
    len
}

fn exact_length(pattern: &Expr, utf8: bool, terms: &mut Terms) -> Result<u32, Uneven> {
    let term = terms.lower(pattern, Direction::Forward);
    let mut classes = Classes::new(terms);
    let unknown = |_| Uneven(None);
    terms.check().map_err(unknown)?;
    let shortest = terms.shortest_match(&mut classes, term, Side::Edge).map_err(unknown)?;
    let len = shortest.as_ref().map_or(0, |text| text.len() as u32);
    let any = terms.set(&CharSet::any(utf8));
    let as_long = terms.repeat(any, Count { min: len, max: len });
    let not_as_long = terms.not(as_long);
    let others = terms.and(vec![term, not_as_long]);
    match terms.shortest_match(&mut classes, others, Side::Edge).map_err(unknown)? {
        Some(longer) => {
            Err(Uneven(shortest.map(|it| [classes.spell(&it), classes.spell(&longer)])))
        }
        // Between other neighbours, it may match more.
        None if terms.has_assertion(term) => Err(Uneven(None)),
        None => Ok(len),
    }
}
