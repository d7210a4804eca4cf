//! The block engine: lexes kilobytes at a time without branching on the input.
//!
//! [`classify`] maps bytes to columns, [`step`] runs the fused table over them, and
//! [`extract`] gathers the matches. The result is only a cache: each entry says that *if* a match
//! starts at its offset in its mode, it is this one. The lexer uses entries while it is in step
//! with them, and otherwise scans for itself until it lands on one again. That covers backing up,
//! errors, long lookahead, a wrong guess after `Pop`, and whatever the caller does.
#![allow(unsafe_code, reason = "the hot loops; `tests` compares them with a safe twin")]

mod buffers;
mod classify;
mod extract;
mod portable;
mod step;
#[cfg(all(test, feature = "compiler"))]
mod tests;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use core::mem::MaybeUninit;

use self::buffers::{CAPACITY, SLACK};
use self::extract::{Entries, Entry};
use self::step::{LANES, STAGE, StartRows};
use crate::runtime::cursor::item::Token;
use crate::runtime::cursor::{Cursor, Match};
use crate::runtime::engine::simd::Simd;
use crate::runtime::tables::Tables;
use crate::runtime::tables::fused::FIRST_KIND_MARK;
use crate::runtime::tables::fused::Stop;
use crate::runtime::tables::ids::{ActionId, ModeId};
use crate::runtime::text::input::Input;

/// Lane lengths in stages. They are odd, since lanes a power of two apart would share cache sets.
const SHORT_LANE: usize = 3;
const MIDDLE_LANE: usize = 11;
const LONG_LANE: usize = 31;
/// The lengths that a block can have. The first runs in one lane.
const SIZES: [usize; 4] =
    [192, LANES * STAGE * SHORT_LANE, LANES * STAGE * MIDDLE_LANE, LANES * STAGE * LONG_LANE];
const MAX_SIZE: usize = SIZES[SIZES.len() - 1];

#[repr(C, align(64))]
struct Scratch {
    columns: [MaybeUninit<u8>; MAX_SIZE + SLACK],
    marks: [MaybeUninit<u16>; MAX_SIZE],
    offsets: [MaybeUninit<u16>; MAX_SIZE + SLACK],
}

/// What the block has to say about a position.
pub(crate) enum Lookup {
    /// After skipping to `start`, this is the match.
    Known { start: usize, found: Match },
    /// After skipping to `start`, the lexer must scan for itself.
    Unknown { start: usize },
    /// The block has nothing from `start` on.
    Exhausted { start: usize },
}

#[derive(Clone, Copy)]
struct Pause {
    pos: usize,
    row: u16,
}

pub(crate) struct Passed {
    pub count: usize,
    /// Where the last token ends.
    pub end: usize,
}

/// What one call of [`Block::fill`] did.
#[derive(Clone, Copy, Default)]
pub(crate) struct Filled {
    pub stepped: usize,
    /// What repairs cost, in cycles.
    pub repaired: usize,
    /// How many bytes lie in the matches that it found.
    pub covered: usize,
}

#[derive(Clone)]
pub(crate) struct Block {
    entries: Entries,
    /// The offset in the input that entries count from. A match starts there.
    base: usize,
    /// The next entry.
    index: usize,
    /// The mode that the entry at `index` assumes.
    mode: ModeId,
    /// Where the last whole match ends.
    end: usize,
    /// Where stepping stopped, inside the match that starts at `end`.
    paused: Option<Pause>,
    /// An index into [`SIZES`]. Blocks start small, so that the first token comes quickly.
    size: usize,
}

impl Block {
    #[inline]
    pub fn new() -> Self {
        Self {
            entries: Entries::new(),
            base: 0,
            index: 0,
            mode: ModeId::MAIN,
            end: 0,
            paused: None,
            size: 0,
        }
    }

    #[inline(always)]
    pub fn index(&self) -> usize {
        self.index
    }

