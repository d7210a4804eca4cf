//! The plain loop: finds the longest match at one position, a character at a time.

use crate::runtime::cursor::Match;
use crate::runtime::tables::{Accept, Row, Tables, Undecided};
use crate::runtime::text::input::Input;

/// The answer depends on input that has not arrived.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Starved;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scan {
    pub found: Option<Match>,
    /// The offset of the furthest character that the answer depends on.
    pub reach: usize,
}

/// The plain loop, and whether its answer is final. It is the reference for the other engines.
#[inline(always)]
pub(super) fn plain(tables: &Tables, input: Input<'_>, start: Row, mut pos: usize) -> (Scan, bool) {
    let (mut state, mut accept, mut found) = (start, Accept::Never, None);
    let settled = loop {
        let Some((class, len)) = tables.read(input, pos) else { break false };
        if let Accept::Choice(first) = accept {
            match tables.choose(first, class) {
                Ok(action) => found = action.map(|action| Match { action, end: pos }).or(found),
                Err(Undecided) => break false,
            }
        }
        state = tables.next(state, class);
        if state == Row::DEAD {
            break true;
        }
        (pos, accept) = (pos + len, tables.accept(state));
        if let Accept::Always(action) = accept {
            found = Some(Match { action, end: pos });
        }
    };
    (Scan { found, reach: pos }, settled)
}
