//! Step 1: cuts the text into slices, a window at a time.
//!
//! A slice ends wherever two neighbouring bytes do not join. Where the masks show *trouble*, such
//! as an opener or an escape, the plain loop finds that match, and cutting starts again after it.

use super::window::{self, Carry, Choices};
use crate::runtime::engine::cache::{CAPACITY, Columns, Sequel};
use crate::runtime::engine::filler::{Filler, Order, SPAN, Scanned};
use crate::runtime::engine::simd::kernel::{Kernel, Packed, WINDOW};
use crate::runtime::tables::hints::Plan;

/// Room for a full cache's worth from any slice on, and for a window's worth past the last.
pub(super) const ROOM: usize = 2 * CAPACITY + 16;
const BYTE_ROOM: usize = 3 * WINDOW;
/// How far ahead the input is fetched into the processor's cache.
const PREFETCH: usize = 1024;
/// Another window is not cut for fewer slices than this, since most of it would be lost.
const LEAST_WANTED: usize = 8;

/// If a match starts where a slice does, and ends where it does, then only silent skips lie between
/// there and the next slice, or `end` after the last.
pub(super) struct Slices {
    pub columns: Columns<ROOM>,
    /// At most [`CAPACITY`].
    pub len: usize,
    /// If the kernel packs bytes: each slice's first two, and the one after it.
    pub firsts: [u8; BYTE_ROOM],
    pub seconds: [u8; BYTE_ROOM],
    pub nexts: [u8; BYTE_ROOM],
    /// A bit for each slice that the plain loop found. Until they are screened, those have one more
    /// than their action, and the others 0.
    pub scanned: u128,
    pub end: usize,
    pub sequel: Sequel,
}

