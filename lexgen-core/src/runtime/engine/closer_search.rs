//! Finds the closer of a rule with `until`, in linear time and fixed memory.
//!
//! This is the two-way search of Crochemore and Perrin (1991). The closer is cut in two at a *critical*
//! place. Each try compares the right part first, and a mismatch there rules out every start up to it.
//! Only the first occurrence is wanted, so nothing need be remembered from one try to the next.

use core::cmp::Ordering;

use super::simd::runs::{skip_far, skip_to_pair, skip_until};
use crate::automaton::closer::Wanted;
use crate::automaton::input::Input;

/// A search in progress, which can go on when more text has come.
///
/// The cases of a letter may differ in length, so text is only ever stepped through.
#[derive(Clone, Copy)]
pub(crate) struct CloserSearch {
    /// The closer starts nowhere before this.
    from: usize,
    /// Where its right part starts.
    cut: Place,
    /// How many letters to move when only the right part matches.
    shift: usize,
    /// Where the right part is tried, once it has moved by the letters that are `owed`.
    at: usize,
    owed: usize,
    /// How many bytes of the right part have matched, and how many of the text.
    agreed: usize,
    read: usize,
}

/// A place in the closer.
#[derive(Clone, Copy, Default)]
struct Place {
    offset: usize,
    letters: usize,
}

impl Place {
    /// Moves past the letter here, and gives its value.
    #[inline]
    fn take(&mut self, wanted: Wanted<'_>) -> Option<u32> {
        let letter = wanted.letter(self.offset)?;
        self.offset += letter.len;
        self.letters += 1;
        Some(letter.value)
    }
}

#[derive(Clone, Copy)]
struct Suffix {
    start: Place,
    /// In letters.
    period: usize,
}

/// The suffix that sorts last, if a letter sorts after another when it compares as `later`.
#[inline(never)]
fn last_suffix(wanted: Wanted<'_>, later: Ordering) -> Suffix {
    let mut best = Suffix { start: Place::default(), period: 1 };
    let mut rival = best.start;
    rival.take(wanted);
    let (mut in_best, mut in_rival) = (best.start, rival);
    while let Some(letter) = in_rival.take(wanted) {
        let order = Some(letter).cmp(&in_best.take(wanted));
        if order == later {
            best = Suffix { start: rival, period: 1 };
            rival.take(wanted);
        } else if order.is_ne() {
            rival = in_rival;
            best.period = rival.letters - best.start.letters;
        } else if in_rival.letters - rival.letters == best.period {
            rival = in_rival;
        } else {
            continue;
        }
        (in_best, in_rival) = (best.start, rival);
    }
    best
}

impl CloserSearch {
    pub fn new(wanted: Wanted<'_>, from: usize) -> Self {
        let (less, greater) =
            (last_suffix(wanted, Ordering::Less), last_suffix(wanted, Ordering::Greater));
        let Suffix { start: cut, period } =
            core::cmp::max_by_key(less, greater, |suffix| suffix.start.offset);
        let letters = wanted.letters();
        let one_period_on = letters.clone().skip(period).take(cut.letters);
        let shift = match letters.clone().take(cut.letters).eq(one_period_on) {
            true => period,
            false => cut.letters.max(letters.count() - cut.letters) + 1,
        };
        Self { from, cut, shift, at: from, owed: 0, agreed: 0, read: 0 }
    }

    /// Where the first closer in `input` ends. Adds the bytes that it reads to `steps`.
    pub fn find_end(
        &mut self,
        wanted: Wanted<'_>,
        input: Input<'_>,
        has_vectors: bool,
        steps: &mut usize,
    ) -> Option<usize> {
        loop {
            while self.owed > 0 {
                self.at += wanted.closer.case.letter(input, self.at)?.len;
                self.owed -= 1;
            }
            if has_vectors && self.read == 0 {
                let likely = self.likely_place(wanted, input.bytes);
                *steps = steps.wrapping_add(likely - self.at);
                self.at = likely;
            }
            if !self.matches_right(wanted, input, steps)? {
                self.at += self.read;
            } else if self.matches_left(wanted, input, steps) {
                return Some(self.at + self.read);
            } else {
                self.owed = self.shift;
            }
            (self.agreed, self.read) = (0, 0);
        }
    }

    /// Reads up to and with the first letter that differs. `None` if the text runs out before that.
    #[inline]
    fn matches_right(
        &mut self,
        wanted: Wanted<'_>,
        input: Input<'_>,
        steps: &mut usize,
    ) -> Option<bool> {
        while let Some(letter) = wanted.letter(self.cut.offset + self.agreed) {
            let found = wanted.closer.case.letter(input, self.at + self.read)?;
            *steps = steps.wrapping_add(1);
            self.agreed += letter.len;
            self.read += found.len;
            if found.value != letter.value {
                return Some(false);
            }
        }
        Some(true)
    }

