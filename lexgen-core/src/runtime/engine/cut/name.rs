//! Step 3: finds each other slice's action by its first bytes, and checks that it is a whole match.
//!
//! Where one may not be, the plain loop takes over until it ends a match at the edge of a slice.

use super::screen::screen;
use super::slice::{ROOM, Slices};
use crate::runtime::engine::cache::{CAPACITY, Cache, Columns, Sequel};
use crate::runtime::engine::filler::{Filler, Scanned};
use crate::runtime::engine::simd::kernel::Kernel;
use crate::runtime::tables::hints::{Hints, Meaning, Plan, SKIPPED, Word};

const KEY_LEN: usize = 8;

struct Dictionary<'d> {
    plan: &'d Plan,
    slots: &'d [u16],
    words: &'d [Word],
    multiplier: u64,
    shift: u32,
    /// Buckets that count as every byte's.
    refused: u16,
}

impl<'d> Dictionary<'d> {
    #[inline(always)]
    fn new(hints: &'d Hints, plan: &'d Plan, keeps_skipped: bool) -> Self {
        Self {
            plan,
            slots: &hints.slots[plan.first_slot..],
            words: &hints.words,
            multiplier: plan.multiplier,
            shift: 64 - plan.slot_bits as u32,
            refused: if keeps_skipped { 0 } else { SKIPPED },
        }
    }

    /// The action of a slice of `len` bytes that starts with `head`, if `next` cannot prolong it.
    #[inline(always)]
    fn action(&self, head: u64, len: usize, next: u8) -> Option<u16> {
        let key = head & self.plan.key_masks[if len < KEY_LEN { len } else { KEY_LEN }];
        let slot = self.slots[(key.wrapping_mul(self.multiplier) >> self.shift) as usize];
        let word = &self.words[slot as usize];
        let default = self.plan.defaults[head as usize & 0x7F] | word.on_miss;
        let meaning: Meaning =
            core::hint::select_unpredictable(word.key == key, word.meaning, default);
        let is_whole = meaning as u16 & (self.plan.buckets[next as usize] | self.refused) == 0;
        if is_whole { Some((meaning >> 16) as u16) } else { None }
    }

    /// Names the slices that have a bit in `pending`, in order, and clears their bits. Returns the
    /// first that it cannot name.
    #[inline(always)]
    fn name_all(
        &self,
        text: &[u8],
        columns: &mut Columns<ROOM>,
        pending: &mut u128,
    ) -> Option<usize> {
        while *pending != 0 {
            let first = if *pending as u64 != 0 { 0 } else { 64 };
            let mut bits = (*pending >> first) as u64;
            while bits != 0 {
                let index = first + bits.trailing_zeros() as usize;
                let start = columns.starts[index] as usize;
                let end = columns.ends[index] as usize;
                let (head, next) = match text.get(start..start + KEY_LEN) {
                    Some(head) if end < text.len() => {
                        (u64::from_le_bytes(head.try_into().unwrap_or_default()), text[end])
                    }
                    _ => near_end(text, start, end),
                };
                let Some(action) = self.action(head, end - start, next) else { return Some(index) };
                columns.actions[index] = action;
                bits &= bits - 1;
            }
            *pending &= !((u64::MAX as u128) << first);
        }
        None
    }
}

/// A slice's first bytes and the byte after it, where the text ends soon.
#[inline(always)]
fn near_end(text: &[u8], start: usize, end: usize) -> (u64, u8) {
    let head = match text.last_chunk() {
        Some(&last) if start + KEY_LEN > text.len() => {
            u64::from_le_bytes(last) >> (8 * (start + KEY_LEN - text.len()))
        }
        _ => text[start..]
            .iter()
            .take(KEY_LEN)
            .rev()
            .fold(0, |head, &byte| head << 8 | u64::from(byte)),
    };
    (head, text.get(end).copied().unwrap_or(0xFF))
}

/// The cache's entries, gathered from slices and from scans.
struct Output {
    columns: Columns<ROOM>,
    len: usize,
}

impl Output {
    /// Copying a fixed number takes no branch. Those past `to` are overwritten or left out.
    #[inline(always)]
    fn take_slices(&mut self, slices: &Slices, from: usize, to: usize) {
        self.columns.copy::<CAPACITY, ROOM>(self.len, &slices.columns, from);
        self.len += to - from;
    }
}

#[inline(always)]
pub(super) fn name<K: Kernel>(
    kernel: K,
    filler: &mut Filler<'_>,
    plan: &Plan,
    slices: &mut Slices,
    cache: &mut Cache,
) {
    let dictionary = Dictionary::new(&filler.order.tables.hints, plan, filler.order.keeps_skipped);
    let mut pending = screen(kernel, filler.text, &plan.screen, dictionary.refused as u8, slices);
    let mut output: Option<Output> = None;
    // The first slice that is not in `output`.
    let mut next = 0;
    let mut end = slices.end;
    let mut sequel = slices.sequel;
    'slices: while let Some(index) =
        dictionary.name_all(filler.text, &mut slices.columns, &mut pending)
    {
        let output = output.get_or_insert_with(|| Output { columns: Columns::EMPTY, len: 0 });
        output.take_slices(slices, next, index);
        next = index;
        let mut pos = slices.columns.starts[index] as usize;
        loop {
            let scanned = if output.len < CAPACITY {
                filler.scan(kernel, pos)
            } else {
                Scanned::Stop(Sequel::Open)
            };
            pos = match scanned {
                Scanned::Entry { action, end } => {
                    output.columns.starts[output.len] = pos as u16;
                    output.columns.ends[output.len] = end as u16;
                    output.columns.actions[output.len] = action;
                    output.len += 1;
                    end
                }
                Scanned::Dropped { end } => end,
                Scanned::Stop(stop) => {
                    sequel = stop;
                    end = pos;
                    next = slices.len;
                    break 'slices;
                }
            };
            while next < slices.len && (slices.columns.starts[next] as usize) < pos {
                next += 1;
            }
            if pos == slices.columns.ends[next - 1] as usize {
                break;
            } else if next == slices.len {
                sequel = if pos == end { sequel } else { Sequel::Open };
                end = pos;
                break 'slices;
            } else if pos == slices.columns.starts[next] as usize {
                break;
            }
        }
        pending &= u128::MAX << next;
    }

    match &mut output {
        Some(output) => {
            if next < slices.len {
                output.take_slices(slices, next, slices.len);
            }
            cache.entries.copy::<CAPACITY, ROOM>(0, &output.columns, 0);
            cache.len = output.len;
        }
        None => {
            cache.entries.copy::<CAPACITY, ROOM>(0, &slices.columns, 0);
            cache.len = slices.len;
        }
    }
    if cache.len > CAPACITY {
        cache.len = CAPACITY;
        end = cache.entries.ends[CAPACITY - 1] as usize;
        sequel = Sequel::Open;
    }
    cache.end = cache.base + end;
    cache.sequel = sequel;
}
