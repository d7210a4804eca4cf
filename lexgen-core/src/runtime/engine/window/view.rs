//! The steps of reading one match through a window.
//!
//! Generated modules call the public methods, so those are frozen.

use core::hint::select_unpredictable;

use super::state::Window;
use crate::runtime::engine::found::{KindAt, Scanned};
use crate::runtime::hint::rarely;
use crate::runtime::tables::ids::ModeId;
use crate::runtime::tables::plan::{KEY_LEN, Lookup, WindowPlan};

/// A window and its text, while one match is read.
///
/// It has its own copy of the starts, which the compiler can keep in a register all through a
/// caller's loop. Whoever made the view puts them back.
pub struct View<'v> {
    pub(super) window: &'v mut Window,
    pub(super) text: &'v [u8],
    pub(crate) starts: u64,
}

/// A run of word bytes or of blanks, or one other byte.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Slice {
    /// The offset of its first byte.
    pub start: usize,
    /// That byte.
    pub first: u8,
    /// Whether it is a run that the plan names. This is known sooner than its first byte is, so a
    /// branch on it that was mispredicted costs less.
    pub is_named: bool,
}

/// What is needed to name a slice.
#[derive(Debug, PartialEq, Eq)]
struct Reading {
    /// The bytes from its start on.
    head: u64,
    /// The byte after it; NUL at the end of the input.
    next: u8,
}

impl Reading {
    /// Of the `len` bytes at `start`, where `len` is at most 65. `None` if the text is too short to
    /// tell.
    #[allow(unsafe_code, reason = "the hottest loop; `checked` is its safe twin")]
    #[inline(always)]
    fn new(text: &[u8], start: usize, len: usize, is_whole: bool) -> Option<Self> {
        if start >= text.len() || len > 65 || start + len + KEY_LEN > text.len() {
            rarely();
            return Self::checked(text, start, len, is_whole);
        }
        // SAFETY: the text has `len + KEY_LEN` bytes from `start` on. The sum cannot overflow, since
        // `start` is an index and `len` is small.
        let (head, next) = unsafe {
            let first = text.as_ptr().add(start);
            (first.cast::<[u8; KEY_LEN]>().read(), first.add(len).read())
        };
        Some(Self { head: u64::from_le_bytes(head), next })
    }

    #[inline(always)]
    fn checked(text: &[u8], start: usize, len: usize, is_whole: bool) -> Option<Self> {
        let from = start.min(text.len().checked_sub(KEY_LEN)?);
        let head = u64::from_le_bytes(*text[from..].first_chunk()?) >> (8 * (start - from));
        let next = text.get(start + len).copied().or(is_whole.then_some(0))?;
        Some(Self { head, next })
    }
}

impl<'v> View<'v> {
    #[inline(always)]
    pub(crate) fn new(window: &'v mut Window, text: &'v [u8]) -> Self {
        Self { starts: window.starts, window, text }
    }

