//! Picks the marks out from among a block's bytes, and follows their steps, as far as they are sure.

use alloc::vec::Vec;

use crate::automaton::backport::arrays;
use crate::automaton::hint::rarely;
use crate::automaton::lanes::{LaneTable, MOST_INNER_PUSHES, Mark};
use crate::automaton::plan::effect::Change;
use crate::runtime::cursor::Cursor;
use crate::runtime::cursor::modes::MAX_MODE_DEPTH;
use crate::runtime::engine::simd::kernel::{Job, Kernel};
use crate::runtime::engine::simd::marks::{CHUNK, Flags};

/// A stretch ends with the chunk that gives it this many items.
const MOST_ITEMS: usize = 512;

/// The items of a stretch, skipped text too, with room to write whole groups past the last.
pub(super) struct Bounds<'b> {
    /// The start of the first, and then each one's end, as offsets from that.
    pub offsets: &'b mut [u16],
    pub marks: &'b mut [u16],
    /// For the marks of the tokens alone.
    pub spare: &'b mut [u16],
}

impl<'b> Bounds<'b> {
    fn capacity(block_len: usize) -> usize {
        block_len.min(MOST_ITEMS) + 2 * CHUNK
    }

    /// Has `room` hold a block's marks, then a chunk of none, and then its bounds.
    pub fn make_room(room: &mut Vec<u16>, block_len: usize) {
        let len = block_len + CHUNK + 3 * Self::capacity(block_len);
        if room.len() < len {
            room.resize(len, Mark::NONE.0);
        }
        room[block_len..][..CHUNK].fill(Mark::NONE.0);
    }

    /// The block's marks, with the chunk after them, and its bounds.
    #[inline]
    pub fn split(room: &'b mut [u16], block_len: usize) -> (&'b [u16], Self) {
        let (block, room) = room.split_at_mut(block_len + CHUNK);
        let (offsets, room) = room.split_at_mut(Self::capacity(block_len));
        let (marks, spare) = room.split_at_mut(Self::capacity(block_len));
        (block, Self { offsets, marks, spare })
    }
}

/// Why a stretch ends.
pub(super) enum Stop {
    Full,
    /// The block has no more marks.
    End,
    /// The next item is for the ordinary lexer.
    Doubt,
}

/// Fills `bounds` with the items after the cursor, and moves that past them. `marks` start with that of
/// its second byte.
pub(super) struct Gather<'g> {
    pub table: &'g LaneTable,
    pub marks: &'g [u16],
    pub bounds: Bounds<'g>,
    pub cursor: &'g mut Cursor,
    pub most: usize,
}

impl Job for Gather<'_> {
    /// How many items there are.
    type Output = (usize, Stop);

    #[inline(always)]
    fn run<K: Kernel>(mut self, kernel: K) -> (usize, Stop) {
        if !has_room(self.cursor.depth()) {
            return (0, Stop::Doubt);
        }
        let (start, most) = (self.cursor.pos(), self.most.min(MOST_ITEMS));
        let (mut count, mut stop) = (0, Stop::End);
        self.bounds.offsets[0] = 0;
        for (index, chunk) in arrays(self.marks).enumerate() {
            let Flags { bounds, checked } = kernel.flags(chunk);
            let marks = self.bounds.marks[count..].first_chunk_mut().expect("it has room");
            let ends = self.bounds.offsets[count + 1..].first_chunk_mut().expect("it has room");
            kernel.pick_marks(chunk, bounds, (index * CHUNK + 1) as u16, marks, ends);
            if checked != 0 {
                rarely();
                if let Err(sure) = self.check(start, count, Flags { bounds, checked }) {
                    return (sure, Stop::Doubt);
                }
            }
            count += bounds.count_ones() as usize;
            if count >= most {
                stop = Stop::Full;
                break;
            }
        }
        self.pass(start, count);
        (count, stop)
    }
}

impl Gather<'_> {
    /// Takes the pushes and pops of a chunk, whose first item is the `first`. If the marks go wrong in it,
    /// moves past the items before that, and returns how many there are.
    #[inline(always)]
    fn check(&mut self, start: usize, first: usize, flags: Flags) -> Result<(), usize> {
        let Flags { bounds, mut checked } = flags;
        while checked != 0 {
            let below = (checked - 1) & !checked;
            let index = first + (bounds & below).count_ones() as usize;
            checked &= checked - 1;
            let offset = |index: usize| start + usize::from(self.bounds.offsets[index]);
            let span = offset(index)..offset(index + 1);
            let depth = self.cursor.depth();
            let step = self.table.step(Mark(self.bounds.marks[index]));
            let step = step.filter(|it| it.change == Change::Pop || has_room(depth + 1));
            let Some(step) = step.filter(|&it| self.cursor.pass_step(it, span)) else {
                self.pass(start, index);
                return Err(index);
            };
            if self.cursor.mode() != step.to {
                return Err(index + 1);
            }
        }
        Ok(())
    }

    /// Moves past the first `count` items, whose pushes and pops have been taken.
    #[inline(always)]
    fn pass(&mut self, start: usize, count: usize) {
        let last = self.bounds.marks[..count].last();
        if let Some(step) = last.and_then(|&mark| self.table.step(Mark(mark))) {
            self.cursor.pass_tokens(start + usize::from(self.bounds.offsets[count]), step.to);
        }
    }
}

/// Whether no push inside an item can fail at this depth. A lane would not see that.
#[inline(always)]
fn has_room(depth: usize) -> bool {
    depth + MOST_INNER_PUSHES <= MAX_MODE_DEPTH
}
