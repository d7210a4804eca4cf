//! Step 3: finds each other slice's action by its first bytes, and checks that it is a whole match.
//!
//! Where one may not be, the plain loop takes over until it ends a match at the edge of a slice.

use super::screen::screen;
use super::slice::Slices;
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
    /// `first` is as in [`Slices::firsts`].
    #[inline(always)]
    fn action(&self, first: u8, head: u64, len: usize, next: u8) -> Option<u16> {
        let key = head & self.plan.key_masks[if len < KEY_LEN { len } else { KEY_LEN }];
        let slot = self.slots[(key.wrapping_mul(self.multiplier) >> self.shift) as usize];
        let word = &self.words[slot as usize];
        let default = self.plan.defaults[first as usize & 0x7F] | word.on_miss;
        let meaning: Meaning =
            core::hint::select_unpredictable(word.key == key, word.meaning, default);
        let is_whole = meaning as u16 & (self.plan.buckets[next as usize] | self.refused) == 0;
        if is_whole { Some((meaning >> 16) as u16) } else { None }
    }

    /// Names the slices that have a bit in `pending`, in order, and clears their bits. Returns the
    /// first that it cannot name.
    #[inline(always)]
    fn name_all(&self, text: &[u8], slices: &mut Slices, pending: &mut u128) -> Option<usize> {
        let Slices { columns, firsts, nexts, .. } = slices;
        while *pending != 0 {
            let first = if *pending as u64 != 0 { 0 } else { 64 };
            let mut bits = (*pending >> first) as u64;
            while bits != 0 {
                let index = first + bits.trailing_zeros() as usize;
                let start = columns.starts[index] as usize;
                let end = columns.ends[index] as usize;
                let head = match text.get(start..start + KEY_LEN) {
                    Some(head) => u64::from_le_bytes(head.try_into().unwrap_or_default()),
                    None => head_near_end(text, start),
                };
                let Some(action) = self.action(firsts[index], head, end - start, nexts[index])
                else {
                    return Some(index);
                };
                columns.actions[index] = action;
                bits &= bits - 1;
            }
            *pending &= !((u64::MAX as u128) << first);
        }
        None
    }
}

/// A slice's first bytes, where the text has fewer than eight.
#[inline(always)]
fn head_near_end(text: &[u8], start: usize) -> u64 {
    match text.last_chunk() {
        Some(&last) => u64::from_le_bytes(last) >> (8 * (start + KEY_LEN - text.len())),
        None => text[start..].iter().rev().fold(0, |head, &byte| head << 8 | u64::from(byte)),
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
    let mut pending = screen(kernel, &plan.screen, dictionary.refused as u8, slices);
    // The first slice that has been neither put in the cache nor passed over.
    let mut next = 0;
    while let Some(index) = dictionary.name_all(filler.text, slices, &mut pending) {
        cache.append(&slices.columns, next..index);
        let Some(resumed) = scan_until_in_step(kernel, filler, slices, index, cache) else {
            return;
        };
        next = resumed;
        pending &= u128::MAX << next;
    }
    cache.append(&slices.columns, next..slices.len);
    cache.conclude(slices.end, slices.sequel);
}

/// Scans from the slice at `next` on. Returns the slice to go on with, or concludes the cache.
#[inline(always)]
fn scan_until_in_step<K: Kernel>(
    kernel: K,
    filler: &mut Filler<'_>,
    slices: &Slices,
    mut next: usize,
    cache: &mut Cache,
) -> Option<usize> {
    let Columns { starts, ends, .. } = &slices.columns;
    let mut pos = starts[next] as usize;
    let sequel = loop {
        if cache.len == CAPACITY {
            break Sequel::Open;
        }
        pos = match filler.scan(kernel, pos) {
            Scanned::Entry { action, end } => {
                cache.push(pos..end, action);
                end
            }
            Scanned::Dropped { end } => end,
            Scanned::Stop(sequel) => break sequel,
        };
        while next < slices.len && (starts[next] as usize) < pos {
            next += 1;
        }
        if pos == ends[next - 1] as usize || next < slices.len && pos == starts[next] as usize {
            return Some(next);
        } else if next == slices.len {
            break if pos == slices.end { slices.sequel } else { Sequel::Open };
        }
    };
    cache.conclude(pos, sequel);
    None
}
