//! Finds where a run of `Other` text ends, by trying the mode's stop probe at each character.

use super::plain::GaveUp;
use crate::runtime::tables::ids::ModeId;
use crate::runtime::tables::{Row, Symbol, Tables};
use crate::runtime::text::input::Input;

#[derive(Clone, Copy)]
pub(super) struct RunEnd {
    pub end: usize,
    /// The offset of the furthest character that the answer depends on.
    pub reach: usize,
}

/// The run has come as far as `pos`. Where the probe needs more input, or reads further than the
/// backtrack limit, this gives up at the character that it was tried at. Adds the bytes read to `steps`.
pub(super) fn find_end(
    tables: &Tables,
    input: Input<'_>,
    mode: ModeId,
    mut pos: usize,
    steps: &mut usize,
) -> Result<RunEnd, GaveUp> {
    let mut reach = pos;
    loop {
        let stop = tables.other_stop(mode, &input.bytes[..pos]);
        if tables.context_count == 1 {
            let len = count_harmless(tables, stop, &input.bytes[pos..]);
            *steps += len;
            pos += len;
        }
        let Symbol { class, len } = tables.read(input, pos).ok_or(GaveUp { reach: pos })?;
        let mut state = tables.next(stop, class);
        let mut ahead = pos + len;
        while state > tables.holds() {
            let symbol = tables.read(input, ahead).filter(|_| ahead - pos < tables.backtrack_limit);
            let Some(Symbol { class, len }) = symbol else {
                *steps += ahead - pos;
                return Err(GaveUp { reach: pos });
            };
            state = tables.next(state, class);
            ahead += len;
        }
        *steps += ahead - pos;
        reach = reach.max(ahead);
        if state == tables.holds() {
            return Ok(RunEnd { end: pos, reach });
        }
        pos += len;
    }
}

/// How many of the first bytes are characters that no match starts with. A byte of a longer
/// character has the class of invalid text, at which the probe holds.
#[inline(always)]
fn count_harmless(tables: &Tables, stop: Row, bytes: &[u8]) -> usize {
    let row = &tables.rows[stop.0 as usize..][..tables.class_count];
    let may_start = |&byte: &u8| row[tables.byte_class(byte).index()] != Row::DEAD.0;
    bytes.iter().position(may_start).unwrap_or(bytes.len())
}
