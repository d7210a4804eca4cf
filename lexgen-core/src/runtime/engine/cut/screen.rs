//! Step 2: names the ordinary slices, 64 at a time, by their first two bytes and their length.

use super::slice::Slices;
use crate::runtime::engine::simd::kernel::{Heads, Kernel, WINDOW};
use crate::runtime::tables::hints::Screen;

/// Fills in the actions that it can. Returns a bit for each slice that is left without one.
#[inline(always)]
pub(super) fn screen<K: Kernel>(
    kernel: K,
    screen: &Screen,
    refused: u8,
    slices: &mut Slices,
) -> u128 {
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
    let firsts = &mut slices.firsts.as_chunks_mut::<WINDOW>().0[group];
    let mut lengths = [0; WINDOW];
    let mut index = 0;
    while index < WINDOW {
        firsts[index] = if firsts[index] < 0x80 { firsts[index] } else { screen.wide_letter };
        let len = ends[index].wrapping_sub(starts[index]);
        lengths[index] = if len < 8 { len as u8 } else { 8 };
        index += 1;
    }
    let heads = Heads {
        firsts,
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