    /// The index may stay as it is, or pass a plain token from [`Self::peek`].
    #[inline(always)]
    pub fn set_index(&mut self, index: usize) {
        self.index = index;
    }

    /// The next entry, with its kind's index. One past the last kind means that it is no plain token.
    #[inline(always)]
    pub fn peek(&self) -> Option<Token<usize>> {
        let entry = self.entries.get(self.index)?;
        Some(Token {
            kind: usize::from(entry.mark).wrapping_sub(FIRST_KIND_MARK.into()),
            start: self.base + usize::from(entry.start),
            end: self.base + usize::from(entry.end),
        })
    }

    /// Passes all the plain tokens that come next, if there are any.
    pub fn pass_tokens(&mut self, tables: &Tables) -> Option<Passed> {
        let marks = self.entries.marks().get(self.index..)?;
        let is_plain = |mark: &u16| *mark < FIRST_KIND_MARK + tables.kinds.len() as u16;
        let all_plain = |chunk: &&[u16]| chunk.iter().max().is_some_and(is_plain);
        let sure = 32 * marks.chunks_exact(32).take_while(all_plain).count();
        let count = sure + marks[sure..].iter().take_while(|mark| is_plain(mark)).count();
        let last = self.entries.get(self.index + count.checked_sub(1)?)?;
        self.index += count;
        Some(Passed { count, end: self.base + usize::from(last.end) })
    }

    /// Whether the entries hold for a lexer at `pos` in `mode`. If so, the next entry is its next.
    #[inline]
    pub fn get_in_step(&mut self, tables: &Tables, pos: usize, mode: ModeId) -> bool {
        pos < self.end && self.seek(tables, pos, mode)
    }