    fn matches_left(&self, wanted: Wanted<'_>, input: Input<'_>, steps: &mut usize) -> bool {
        let before = &input.bytes[self.from..self.at];
        *steps = steps.wrapping_add(self.cut.letters);
        let step_back =
            |end: usize, _| Some(wanted.closer.case.letter_start(before, end.checked_sub(1)?));
        (0..self.cut.letters).try_fold(before.len(), step_back).is_some_and(|start| {
            let left = wanted.letters().take(self.cut.letters);
            wanted.closer.case.letters(Input::whole(before), start).eq(left)
        })
    }

    /// Passes over the text in which the right part cannot start.
    #[inline]
    fn likely_place(&self, wanted: Wanted<'_>, text: &[u8]) -> usize {
        if !wanted.closer.case.is_ignored {
            let start = self.at.saturating_sub(self.cut.offset).max(self.from);
            return likely_start(wanted, text, start) + self.cut.offset;
        }
        let Some(letter) = wanted.letter(self.cut.offset) else { return self.at };
        let (upper, lower) = (letter.value as u8, (letter.value as u8).to_ascii_lowercase());
        skip_until(text, self.at, [(upper, upper), (lower, lower), (0x80, 0xFF)])
    }

    /// Accounts for `count` bytes dropped from the front of the input.
    pub fn drop_front(&mut self, count: usize) {
        self.from -= count;
        self.at -= count;
    }
}

/// Passes over the text in which a closer cannot start, if its case counts.
#[inline(never)]
fn likely_start(wanted: Wanted<'_>, text: &[u8], from: usize) -> usize {
    match (wanted.byte(0), wanted.byte(1)) {
        (Some(first), Some(second)) => skip_to_pair(text, from, first, [(second, second)]),
        (Some(only), None) => skip_far::<32, 1>(text, from, [(only, only)]),
        (None, _) => from,
    }
}

/// Most closers stand at the first place that starts like them, and need no [`CloserSearch`]. Gives where
/// such a one ends; or else an offset that the closer starts nowhere before.
#[inline]
pub(crate) fn first_try(wanted: Wanted<'_>, text: &[u8], from: usize) -> Result<usize, usize> {
    if wanted.closer.case.is_ignored {
        return Err(from);
    }
    let start = likely_start(wanted, text, from);
    let agrees = |offset: usize| text.get(start + offset).copied() == wanted.byte(offset);
    if (0..wanted.len()).all(agrees) { Ok(start + wanted.len()) } else { Err(start) }
}

/// How long the match is that starts `text`, if its pattern takes `opener_len` bytes and it closes.
#[cfg(feature = "build")]
pub(crate) fn closed_len(
    closer: &crate::automaton::closer::Closer,
    text: &[u8],
    opener_len: usize,
    utf8: bool,
) -> Option<usize> {
    let wanted = closer.after(&text[..opener_len], utf8)?;
    CloserSearch::new(wanted, opener_len).find_end(wanted, Input::whole(text), true, &mut 0)
}

#[cfg(all(test, feature = "compiler"))]
mod tests {
    use super::*;
    use crate::automaton::capture::Capture;
    use crate::automaton::case::Case;
    use crate::automaton::closer::Closer;

    fn texts(len: usize, letters: [char; 2]) -> impl Iterator<Item = String> {
        let text = move |bits: usize| (0..len).map(|at| letters[bits >> at & 1]).collect();
        (0..1 << len).map(text)
    }

    #[test]
    fn every_short_closer_is_found_where_it_first_stands() {
        let exact = Closer::new(b"", &[0], Capture::Margins(0, 0), Case::EXACT);
        let case = Case::ignored(&[('ſ', 'S'), ('\u{212A}', 'K')]);
        let folding = Closer { case, ..exact.clone() };
        for (closer, own, other) in
            [(exact, ['a', 'b'], ['a', 'b']), (folding, ['ſ', 'k'], ['s', '\u{212A}'])]
        {
            for group in (1..=5).flat_map(|len| texts(len, own)) {
                let wanted = closer.around(group.as_bytes());
                let respelt = group
                    .replace(own[0], &other[0].to_string())
                    .replace(own[1], &other[1].to_string());
                for text in texts(9, other) {
                    let end = text.find(&respelt).map(|start| start + respelt.len());
                    for has_vectors in [false, true] {
                        let input = Input::whole(text.as_bytes());
                        let mut search = CloserSearch::new(wanted, 0);
                        assert_eq!(search.find_end(wanted, input, has_vectors, &mut 0), end);
                    }
                }
            }
        }
    }
}
