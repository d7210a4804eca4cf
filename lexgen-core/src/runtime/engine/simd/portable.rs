//! The kernel for any processor. It has no unsafe code, and tests compare the others with it.

use super::kernel::{Heads, Kernel, Legend, Masks, Packed, WINDOW, padded};
use crate::runtime::tables::hints::{Run, Screen, role};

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

#[derive(Clone, Copy)]
pub(crate) struct Window {
    bytes: [u8; WINDOW],
    /// The byte after them.
    following: u8,
    last_roles: u8,
}

impl Kernel for Portable {
    type Window = Window;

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
            let second = heads.seconds[index].min(0x7F);
            let length = heads.lengths[index];
            let slot = usize::from(screen.pair_shifts[first].wrapping_add(second) & 0x7F);
            let is_pair = (screen.pair_firsts[slot] == heads.firsts[index]) & (length == 2);
            *action = if is_pair { screen.pair_actions[slot] } else { screen.actions[first] };

            let odd_lengths =
                screen.first_lengths[first] & screen.second_lengths[usize::from(second)];
            let is_odd = ((u32::from(odd_lengths) << 1 >> (length & 15)) & 1 == 1) & !is_pair;
            let next_buckets =
                screen.next_buckets[usize::from(heads.nexts[index].min(0x7F))] | refused;
            unnamed = unnamed << 1 | u64::from(is_odd | (screen.exits[first] & next_buckets != 0));
        }
        unnamed
    }

    #[inline]
    fn no_window(self) -> Window {
        Window { bytes: [0; WINDOW], following: 0, last_roles: 0 }
    }

    #[inline]
    fn classify(self, window: &mut Window, text: &[u8], legend: &Legend<'_>) -> Masks {
        let bytes: [u8; WINDOW] = text.first_chunk().copied().unwrap_or_else(|| padded(text));
        let following = text.get(WINDOW).copied().unwrap_or(0);
        let roles =
            bytes.map(|byte| *legend.roles.get(usize::from(byte)).unwrap_or(&legend.wide_roles));
        let last_roles = window.last_roles;
        *window = Window { bytes, following, last_roles: roles[WINDOW - 1] };

        let having = |role: u8| where_set(&roles, role);
        let after = |role: u8, mask: u64| mask << 1 | u64::from(last_roles & role != 0);
        let [word, blank, quote] = [role::WORD, role::BLANK, role::QUOTE].map(having);
        let joined = word & after(role::WORD, word)
            | blank & after(role::BLANK, blank)
            | quote & after(role::QUOTE, quote)
            | having(role::RIGHT) & after(role::LEFT, having(role::LEFT));

        let is_second = |byte: u8| byte | legend.any_second == legend.comment_second;
        let seconds = where_set(&bytes.map(|byte| is_second(byte).into()), 1) >> 1
            | u64::from(is_second(following)) << 63;
        let ends = legend.comment_ends.iter().filter(|end| end.is_ascii());
        Masks {
            joined,
            blank,
            quote,
            digit: having(role::DIGIT),
            opener: having(role::OPENER),
            quoted: having(role::QUOTED),
            comment_starts: self.places_of(window, legend.comment_first) & seconds,
            comment_ends: ends.fold(0, |mask, &end| mask | self.places_of(window, end)),
            high: where_set(&bytes, 0x80),
        }
    }

    #[inline]
    fn places_of(self, window: &Window, wanted: u8) -> u64 {
        where_set(&window.bytes.map(|byte| u8::from(byte == wanted)), 1)
    }

    #[inline]
    fn skip_run(self, bytes: &[u8], pos: usize, run: &Run, wide: bool) -> usize {
        let belongs = |&&byte: &&u8| run.loops.contains(byte) || (wide && !byte.is_ascii());
        pos + bytes[pos..].iter().take_while(belongs).count()
    }

    #[inline]
    fn pack(self, window: &Window, base: u16, starts: u64, ends: u64, out: Packed<'_>) {
        for (index, place) in set_bits(starts).enumerate() {
            out.starts[index] = base + place as u16;
            out.firsts[index] = window.bytes[place];
            out.seconds[index] = *window.bytes.get(place + 1).unwrap_or(&window.following);
        }
        for (index, place) in set_bits(ends).enumerate() {
            out.ends[index] = base + place as u16;
            out.nexts[index] = window.bytes[place];
        }
    }
}

#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(place)
    })
}
