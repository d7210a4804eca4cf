//! The plain loop: finds the longest match at one position, a character at a time. It is the
//! reference for the other engines.

use crate::runtime::cursor::Match;
use crate::runtime::tables::{Accept, Point, Row, Symbol, Tables, Undecided};
use crate::runtime::text::input::Input;

/// The answer depends on input that has not arrived.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Starved;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scan {
    pub found: Option<Match>,
    /// The last point on its path before the dead state.
    pub last: Point,
    /// The offset of the furthest character that the answer depends on.
    pub reach: usize,
}

/// Fails with the offset that it reached, if it needs more input or more than one character of
/// lookahead.
#[inline(always)]
pub(super) fn scan(tables: &Tables, input: Input<'_>, start: Point) -> Result<Scan, usize> {
    let mut at = start;
    let mut accept = Accept::Never;
    let mut found = None;
    loop {
        let Symbol { class, len } = tables.read(input, at.pos).ok_or(at.pos)?;
        if let Accept::Choice(first) = accept
            && let Some(action) = tables.choose(first, class).map_err(|Undecided| at.pos)?
        {
            found = Some(Match { action, end: at.pos });
        }
        let state = tables.next(at.state, class);
        if state == Row::DEAD {
            return Ok(Scan { found, last: at, reach: at.pos });
        }
        at = Point { pos: at.pos + len, state };
        accept = tables.accept(state);
        if let Accept::Always(action) = accept {
            found = Some(Match { action, end: at.pos });
        }
    }
}