impl Slices {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            columns: Columns::EMPTY,
            firsts: [0; BYTE_ROOM],
            seconds: [0; BYTE_ROOM],
            nexts: [0; BYTE_ROOM],
            len: 0,
            scanned: 0,
            end: 0,
            sequel: Sequel::Open,
        }
    }

    #[inline(always)]
    pub fn cut<K: Kernel>(&mut self, kernel: K, filler: &mut Filler<'_>, plan: &Plan) {
        let Order { input, pos: base, wanted, keeps_skipped, .. } = filler.order;
        let text = filler.text;
        let enough = wanted.min(CAPACITY - LEAST_WANTED);
        let blank_exits = if keeps_skipped { None } else { plan.skipped_blanks };
        let comment_exits = if keeps_skipped { None } else { plan.comment.skipped };
        let gap_exits = blank_exits.unwrap_or(0) | comment_exits.unwrap_or(0);

        // Where cutting last started.
        let mut origin = 0;
        self.end = loop {
            let trusted = filler.trusted.end_from(base + origin).map(|end| end - base);
            let trusted = trusted.map(|end| if end < text.len() { end } else { usize::MAX });
            let trusted = trusted.filter(|&end| origin + WINDOW <= end);
            let limit = trusted.map_or(SPAN, |end| end.min(SPAN));
            let is_trusted = trusted.is_some();
            let choices = Choices {
                drops_blanks: all_if(blank_exits.is_some()),
                drops_comments: all_if(comment_exits.is_some()),
                wide_strings: all_if(is_trusted && plan.quoted_wide),
                wide_comments: all_if(is_trusted && plan.comment.wide),
            };
            let stretch = Stretch { text, complete: input.complete, origin, limit, enough };
            let halt = self.cut_until_trouble(kernel, plan, &stretch, &choices);
            filler.effort.read += halt.pos + WINDOW - origin;

            let last_end = if self.len > 0 {
                origin.max(self.columns.ends[self.len - 1] as usize)
            } else {
                origin
            };
            if self.len >= enough {
                break last_end;
            }
            let from = if halt.is_in_slice {
                let start = self.columns.starts[self.len] as usize;
                let prolongs_gap = plan.buckets[text[start] as usize] & gap_exits != 0;
                if prolongs_gap { last_end } else { start }
            } else if input.complete
                && halt.pos + halt.trouble.trailing_zeros() as usize == text.len()
                && halt.trouble != 0
            {
                break text.len();
            } else {
                last_end
            };
            origin = match filler.scan(kernel, from) {
                Scanned::Entry { action, end } => {
                    self.push_scanned(from, end, action);
                    end
                }
                Scanned::Dropped { end } => end,
                Scanned::Stop(sequel) => {
                    self.sequel = sequel;
                    break from;
                }
            };
            if self.len >= enough || origin >= SPAN || origin == text.len() {
                break origin;
            }
        };
        if self.len > CAPACITY {
            self.len = CAPACITY;
            self.end = self.columns.ends[CAPACITY - 1] as usize;
        }
    }

    #[inline(always)]
    fn cut_until_trouble<K: Kernel>(
        &mut self,
        kernel: K,
        plan: &Plan,
        stretch: &Stretch<'_>,
        choices: &Choices,
    ) -> Halt {
        let text = stretch.text;
        let mut window = kernel.no_window();
        let mut carry = Carry::AT_MATCH;
        let mut pos = stretch.origin;
        let mut start_count = self.len;
        let mut end_count = self.len;
        loop {
            kernel.prefetch(text, pos + PREFETCH);
            let masks = kernel.classify(&mut window, text, pos, plan);
            let mut cuts = window::cut(kernel, &masks, choices, &mut carry);
            if pos + WINDOW > text.len() {
                // NUL pads the window, and joins nothing but an open string or comment.
                let past_text = 1 << (text.len() - pos);
                cuts.starts &= !past_text;
                cuts.ends &= !(past_text & all_if(!stretch.complete));
                cuts.trouble |= past_text;
            }
            let up_to_trouble = cuts.trouble ^ cuts.trouble.wrapping_sub(1);
            let starts = cuts.starts & up_to_trouble;
            let ends = cuts.ends & up_to_trouble;
            let out = Packed {
                starts: room(&mut self.columns.starts, start_count),
                ends: room(&mut self.columns.ends, end_count),
                firsts: room(&mut self.firsts, start_count),
                seconds: room(&mut self.seconds, start_count),
                nexts: room(&mut self.nexts, end_count),
            };
            kernel.pack(&window, pos as u16, starts, ends, out);
            start_count += starts.count_ones() as usize;
            end_count += ends.count_ones() as usize;
            if cuts.trouble != 0 || end_count >= stretch.enough || pos + 2 * WINDOW > stretch.limit
            {
                self.len = end_count;
                return Halt { pos, trouble: cuts.trouble, is_in_slice: start_count > end_count };
            }
            pos += WINDOW;
        }
    }

    #[inline(always)]
    fn push_scanned(&mut self, start: usize, end: usize, action: u16) {
        self.columns.starts[self.len] = start as u16;
        self.columns.ends[self.len] = end as u16;
        self.columns.actions[self.len] = action + 1;
        self.scanned |= 1 << self.len;
        self.len += 1;
    }
}

/// What to cut.
struct Stretch<'s> {
    text: &'s [u8],
    complete: bool,
    /// A match starts here.
    origin: usize,
    /// No window but the first goes past this.
    limit: usize,
    /// How many slices there are to be in all.
    enough: usize,
}

/// The window at which cutting stopped.
struct Halt {
    pos: usize,
    trouble: u64,
    /// Whether the last slice has started and not ended.
    is_in_slice: bool,
}

#[inline(always)]
fn all_if(condition: bool) -> u64 {
    if condition { u64::MAX } else { 0 }
}

#[inline(always)]
fn room<T, const LEN: usize>(column: &mut [T], from: usize) -> &mut [T; LEN] {
    column[from..].first_chunk_mut().expect("a window is cut only while there is room for it")
}
