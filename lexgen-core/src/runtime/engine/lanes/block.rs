//! Cuts some text into lanes, and has them leave a mark for each of its bytes.
//!
//! Invariant: from a mark with a step on, the marks are those that lexing from there would give, up to
//! the first that is checked. So wherever that may not hold, a mark is made unsure.

use alloc::vec::Vec;

use super::gather::Bounds;
use super::origins::likely_start;
use super::step::{LANES, Lane, Steps};
use crate::automaton::ids::ModeId;
use crate::automaton::input::Input;
use crate::automaton::lanes::{LaneState, LaneTable, Mark};
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Cursor;
use crate::runtime::engine::simd::Simd;
use crate::runtime::engine::simd::kernel::{Job, Kernel};
use crate::runtime::text::trusted::Trusted;

pub(super) const WIDEST_LANE: usize = 4096;
/// A lane overlaps the next by about this much. The last block has wider lanes to make up for it.
const USUAL_OVERLAP: usize = 24;
/// A lane gives up at most this part of its width to find the next a good origin.
const LONGEST_OVERLAP: usize = 4;

pub(super) struct Block {
    /// The offset of its first byte.
    pub start: usize,
    pub len: usize,
    /// The mode that each lane began in.
    pub mode: ModeId,
    /// How many bytes all its lanes read.
    pub stepped: usize,
}

impl Block {
    pub const NONE: Self = Self { start: 0, len: 0, mode: ModeId::MAIN, stepped: 0 };

    /// The mark at an offset of the input, if the block has more text after that.
    #[inline]
    pub fn mark_at(&self, marks: &[u16], pos: usize) -> Option<Mark> {
        let at = pos - self.start;
        (at + 1 < self.len).then(|| Mark(marks[at]))
    }
}

/// Makes the block that starts at the cursor, with its marks at the front of `room`.
pub(super) struct Fill<'f> {
    pub tables: &'f Tables,
    pub table: &'f LaneTable,
    pub text: &'f [u8],
    pub cursor: &'f Cursor,
    pub trusted: &'f mut Trusted,
    pub simd: Simd,
    pub widest: usize,
    pub room: &'f mut Vec<u16>,
}

impl Job for Fill<'_> {
    type Output = Block;

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> Block {
        let Self { tables, table, text, cursor, trusted, widest, room, simd } = self;
        let (start, mode) = (cursor.pos(), cursor.mode());
        let rest = &text[start..];
        let width = lane_width(rest.len(), widest);
        if width == 0 {
            return Block { start, ..Block::NONE };
        }
        // Else the search for each origin would wait for memory in turn.
        kernel.prefetch(&rest[..rest.len().min(LANES * width)]);
        let state = LaneState::at(cursor.start(tables, Input::whole(text)));
        let mut lanes = [Lane { origin: 0, state }; LANES];
        for index in 1..LANES {
            let before = lanes[index - 1].origin;
            let end = (before + width).min(rest.len() - width + 1);
            let origin = likely_start(
                kernel,
                rest,
                before.max(end.saturating_sub(width / LONGEST_OVERLAP))..end,
            );
            let start = tables.start_after(mode, &text[..start + origin]);
            lanes[index] = Lane { origin, state: LaneState::at(start) };
        }
        let len = lanes[LANES - 1].origin + width;
        Bounds::make_room(room, len);
        let marks = &mut room[..len];
        simd.run(Steps { table, text: rest, lanes: &lanes, width, marks });
        if tables.utf8 {
            doubt_invalid(&text[..start + len], trusted, marks);
        }
        doubt_seams(table, &lanes, width, mode, marks);
        Block { start, len, mode, stepped: LANES * width }
    }
}

/// What is left of an input is shared evenly among the blocks that it takes.
fn lane_width(left: usize, widest: usize) -> usize {
    let share = left.div_ceil(LANES * left.div_ceil(LANES * widest).max(1));
    (share + USUAL_OVERLAP).min(widest).min(left)
}

/// Lanes take any bytes for valid UTF-8. `marks` are those of the end of `text`.
fn doubt_invalid(text: &[u8], trusted: &mut Trusted, marks: &mut [u16]) {
    let start = text.len() - marks.len();
    let mut pos = start;
    while pos < text.len() {
        let invalid = trusted.check_all_from(text, pos);
        // After it, a lane is wrong about the character before.
        marks.iter_mut().skip(invalid - start).take(2).for_each(|mark| *mark = Mark::UNSURE.0);
        pos = invalid + 1;
    }
}

/// A lane goes on as the one before it would, if that too began an item at its origin, in the same mode.
fn doubt_seams(
    table: &LaneTable,
    lanes: &[Lane; LANES],
    width: usize,
    mode: ModeId,
    marks: &mut [u16],
) {
    let mut earlier_end = 0;
    for pair in lanes.windows(2) {
        let (seam, origin) = (pair[0].origin + width, pair[1].origin);
        let is_own_mark = origin >= earlier_end;
        let agrees = is_own_mark && table.step(Mark(marks[origin])).is_some_and(|it| it.to == mode);
        if let Some(mark) = marks.get_mut(seam).filter(|_| !agrees) {
            *mark = Mark::UNSURE.0;
        }
        earlier_end = seam;
    }
}
