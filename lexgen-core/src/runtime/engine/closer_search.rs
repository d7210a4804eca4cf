//! Finds the closer of a rule with `until`, in linear time and fixed memory.
//!
//! This is the two-way search of Crochemore and Perrin (1991). The closer is cut in two at a *critical*
//! place. Each try compares the right part first, and a mismatch there rules out every start up to it.
//! Only the first occurrence is wanted, so nothing need be remembered from one try to the next.

use core::cmp::Ordering;

use super::simd::runs::{skip_far, skip_to_pair};
use crate::runtime::tables::closer::Wanted;

/// A search in progress, which can go on when more text has come.
#[derive(Clone, Copy)]
pub(crate) struct CloserSearch {
    /// The closer starts nowhere before this.
    pub next_start: usize,
    /// Where its right part starts.
    cut: usize,
    /// How far to move when only the right part matches.
    shift: usize,
}

#[derive(Clone, Copy)]
struct Suffix {
    start: usize,
    period: usize,
}

/// The suffix that sorts last, if a byte sorts after another when it compares as `later`.
fn last_suffix(wanted: Wanted<'_>, later: Ordering) -> Suffix {
    let mut best = Suffix { start: 0, period: 1 };
    let mut rival = 1;
    let mut agreed = 0;
    while rival + agreed < wanted.len() {
        let order = wanted.byte(rival + agreed).cmp(&wanted.byte(best.start + agreed));
        if order.is_eq() {
            agreed += 1;
            if agreed == best.period {
                rival += agreed;
                agreed = 0;
            }
        } else if order == later {
            best = Suffix { start: rival, period: 1 };
            rival += 1;
            agreed = 0;
        } else {
            rival += agreed + 1;
            best.period = rival - best.start;
            agreed = 0;
        }
    }
    best
}

impl CloserSearch {
    pub fn new(wanted: Wanted<'_>, from: usize) -> Self {
        let suffixes = [Ordering::Less, Ordering::Greater].map(|it| last_suffix(wanted, it));
        let Suffix { start: cut, period } =
            core::cmp::max_by_key(suffixes[0], suffixes[1], |suffix| suffix.start);
        let is_periodic = (0..cut).all(|index| wanted.byte(index) == wanted.byte(index + period));
        let shift = if is_periodic { period } else { cut.max(wanted.len() - cut) + 1 };
        Self { next_start: from, cut, shift }
    }

    /// Where the first closer in `text` ends. Adds the bytes that it reads to `steps`.
    pub fn find_end(
        &mut self,
        wanted: Wanted<'_>,
        text: &[u8],
        has_vectors: bool,
        steps: &mut usize,
    ) -> Option<usize> {
        let len = wanted.len();
        while self.next_start + len <= text.len() {
            let start = if has_vectors {
                likely_start(wanted, text, self.next_start)
            } else {
                self.next_start
            };
            *steps += start - self.next_start;
            self.next_start = start;
            let candidate = text.get(start..start + len)?;
            let differs = |&index: &usize| {
                *steps += 1;
                candidate[index] != wanted.byte(index)
            };
            self.next_start += match (self.cut..len).chain(0..self.cut).find(differs) {
                None => return Some(start + len),
                Some(index) if index >= self.cut => index - self.cut + 1,
                Some(_) => self.shift,
            };
        }
        None
    }
}

/// How long the match is that starts `text`, if its pattern takes `opener_len` bytes and it closes.
#[cfg(feature = "build")]
pub(crate) fn closed_len(
    closer: &crate::runtime::tables::closer::Closer,
    text: &[u8],
    opener_len: usize,
    utf8: bool,
) -> Option<usize> {
    let wanted = closer.after(&text[..opener_len], utf8)?;
    CloserSearch::new(wanted, opener_len).find_end(wanted, text, true, &mut 0)
}

/// Passes over the text that does not start as the closer does.
#[inline]
fn likely_start(wanted: Wanted<'_>, text: &[u8], from: usize) -> usize {
    let only = |index: usize| [(wanted.byte(index), wanted.byte(index))];
    match wanted.len() {
        0 => from,
        1 => skip_far::<32, 1>(text, from, only(0)),
        _ => skip_to_pair(text, from, wanted.byte(0), only(1)),
    }
}

#[cfg(all(test, feature = "compiler"))]
mod tests {
    use super::*;
    use crate::runtime::tables::closer::Closer;

    fn texts(len: usize) -> impl Iterator<Item = Vec<u8>> {
        let text = move |bits: u32| (0..len).map(|at| b'a' + (bits >> at & 1) as u8).collect();
        (0..1 << len).map(text)
    }

    #[test]
    fn every_short_closer_is_found_where_it_first_stands() {
        let closer = Closer::new(b"", &[0], 0, 0);
        for group in (1..=6).flat_map(texts) {
            let wanted = closer.around(&group);
            for text in texts(9) {
                let start = text.windows(group.len()).position(|it| it == group);
                for has_vectors in [false, true] {
                    let found =
                        CloserSearch::new(wanted, 0).find_end(wanted, &text, has_vectors, &mut 0);
                    assert_eq!(found, start.map(|start| start + group.len()));
                }
            }
        }
    }
}