    /// The input, as far as it may be read. It is valid.
    #[inline(always)]
    pub fn text(&self) -> &'v [u8] {
        self.text
    }

    /// Whether the input ends where the text does.
    #[inline(always)]
    pub fn is_whole(&self) -> bool {
        self.window.is_whole
    }

    /// The mode that it reads in.
    #[inline(always)]
    pub fn mode(&self) -> ModeId {
        self.window.mode
    }

    /// Where the next match starts, in a mode whose slices are never taken.
    #[inline(always)]
    pub fn pos(&self) -> usize {
        self.window.masks.next_base.min(self.text.len())
    }

    /// Takes the next slice, unless the text is over.
    #[inline(always)]
    pub fn take_slice(&mut self, plan: &WindowPlan) -> Option<Slice> {
        let Window { masks, simd, .. } = self.window;
        let mut starts = self.starts;
        if starts == 0 {
            rarely();
            starts = simd.classify(masks, &plan.run_bytes, self.text);
        }
        self.starts = starts & starts.wrapping_sub(1);
        let start = masks.base + starts.trailing_zeros() as usize;
        let is_named = (starts ^ self.starts) & masks.named != 0;
        Some(Slice { start, first: *self.text.get(start)?, is_named })
    }

    /// Goes on at `pos`, after a match that may not have been one slice.
    #[inline(always)]
    pub fn seek(&mut self, pos: usize) {
        self.starts = self.window.masks.seek(pos);
    }

    /// The word just taken as a token, if it is a whole match. It must be a `usual`, unless it is a
    /// keyword: `kinds` has the kind for each slot of the plan's dictionary.
    ///
    /// With `usual` a constant, rustc can send an ordinary name straight to a caller's own arm.
    #[inline(always)]
    pub fn word<K: Copy>(
        &self,
        plan: &WindowPlan,
        slice: Slice,
        usual: K,
        kinds: &[K],
    ) -> Option<Scanned<K>> {
        let (lookup, end) = self.look_up(plan, slice, self.len_of(slice))?;
        let kind = select_unpredictable(lookup.is_keyword, *kinds.get(lookup.slot)?, usual);
        Some(Scanned::Token(kind, slice.start, end))
    }

    /// Where the run just taken ends, if it is a whole match. It must be one that cannot be a keyword.
    #[inline(always)]
    pub fn run_end(&self, plan: &WindowPlan, slice: Slice) -> Option<usize> {
        let len = self.len_of(slice);
        let Reading { next, .. } = Reading::new(self.text, slice.start, len, self.is_whole())?;
        is_whole_match(plan, plan.first(slice.first).unless, next).then_some(slice.start + len)
    }

    /// The run just taken as a token, if it is a whole match and `kind_at` has a kind for its action.
    #[inline(always)]
    pub fn any_run<K>(
        &self,
        plan: &WindowPlan,
        slice: Slice,
        kind_at: impl KindAt<K>,
    ) -> Option<Scanned<K>> {
        self.token(plan, slice, self.len_of(slice), kind_at)
    }

    /// As [`Self::any_run`] for `len` bytes: the whole of a run that is named, or else one byte.
    #[inline(always)]
    pub(super) fn token<K>(
        &self,
        plan: &WindowPlan,
        slice: Slice,
        len: usize,
        kind_at: impl KindAt<K>,
    ) -> Option<Scanned<K>> {
        let (lookup, end) = self.look_up(plan, slice, len)?;
        // With nothing after the choice, rustc can make it a branch for a caller that branches anyway.
        let usual = kind_at(plan.first(slice.first).action.index())?;
        let keyword = kind_at(lookup.meaning.action.index())?;
        Some(Scanned::Token(
            select_unpredictable(lookup.is_keyword, keyword, usual),
            slice.start,
            end,
        ))
    }

    /// Looks up `len` bytes of the slice just taken, if they are a whole match. Returns their end too.
    #[inline(always)]
    fn look_up(&self, plan: &WindowPlan, slice: Slice, len: usize) -> Option<(Lookup, usize)> {
        let Reading { head, next } = Reading::new(self.text, slice.start, len, self.is_whole())?;
        // This is tested first, since it is known long before the keyword is.
        if !is_whole_match(plan, plan.first(slice.first).unless, next) {
            rarely();
            return None;
        }
        let lookup = plan.dictionary.look_up(head, len)?;
        let unless = select_unpredictable(lookup.is_keyword, lookup.meaning.unless, 0);
        if !is_whole_match(plan, unless, next) {
            rarely();
            return None;
        }
        Some((lookup, slice.start + len))
    }

    #[inline(always)]
    pub(super) fn len_of(&self, slice: Slice) -> usize {
        self.window.masks.slice_len(slice.start)
    }
}

/// Whether the byte after a slice is in none of the sets of a meaning's `unless`.
#[inline(always)]
pub(super) fn is_whole_match(plan: &WindowPlan, unless: u16, next: u8) -> bool {
    unless & plan.followers[usize::from(next)] == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reading_unchecked_is_as_reading_checked() {
        for size in 0..90 {
            let text: Box<[u8]> = (1..=size).collect();
            for start in 0..text.len() {
                for len in 1..=65 {
                    let checked = Reading::checked(&text, start, len, true);
                    assert_eq!(Reading::new(&text, start, len, true), checked);
                }
            }
        }
    }
}
