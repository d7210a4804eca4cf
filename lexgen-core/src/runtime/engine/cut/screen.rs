//! Step 2: names the ordinary slices, 64 at a time, by their first two bytes and their length.

use super::slice::Slices;
use crate::runtime::engine::simd::kernel::{Heads, Kernel, WINDOW};
use crate::runtime::tables::hints::Screen;

/// Fills in the actions that it can. Returns a bit for each slice that is left without one.
#[inline(always)]
pub(super) fn screen<K: Kernel>(
    kernel: K,
    text: &[u8],
    screen: &Screen,
    refused: u8,
    slices: &mut Slices,
) -> u128 {
    if !K::PACKS_BYTES {
        pick_bytes(text, slices);
    }
    let mut unnamed = screen_group(kernel, screen, refused, slices, 0) as u128;
    if slices.len > WINDOW {
        unnamed |= (screen_group(kernel, screen, refused, slices, 1) as u128) << WINDOW;
    }
    unnamed & !slices.scanned & ((1 << slices.len) - 1)
}

#[inline(always)]
fn screen_group<K: Kernel>(
    kernel: K,
    screen: &Screen,
    refused: u8,
    slices: &mut Slices,
    group: usize,
) -> u64 {
    let starts = &slices.columns.starts.as_chunks::<WINDOW>().0[group];
    let ends = &slices.columns.ends.as_chunks::<WINDOW>().0[group];
    let mut lengths = [0; WINDOW];
    let mut index = 0;
    while index < WINDOW {
        let len = ends[index].wrapping_sub(starts[index]);
        lengths[index] = if len < 8 { len as u8 } else { 8 };
        index += 1;
    }
    let heads = Heads {
        firsts: &slices.firsts.as_chunks().0[group],
        seconds: &slices.seconds.as_chunks().0[group],
        nexts: &slices.nexts.as_chunks().0[group],
        lengths: &lengths,
    };
    let mut named = [0; WINDOW];
    let unnamed = kernel.screen(heads, screen, refused, &mut named);
    let actions = &mut slices.columns.actions.as_chunks_mut::<WINDOW>().0[group];
    let mut index = 0;
    while index < WINDOW {
        actions[index] = if actions[index] == 0 { named[index] as u16 } else { actions[index] - 1 };
        index += 1;
    }
    unnamed
}

#[inline(always)]
fn pick_bytes(text: &[u8], slices: &mut Slices) {
    let Slices { columns, firsts, seconds, nexts, len, .. } = slices;
    let mut index = 0;
    while index < *len && index < 2 * WINDOW {
        let start = columns.starts[index] as usize;
        let end = columns.ends[index] as usize;
        if start < end && end < text.len() {
            firsts[index] = text[start];
            seconds[index] = text[start + 1];
            nexts[index] = text[end];
        } else {
            firsts[index] = text[start];
            seconds[index] = text.get(start + 1).copied().unwrap_or(0);
        }
        index += 1;
    }
}
