//! A quick hash that tells one spec, input or stack from another. It is no defence against forgery.

use crate::automaton::backport::arrays;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fingerprint(u64);

impl Fingerprint {
    pub const EMPTY: Self = Self(0);
    /// How many kinds' names count toward a spec's fingerprint.
    pub const NAMES: usize = 64;

    #[inline]
    pub const fn with(self, word: u64) -> Self {
        Self((self.0.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15))
    }

    /// Of an automaton's laid-out parts. Generated modules work it out as they compile, so it
    /// takes only a sample of a large table.
    pub const fn of_automaton(byte_classes: &[u16; 256], starts: &[u32], rows: &[u32]) -> Self {
        let mut print = Self::EMPTY.with_sample(starts).with_sample(rows);
        let mut byte = 0;
        while byte < byte_classes.len() {
            print = print.with(byte_classes[byte] as u64);
            byte += 1;
        }
        print
    }

    const fn with_sample(mut self, words: &[u32]) -> Self {
        const SAMPLE: usize = 2048;
        let mut index = 0;
        while index < words.len() {
            self = self.with(words[index] as u64);
            index += words.len().div_ceil(SAMPLE);
        }
        self.with(words.len() as u64)
    }

    pub const fn with_text(mut self, text: &str) -> Self {
        let mut rest = text.as_bytes();
        while let [byte, tail @ ..] = rest {
            self = self.with(*byte as u64);
            rest = tail;
        }
        self.with(text.len() as u64)
    }

    /// Of an input: its length, and its bytes at both ends and around `pos`.
    #[inline]
    pub fn of_input(input: &[u8], pos: usize) -> Self {
        const SAMPLE: usize = 16;
        let print = Self::EMPTY.with(input.len() as u64);
        let Some(last) = input.len().checked_sub(SAMPLE) else {
            return input.iter().fold(print, |print, &byte| print.with(byte.into()));
        };
        let around = pos.saturating_sub(SAMPLE / 2).min(last);
        [0, around, last].into_iter().fold(print, |print, start| {
            let words = arrays(&input[start..start + SAMPLE]);
            words.fold(print, |print, &word| print.with(u64::from_le_bytes(word)))
        })
    }
}