    /// Forgets everything, because offsets have changed their meaning.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.base = 0;
        self.index = 0;
        self.end = 0;
        self.paused = None;
    }

    pub fn is_paused(&self) -> bool {
        self.paused.is_some()
    }

    /// Makes the next block the smallest that holds `bytes`, so that little is lost if it is wasted.
    pub fn resize_for(&mut self, bytes: usize) {
        self.size = SIZES[..SIZES.len() - 1].partition_point(|&size| size < bytes);
    }

    /// The marks of the entries: one number for each kind of token or stop.
    pub fn marks(&self) -> &[u16] {
        self.entries.marks()
    }

    #[inline]
    fn stop(tables: &Tables, entry: Entry) -> Option<Stop> {
        let index = usize::from(entry.mark - FIRST_KIND_MARK).checked_sub(tables.kinds.len())?;
        Some(tables.fused.stop(index))
    }

    /// Moves the index to the first entry from `pos` on. Returns whether only skipped matches
    /// lie between, and the entry assumes `mode`.
    #[inline]
    fn seek(&mut self, tables: &Tables, pos: usize, mode: ModeId) -> bool {
        let Some(offset) = pos.checked_sub(self.base) else { return false };
        while let Some(entry) = self.entries.get(self.index) {
            if usize::from(entry.start) >= offset {
                break;
            }
            self.mode = Self::stop(tables, entry).map_or(self.mode, |stop| stop.mode_after);
            self.index += 1;
        }
        let mut last_end = 0;
        while let Some(entry) = self.entries.get(self.index.wrapping_sub(1)) {
            if usize::from(entry.start) < offset {
                last_end = usize::from(entry.end);
                break;
            }
            self.mode = Self::stop(tables, entry).map_or(self.mode, |stop| stop.mode_before);
            self.index -= 1;
        }
        self.mode == mode && (offset == last_end || pos == self.next_start())
    }

    #[inline]
    fn next_start(&self) -> usize {
        self.entries.get(self.index).map_or(self.end, |entry| self.base + usize::from(entry.start))
    }

    #[inline]
    pub fn look_up(&mut self, tables: &Tables, pos: usize, mode: ModeId) -> Lookup {
        if pos > self.end || !self.seek(tables, pos, mode) {
            self.paused = self.paused.filter(|_| pos < self.end);
            return if pos < self.end {
                Lookup::Unknown { start: pos }
            } else {
                Lookup::Exhausted { start: pos }
            };
        }
        let start = self.next_start();
        let Some(entry) = self.entries.get(self.index) else { return Lookup::Exhausted { start } };
        let action = Self::stop(tables, entry)
            .map_or(Some(ActionId(entry.mark - FIRST_KIND_MARK)), |stop| stop.action);
        let end = self.base + usize::from(entry.end);
        match action {
            Some(action) => Lookup::Known { start, found: Match { action, end } },
            None => Lookup::Unknown { start },
        }
    }

    /// Lexes the next block from the cursor, where [`Self::look_up`] has just found it exhausted.
    ///
    /// The block stays empty if the match does not end within 16 bits or the input seen so far.
    pub fn fill(
        &mut self,
        simd: Simd,
        tables: &Tables,
        input: Input<'_>,
        cursor: &Cursor,
    ) -> Filled {
        let pos = cursor.pos();
        let fresh = tables.fused.starts[cursor.start(tables, input).index()];
        let Pause { pos: mut from, mut row } = self.paused.unwrap_or(Pause { pos, row: fresh });
        self.clear();
        self.base = pos;
        self.end = pos;
        self.mode = cursor.mode();
        let mut filled = Filled::default();
        let scratch = &mut Scratch {
            columns: [const { MaybeUninit::uninit() }; MAX_SIZE + SLACK],
            marks: [const { MaybeUninit::uninit() }; MAX_SIZE],
            offsets: [const { MaybeUninit::uninit() }; MAX_SIZE + SLACK],
        };
        while from - pos + MAX_SIZE <= usize::from(u16::MAX) {
            // One more column than bytes leaves room for the end of the input.
            let left = input.bytes.len() - from;
            let size = match SIZES[..self.size].iter().rposition(|&size| 2 * size <= left) {
                _ if left >= SIZES[self.size] => self.size,
                Some(under_half) => under_half + 1,
                None => 0,
            };
            let len = left.min(SIZES[size]);
            let padded =
                if size == 0 { (len + 1).min(SIZES[0]).next_multiple_of(32) } else { SIZES[size] };
            let (columns, len) = classify::classify(
                simd,
                tables,
                input,
                from..from + len,
                padded,
                &mut scratch.columns,
            );
            let fused = &tables.fused;
            let marks = &mut scratch.marks;
            let rows = StartRows { first: row, guess: fresh };
            let upcoming = &input.bytes[from + len..];
            let stepped = match size {
                0 => step::one_lane(fused, columns, len + 1, row, marks),
                1 => step::many_lanes::<SHORT_LANE>(fused, columns, rows, upcoming, marks),
                2 => step::many_lanes::<MIDDLE_LANE>(fused, columns, rows, upcoming, marks),
                _ => step::many_lanes::<LONG_LANE>(fused, columns, rows, upcoming, marks),
            };
            let lead = (from - pos) as u16;
            let extracted = self.entries.extract(simd, stepped.marks, lead, &mut scratch.offsets);
            filled.stepped += len;
            filled.repaired += stepped.repaired;
            from += len;
            row = stepped.last_row;

            let next_size = (self.size + 1).min(SIZES.len() - 1);
            if extracted.overflowed {
                self.size = size - 1;
            } else if self.entries.len() * SIZES[next_size] <= CAPACITY * SIZES[size] {
                self.size = next_size;
            }
            if extracted.last_boundary > 0 {
                self.end = pos + usize::from(extracted.last_boundary);
                filled.covered = extracted.last_boundary.into();
                self.paused = (!extracted.overflowed).then_some(Pause { pos: from, row });
                break;
            } else if len == 0 {
                break;
            }
        }
        filled
    }
}
