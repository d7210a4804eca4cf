//! Step 1: cuts the text into slices, a window at a time.
//!
//! A slice ends wherever two neighbouring bytes do not join. Where the masks show *trouble*, such
//! as an opener or an escape, the plain loop finds that match, and cutting starts again after it.

use super::window::{self, Carry, Choices};
use crate::runtime::engine::cache::{CAPACITY, Columns, Sequel};
use crate::runtime::engine::filler::{Filler, SPAN, Scanned};
use crate::runtime::engine::simd::kernel::{Kernel, Legend, Packed, WINDOW};
use crate::runtime::tables::hints::{FRACTION, Plan, role};

/// Another window is not cut once there are this many slices, since most of it would be lost.
const ENOUGH: usize = CAPACITY - 8;
/// For those, and for a window's worth more.
pub(super) const ROOM: usize = ENOUGH + WINDOW;
/// How far ahead the input is fetched into the processor's cache.
const PREFETCH: usize = 1024;

/// An index into [`Plan::readings`].
#[derive(Clone, Copy)]
pub(in crate::runtime::engine) enum ReadingId {
    First,
    Second,
}

impl ReadingId {
    #[inline(always)]
    fn other(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
        }
    }
}

/// If a match starts where a slice does, and ends where it does, then only silent skips lie between
/// there and the next slice, or `end` after the last.
#[repr(C, align(64))]
pub(super) struct Slices {
    pub columns: Columns<ROOM>,
    /// Each slice's first byte, or [`FRACTION`].
    pub firsts: [u8; ROOM],
    /// The byte after its first, and the byte after its last.
    pub seconds: [u8; ROOM],
    pub nexts: [u8; ROOM],
    /// At most [`CAPACITY`].
    pub len: usize,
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
            firsts: [0; ROOM],
            seconds: [0; ROOM],
            nexts: [0; ROOM],
            len: 0,
            scanned: 0,
            end: 0,
            sequel: Sequel::Open,
        }
    }

    #[inline(always)]
    pub fn cut<K: Kernel>(
        &mut self,
        kernel: K,
        filler: &mut Filler<'_>,
        plan: &Plan,
        reading: &mut ReadingId,
    ) {
        let text = filler.text;
        // Where cutting last started.
        let mut origin = 0;
        self.end = loop {
            let stretch = Stretch::new(filler, plan, *reading, origin);
            let halt = self.cut_until_trouble(kernel, &stretch);
            let read = halt.pos + WINDOW - origin;
            filler.effort.read += read;
            filler.effort.windows += read / WINDOW;
            if halt.is_at_end && !halt.is_in_slice && stretch.complete {
                break text.len();
            }

            let last_end = match self.len {
                0 => origin,
                len => origin.max(self.columns.ends[len - 1] as usize),
            };
            if self.len >= stretch.enough {
                break last_end;
            }
            let mut from = last_end;
            if halt.is_in_slice {
                let start = self.columns.starts[self.len] as usize;
                let gap_exits =
                    plan.skipped_blanks.unwrap_or(0) | plan.comment.skipped.unwrap_or(0);
                if plan.buckets[text[start] as usize] & gap_exits == 0 {
                    from = start;
                }
            }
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
            if self.len >= stretch.enough || origin >= SPAN || origin == text.len() {
                break origin;
            }
            // Strings tend to be quoted as the last was. A doubled quote is scanned either way.
            let other_quote = plan.readings[reading.other() as usize].quote;
            if text[from] == other_quote && text[from + 1] != other_quote {
                *reading = reading.other();
            }
        };
        if self.len > CAPACITY {
            self.len = CAPACITY;
            self.end = self.columns.ends[CAPACITY - 1] as usize;
        }
    }

    #[inline(always)]
    fn cut_until_trouble<K: Kernel>(&mut self, kernel: K, stretch: &Stretch<'_>) -> Halt {
        let mut next_window = kernel.no_window();
        let mut carry = Carry::AT_MATCH;
        let mut pos = stretch.origin;
        let mut rest = &stretch.text[pos..];
        let mut count = self.len;
        let mut next_masks = kernel.classify(&mut next_window, rest, &stretch.legend);
        loop {
            // The slice that is still open has a start, but no end yet.
            let started = count + carry.open_slices();
            kernel.prefetch(rest, PREFETCH);
            // Masks take long to come, so they are asked for a window early.
            let (window, masks) = (next_window, next_masks);
            let after = &rest[rest.len().min(WINDOW)..];
            next_masks = kernel.classify(&mut next_window, after, &stretch.legend);
            let mut cuts = window::cut(kernel, &window, &masks, &stretch.choices, &mut carry);
            let mut past_text = 0;
            if rest.len() < WINDOW {
                // NUL pads the window, and joins nothing but an open string or comment.
                past_text = 1 << rest.len();
                cuts.starts &= !past_text;
                cuts.ends &= !(past_text & all_if(!stretch.complete));
                cuts.trouble |= past_text;
            }
            let up_to_trouble = cuts.trouble ^ cuts.trouble.wrapping_sub(1);
            let starts = cuts.starts & up_to_trouble;
            let ends = cuts.ends & up_to_trouble;
            let out = Packed {
                starts: room(&mut self.columns.starts, started),
                ends: room(&mut self.columns.ends, count),
                firsts: room(&mut self.firsts, started),
                seconds: room(&mut self.seconds, started),
                nexts: room(&mut self.nexts, count),
            };
            kernel.pack(&window, pos as u16, starts, ends, out);
            self.mark_fractions(count, ends, cuts.past_fractions);
            count += ends.count_ones() as usize;
            if cuts.trouble != 0 || count >= stretch.enough || pos > stretch.last_but_one {
                self.len = count;
                return Halt {
                    pos,
                    is_at_end: past_text & up_to_trouble != 0,
                    is_in_slice: started + starts.count_ones() as usize > count,
                };
            }
            pos += WINDOW;
            rest = after;
        }
    }

    /// `first` is the index of the slice that has the lowest of `ends`.
    #[inline(always)]
    fn mark_fractions(&mut self, first: usize, ends: u64, past_fractions: u64) {
        let mut pending = past_fractions & ends;
        while pending != 0 {
            let earlier = ends & !pending & (pending - 1);
            self.firsts[first + earlier.count_ones() as usize] = FRACTION;
            pending &= pending - 1;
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

/// What to cut, and how.
struct Stretch<'s> {
    text: &'s [u8],
    complete: bool,
    /// A match starts here.
    origin: usize,
    /// A window that starts past this is the last.
    last_but_one: usize,
    /// How many slices there are to be in all.
    enough: usize,
    legend: Legend<'s>,
    choices: Choices,
}

impl<'s> Stretch<'s> {
    #[inline(always)]
    fn new(filler: &Filler<'s>, plan: &'s Plan, reading: ReadingId, origin: usize) -> Self {
        let Filler { order, text, .. } = filler;
        let reading = &plan.readings[reading as usize];
        let comment = &plan.comment;
        // How far characters outside ASCII can be passed over, if that is for two windows or more.
        let trusted = match filler.trusted.end_from(order.pos + origin) {
            Some(end) if end >= order.input.bytes.len() => Some(SPAN),
            Some(end) if end >= order.pos + origin + 2 * WINDOW => Some(SPAN.min(end - order.pos)),
            _ => None,
        };
        Self {
            text,
            complete: order.input.complete,
            origin,
            last_but_one: trusted.unwrap_or(SPAN) - 2 * WINDOW,
            enough: order.wanted.min(ENOUGH),
            legend: Legend {
                roles: &reading.roles,
                wide_roles: if trusted.is_some() { reading.wide_roles } else { role::OPENER },
                comment_first: comment.first,
                comment_second: comment.second.unwrap_or(0xFF),
                any_second: if comment.second.is_some() { 0 } else { 0xFF },
                comment_ends: &comment.ends,
            },
            choices: Choices {
                drops_blanks: all_if(plan.skipped_blanks.is_some() && !order.keeps_skipped),
                drops_comments: all_if(comment.skipped.is_some() && !order.keeps_skipped),
                narrow_comments: all_if(trusted.is_none() || !comment.wide),
                joins_point: all_if(plan.joins_point),
                joins_minus: all_if(plan.joins_minus),
            },
        }
    }
}

/// The window at which cutting stopped.
struct Halt {
    pos: usize,
    /// Whether it met no trouble before the end of the text.
    is_at_end: bool,
    /// Whether the last slice has started and not ended.
    is_in_slice: bool,
}

#[inline(always)]
fn all_if(condition: bool) -> u64 {
    if condition { u64::MAX } else { 0 }
}

#[inline(always)]
fn room<T>(column: &mut [T; ROOM], from: usize) -> &mut [T; WINDOW] {
    column[from..].first_chunk_mut().expect("a window is cut only while there is room for it")
}
