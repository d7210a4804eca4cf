//! The kernel for any processor. It has no unsafe code, and tests compare the others with it.

use super::kernel::{Heads, Kernel, Masks, Packed, SET_BITS, WINDOW, padded};
use crate::runtime::tables::hints::{Plan, Run, Screen, role};

#[derive(Clone, Copy)]
pub(crate) struct Portable;

/// A bit for each byte that has this one bit set.
#[inline(always)]
fn where_set(bytes: &[u8; WINDOW], bit: u8) -> u64 {
    bytes.as_chunks::<8>().0.iter().rev().fold(0, |mask, &eight| {
        let low_bits = u64::from_le_bytes(eight) >> bit.trailing_zeros() & 0x0101_0101_0101_0101;
        mask << 8 | low_bits.wrapping_mul(0x0102_0408_1020_4080) >> 56
    })
}

impl Kernel for Portable {
    /// The roles of its last byte.
    type Window = u8;

    #[inline]
    fn screen(
        self,
        heads: Heads<'_>,
        screen: &Screen,
        refused: u8,
        actions: &mut [u8; WINDOW],
    ) -> u64 {
        let mut unnamed = 0;
        for (index, action) in actions.iter_mut().enumerate().rev() {
            let first = usize::from(heads.firsts[index] & 0x7F);
            let second = heads.seconds[index];
            let length = heads.lengths[index];
            let slot = usize::from(screen.pair_shifts[first].wrapping_add(second) & 0x7F);
            let is_pair = (screen.pair_firsts[slot] == heads.firsts[index]) & (length == 2);
            *action = if is_pair { screen.pair_actions[slot] } else { screen.actions[first] };

            let odd_lengths =
                screen.first_lengths[first] & screen.second_lengths[usize::from(second.min(0x7F))];
            let is_odd = ((u32::from(odd_lengths) << 1 >> (length & 15)) & 1 == 1) & !is_pair;
            let next_buckets =
                screen.next_buckets[usize::from(heads.nexts[index].min(0x7F))] | refused;
            unnamed = unnamed << 1 | u64::from(is_odd | (screen.exits[first] & next_buckets != 0));
        }
        unnamed
    }

    #[inline]
    fn no_window(self) -> u8 {
        0
    }

    #[inline]
    fn classify(self, last_roles: &mut u8, bytes: &[u8], pos: usize, plan: &Plan) -> Masks {
        let window: [u8; WINDOW] =
            bytes[pos..].first_chunk().copied().unwrap_or_else(|| padded(bytes, pos));
        let roles = window.map(|byte| plan.roles[usize::from(byte & 0x7F)]);
        let high = where_set(&window, 0x80);
        let having = |role: u8| where_set(&roles, role) & !high;
        let after = |role: u8, mask: u64| mask << 1 | u64::from(*last_roles & role != 0);
        let [word, blank, quote] = [role::WORD, role::BLANK, role::QUOTE].map(having);
        let joined = word & after(role::WORD, word)
            | blank & after(role::BLANK, blank)
            | quote & after(role::QUOTE, quote)
            | having(role::RIGHT) & after(role::LEFT, having(role::LEFT));
        *last_roles = if window[WINDOW - 1].is_ascii() { roles[WINDOW - 1] } else { 0 };

        let comment = &plan.comment;
        let equal_to = |wanted: u8| where_set(&window.map(|byte| u8::from(byte == wanted)), 1);
        let seconds = comment.second.map_or(u64::MAX, |second| {
            equal_to(second) >> 1 | u64::from(bytes.get(pos + WINDOW) == Some(&second)) << 63
        });
        let ends = comment.ends.iter().filter(|end| end.is_ascii());
        Masks {
            joined,
            blank,
            quote,
            digit: having(role::DIGIT),
            opener: having(role::OPENER),
            quoted: having(role::QUOTED),
            comment_starts: equal_to(comment.first) & seconds,
            comment_ends: ends.fold(0, |mask, &end| mask | equal_to(end)),
            high,
        }
    }

    #[inline]
    fn skip_run(self, bytes: &[u8], pos: usize, run: &Run, wide: bool) -> usize {
        let belongs = |&&byte: &&u8| run.loops.contains(byte) || (wide && !byte.is_ascii());
        pos + bytes[pos..].iter().take_while(belongs).count()
    }

    #[inline]
    fn pack(self, _: &u8, base: u16, starts: u64, ends: u64, out: Packed<'_>) {
        flatten(starts, base, out.starts);
        flatten(ends, base, out.ends);
    }
}

#[inline(always)]
fn flatten(bits: u64, base: u16, out: &mut [u16; WINDOW + 8]) {
    // Each byte of `counts` comes to hold how many bits are set below that byte.
    let pairs = bits - (bits >> 1 & 0x5555_5555_5555_5555);
    let nibbles = (pairs & 0x3333_3333_3333_3333) + (pairs >> 2 & 0x3333_3333_3333_3333);
    let counts =
        ((nibbles + (nibbles >> 4)) & 0x0F0F_0F0F_0F0F_0F0F).wrapping_mul(0x0101_0101_0101_0100);
    for index in 0..8 {
        let byte = usize::from((bits >> (8 * index)) as u8);
        let len = (counts >> (8 * index)) as usize % WINDOW;
        out[len..len + 8].copy_from_slice(&SET_BITS[byte].map(|bit| base + 8 * index + bit));
    }
}
