//! Compares text of the input with other text, in its own case or in any.

use super::input::Input;
use super::input::utf8::{self, Decoded};
use super::store::Store;

/// Which letters are the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// Whether the two cases of an ASCII letter are.
    pub(crate) is_ignored: bool,
    /// Characters outside ASCII, ascending, each with the lowest that is the same but for its case. It
    /// has only those that its rule can meet, so the runtime needs no tables of Unicode.
    pub(crate) folds: Store<(char, char)>,
}

/// What texts are compared by: a byte, or a character if there are `folds`.
#[derive(Clone, Copy)]
pub(crate) struct Letter {
    /// The same for each of its cases.
    pub value: u32,
    pub len: usize,
}

impl Case {
    /// Case counts.
    pub const EXACT: Self = Self { is_ignored: false, folds: Store::Static(&[]) };

    /// Case does not count in ASCII, nor in these characters.
    pub const fn ignored(folds: &'static [(char, char)]) -> Self {
        Self { is_ignored: true, folds: Store::Static(folds) }
    }

    /// The letter at `at`, unless the input ends there or more of it must come first.
    #[inline(never)]
    pub(crate) fn letter(&self, input: Input<'_>, at: usize) -> Option<Letter> {
        let &byte = input.bytes.get(at)?;
        if byte.is_ascii() || self.folds.is_empty() {
            let folded = if self.is_ignored { byte.to_ascii_uppercase() } else { byte };
            return Some(Letter { value: folded.into(), len: 1 });
        }
        match utf8::decode(&input.bytes[at..]) {
            Decoded::Char(value, len) => {
                let index = self.folds.binary_search_by_key(&value, |&(from, _)| from.into());
                Some(Letter { value: index.map_or(value, |it| self.folds[it].1.into()), len })
            }
            Decoded::Short if !input.complete => None,
            _ => Some(Letter { value: u32::MAX - u32::from(byte), len: 1 }),
        }
    }

    /// The values of the letters from `at` on.
    pub(crate) fn letters(&self, input: Input<'_>, mut at: usize) -> impl Iterator<Item = u32> {
        core::iter::from_fn(move || {
            let letter = self.letter(input, at)?;
            at += letter.len;
            Some(letter.value)
        })
    }

    /// Where the letter starts that `bytes[at]` lies in.
    #[inline]
    pub(crate) fn letter_start(&self, bytes: &[u8], at: usize) -> usize {
        if self.folds.is_empty() { at } else { utf8::char_start(bytes, at) }
    }
}
