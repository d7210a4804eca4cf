//! A quick hash that tells one spec, input or stack from another. It is no defence against forgery.

use crate::automaton::backport::ends;

/// It is odd, so a product loses nothing.
const FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fingerprint(pub u64);

impl Fingerprint {
    pub const EMPTY: Self = Self(0);

    #[inline]
    pub const fn with(self, word: u64) -> Self {
        Self((self.0.rotate_left(23) ^ word).wrapping_mul(FACTOR))
    }

    #[cfg(feature = "alloc")]
    pub fn with_all<T: Copy + Into<u64>>(self, words: &[T]) -> Self {
        words.iter().fold(self, |print, &word| print.with(word.into())).with(words.len() as u64)
    }

    /// Of an input: its length, and its bytes at both ends and around `pos`.
    #[inline(always)]
    pub fn of_input(input: &[u8], pos: usize) -> Self {
        const SAMPLE: usize = 16;
        let print = Self::EMPTY.with(input.len() as u64);
        let Some(last) = input.len().checked_sub(SAMPLE) else {
            return input.iter().fold(print, |print, &byte| print.with(byte.into()));
        };
        let around = pos.saturating_sub(SAMPLE / 2).min(last);
        // A parser may ask twice for each token, so no product waits for another.
        let sample = |start: usize, factor: u64| {
            let [low, high] = ends(&input[start..start + SAMPLE]).map(|&it| u64::from_le_bytes(it));
            low.wrapping_mul(factor).rotate_left(32) ^ high.wrapping_mul(factor)
        };
        Self(
            print.0 ^ sample(0, FACTOR ^ 2) ^ sample(around, FACTOR ^ 4) ^ sample(last, FACTOR ^ 8),
        )
    }
}
