//! The few operations on 64 bytes that each set of instructions provides, and what follows from them.

use super::kernel::{Heads, Legend, Masks, Packed, WINDOW};
use crate::runtime::tables::hints::{ByteSet, Run, Screen, role};

/// A window of the text.
#[derive(Clone, Copy)]
pub(crate) struct View<B> {
    pub bytes: B,
    /// The byte after each.
    pub following: B,
    /// For each byte, the roles that join it from behind.
    joins: B,
}

pub(super) trait Lanes: Copy {
    type Bytes: Copy;

    /// At most 64 bytes, and then NUL.
    fn short_window(self, bytes: &[u8]) -> Self::Bytes;
    fn load(self, bytes: &[u8; WINDOW]) -> Self::Bytes;
    fn store(self, bytes: Self::Bytes, out: &mut [u8; WINDOW]);
    fn splat(self, byte: u8) -> Self::Bytes;
    fn and(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn or(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn add(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn min(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// All ones where they are equal, and zero elsewhere.
    fn equal(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// `chosen` where `mask` is all ones, and `other` where it is zero.
    fn select(self, mask: Self::Bytes, chosen: Self::Bytes, other: Self::Bytes) -> Self::Bytes;
    /// Each byte's high half, as a number.
    fn high_nibbles(self, bytes: Self::Bytes) -> Self::Bytes;
    /// By each index's low half. An index from 128 on gives zero.
    fn look_up_16(self, table: &[u8; 16], indices: Self::Bytes) -> Self::Bytes;
    /// An index from 128 on gives anything.
    fn look_up_128(self, table: &[u8; 128], indices: Self::Bytes) -> Self::Bytes;
    /// `chosen` where `signs` has a byte from 128 on, and `other` elsewhere. On x86 that is what
    /// `select` does anyway.
    #[inline(always)]
    fn select_high(
        self,
        signs: Self::Bytes,
        chosen: Self::Bytes,
        other: Self::Bytes,
    ) -> Self::Bytes {
        self.select(signs, chosen, other)
    }
    /// The last of `before`, and then all but the last of `bytes`.
    fn shifted_up(self, before: Self::Bytes, bytes: Self::Bytes) -> Self::Bytes;
    /// All but the first, and then NUL.
    fn shifted_down(self, bytes: Self::Bytes) -> Self::Bytes;
    /// A bit for each place where the two have a bit in common.
    fn overlap(self, a: Self::Bytes, b: Self::Bytes) -> u64;
    /// A bit for each byte from 128 on.
    fn high(self, bytes: Self::Bytes) -> u64;

    /// Writes the bytes at one half, 0 or 1, of `places`, which are below 64.
    fn pick(self, bytes: Self::Bytes, places: Self::Bytes, half: usize, out: &mut [u8; 32]);
    /// Writes `base` plus each of one half of `places`.
    fn widen(self, places: Self::Bytes, half: usize, base: u16, out: &mut [u16; 32]);

    /// The position of each set bit, in order, and then other numbers below 64.
    #[inline(always)]
    fn places(self, bits: u64) -> Self::Bytes {
        self.load(&flatten(bits))
    }

    /// For each ASCII byte, its bit in a [`ByteSet`].
    #[inline(always)]
    fn row_bits(self, window: Self::Bytes) -> Self::Bytes {
        self.look_up_16(
            &[1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0],
            self.high_nibbles(window),
        )
    }

    #[inline(always)]
    fn members(self, window: Self::Bytes, row_bits: Self::Bytes, set: &ByteSet) -> u64 {
        self.overlap(self.look_up_16(&set.0, window), row_bits)
    }

    /// A bit for each place where the two are equal.
    #[inline(always)]
    fn matches(self, a: Self::Bytes, b: Self::Bytes) -> u64 {
        self.high(self.equal(a, b))
    }

    /// A bit for each byte that has this one bit set.
    #[inline(always)]
    fn having(self, bytes: Self::Bytes, bit: u8) -> u64 {
        self.overlap(bytes, self.splat(bit))
    }

    #[inline(always)]
    fn blank_view(self) -> View<Self::Bytes> {
        View { bytes: self.splat(0), following: self.splat(0), joins: self.splat(0) }
    }

    #[inline(always)]
    fn classify_by_roles(
        self,
        view: &mut View<Self::Bytes>,
        text: &[u8],
        legend: &Legend<'_>,
    ) -> Masks {
        let (bytes, following) = match text.first_chunk::<{ WINDOW + 1 }>() {
            Some(both) => {
                let [bytes @ .., _] = both;
                let [_, following @ ..] = both;
                (self.load(bytes), self.load(following))
            }
            None => {
                let bytes = self.short_window(text);
                (bytes, self.shifted_down(bytes))
            }
        };
        let ascii_roles = self.look_up_128(legend.roles, bytes);
        let roles = self.select_high(bytes, self.splat(legend.wide_roles), ascii_roles);
        let joins = self.look_up_16(&role::JOINS, self.and(roles, self.splat(0x0F)));
        let joined = self.overlap(self.shifted_up(view.joins, joins), roles);
        *view = View { bytes, following, joins };

        let seconds = self.or(following, self.splat(legend.any_second));
        let comment_starts = self.high(self.and(
            self.equal(bytes, self.splat(legend.comment_first)),
            self.equal(seconds, self.splat(legend.comment_second)),
        ));
        Masks {
            joined,
            blank: self.having(roles, role::BLANK),
            quote: self.having(roles, role::QUOTE),
            digit: self.having(roles, role::DIGIT),
            opener: self.having(roles, role::OPENER),
            quoted: self.high(roles),
            comment_starts,
            comment_ends: self.matches(self.look_up_16(legend.comment_ends, bytes), bytes),
            high: self.high(bytes),
        }
    }

    #[inline(always)]
    fn pack_by_halves(
        self,
        view: &View<Self::Bytes>,
        base: u16,
        starts: u64,
        ends: u64,
        mut out: Packed<'_>,
    ) {
        let start_places = self.places(starts);
        let end_places = self.places(ends);
        self.pack_half::<0>(view, base, start_places, end_places, &mut out);
        // There is at most one more start than there are ends.
        if ends.count_ones() >= 32 {
            self.pack_half::<1>(view, base, start_places, end_places, &mut out);
        }
    }

    #[inline(always)]
    fn pack_half<const HALF: usize>(
        self,
        view: &View<Self::Bytes>,
        base: u16,
        starts: Self::Bytes,
        ends: Self::Bytes,
        out: &mut Packed<'_>,
    ) {
        self.pick(view.bytes, starts, HALF, &mut out.firsts.as_chunks_mut().0[HALF]);
        self.pick(view.following, starts, HALF, &mut out.seconds.as_chunks_mut().0[HALF]);
        self.pick(view.bytes, ends, HALF, &mut out.nexts.as_chunks_mut().0[HALF]);
        self.widen(starts, HALF, base, &mut out.starts.as_chunks_mut().0[HALF]);
        self.widen(ends, HALF, base, &mut out.ends.as_chunks_mut().0[HALF]);
    }

    #[inline(always)]
    fn skip_by_sets(self, bytes: &[u8], mut pos: usize, run: &Run, wide: bool) -> usize {
        let wide = if wide { u64::MAX } else { 0 };
        loop {
            let rest = &bytes[pos..];
            let left = rest.len();
            let window = match rest.first_chunk() {
                Some(window) => self.load(window),
                None => self.short_window(rest),
            };
            let row_bits = self.row_bits(window);
            let mut passed = self.members(window, row_bits, &run.loops) | self.high(window) & wide;
            if left < WINDOW {
                return pos + (!passed | 1 << left).trailing_zeros() as usize;
            }
            if run.is_bridged {
                let harmless = self.members(window, row_bits, &run.harmless);
                passed |= self.members(window, row_bits, &run.bridges) & harmless >> 1;
            }
            if passed != u64::MAX {
                return pos + passed.trailing_ones() as usize;
            }
            pos += WINDOW;
        }
    }

    #[inline(always)]
    fn screen_by_tables(
        self,
        heads: Heads<'_>,
        screen: &Screen,
        refused: u8,
        actions: &mut [u8; WINDOW],
    ) -> u64 {
        let firsts = self.load(heads.firsts);
        let seconds = self.min(self.load(heads.seconds), self.splat(0x7F));
        let lengths = self.load(heads.lengths);

        let slots = self.add(self.look_up_128(&screen.pair_shifts, firsts), seconds);
        let slots = self.and(slots, self.splat(0x7F));
        let is_pair = self.and(
            self.equal(self.look_up_128(&screen.pair_firsts, slots), firsts),
            self.equal(lengths, self.splat(2)),
        );
        let ordinary = self.look_up_128(&screen.actions, firsts);
        self.store(
            self.select(is_pair, self.look_up_128(&screen.pair_actions, slots), ordinary),
            actions,
        );

        let length_bits =
            self.look_up_16(&[0, 1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0], lengths);
        let odd_lengths = self.and(
            self.look_up_128(&screen.first_lengths, firsts),
            self.look_up_128(&screen.second_lengths, seconds),
        );
        let nexts = self.min(self.load(heads.nexts), self.splat(0x7F));
        let next_buckets =
            self.or(self.look_up_128(&screen.next_buckets, nexts), self.splat(refused));
        self.overlap(odd_lengths, self.select(is_pair, self.splat(0), length_bits))
            | self.overlap(self.look_up_128(&screen.exits, firsts), next_buckets)
    }
}

/// For each byte, the positions of its set bits, a byte each.
static SET_BITS: [u64; 256] = {
    let mut positions = [0; 256];
    let mut index = 0;
    while index < 256 * 8 {
        let byte = index / 8;
        let bit = 7 - index % 8;
        if byte >> bit & 1 == 1 {
            positions[byte] = positions[byte] << 8 | bit as u64;
        }
        index += 1;
    }
    positions
};

/// The position of each set bit, in order, and then other numbers up to 63.
#[inline(always)]
fn flatten(bits: u64) -> [u8; WINDOW] {
    let mut places = [0; WINDOW];
    let mut len = 0;
    let mut first = 0;
    while first < 64 {
        let byte = (bits >> first) as u8;
        let eight = SET_BITS[byte as usize] + first * 0x0101_0101_0101_0101;
        places[len..len + 8].copy_from_slice(&eight.to_le_bytes());
        len += byte.count_ones() as usize;
        first += 8;
    }
    places
}
