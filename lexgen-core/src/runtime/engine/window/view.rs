//! The steps of reading one match through a window.
//!
//! Generated modules call the public methods.

use super::state::Window;
use crate::automaton::backport::select;
use crate::automaton::hint::rarely;
use crate::automaton::ids::ModeId;
use crate::automaton::plan::effect::{Change, Column, Effect, Fate, Step};
use crate::automaton::plan::{Lookup, Meaning, PlanId, WindowPlan};
use crate::runtime::cursor::Cursor;
use crate::runtime::engine::found::{Found, KindAt, Label};
use crate::runtime::engine::simd::masks::Offset;

/// A window and its input, while one match is read.
///
/// It has its own copy of the starts, which the compiler can keep in a register all through a
/// caller's loop. Whoever made the view puts them back.
pub struct View<'v> {
    pub(super) window: &'v mut Window,
    /// Names and signs are read from the window, so this is left in memory and takes no register.
    pub(super) input: &'v &'v [u8],
    cursor: &'v mut Cursor,
    /// Whether the cursor must stay as it is. Once the scanner is inlined, this is a constant.
    pub(crate) only_looks: bool,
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
    pub(super) offset: Offset,
}

/// The label of a column that is an item with no step in every mode, and is known to be one with no
/// look-up.
#[inline(always)]
pub(super) fn plain_label<K, L: Label<K>>(
    plan: &WindowPlan,
    column: Column,
    kind_at: impl KindAt<K>,
) -> Option<L> {
    let (is_blank, blank) =
        (L::KEEPS_SKIPPED && column == plan.effects.blank, plan.effects.blank_effect);
    let kind = kind_at(select(is_blank, blank.kind, column.0).into())?;
    Some(L::of(select(is_blank, blank.fate, Fate::Token), kind))
}

impl<'v> View<'v> {
    #[inline(always)]
    pub(crate) fn new(window: &'v mut Window, input: &'v &'v [u8], cursor: &'v mut Cursor) -> Self {
        Self { starts: window.starts, window, input, cursor, only_looks: false }
    }

    /// The input, as far as it may be read. It is valid.
    #[allow(unsafe_code, reason = "the hottest loop; a debug build has the checked twin")]
    #[inline(always)]
    pub fn text(&self) -> &'v [u8] {
        if cfg!(debug_assertions) {
            return &self.input[..self.window.visible];
        }
        // SAFETY: the invariant on `visible`.
        unsafe { self.input.get_unchecked(..self.window.visible) }
    }

    /// Whether the input ends where the text does.
    #[inline(always)]
    pub fn is_whole(&self) -> bool {
        self.window.masks.is_whole
    }

    /// The mode that it reads in.
    #[inline(always)]
    pub fn mode(&self) -> ModeId {
        self.cursor.mode()
    }

    /// The number of the mode's plan, or else one past them all.
    #[inline(always)]
    pub fn plan_id(&self) -> u8 {
        self.window.plan.0
    }

    /// Whether the mode has a plan, so that the window knows where to go on.
    #[inline(always)]
    pub fn has_plan(&self) -> bool {
        self.window.plan != PlanId::NONE
    }

    /// Where the lexer stands, which may be past the text.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.cursor.pos()
    }

    /// Where the lexer stands, or else where the text ends.
    #[inline(always)]
    pub fn pos(&self) -> usize {
        self.cursor.pos().min(self.window.visible)
    }

    /// Takes the next slice, unless the text is over.
    #[inline(always)]
    pub fn take_slice(&mut self, plan: &WindowPlan) -> Option<Slice> {
        let mut starts = self.starts;
        if starts == 0 {
            rarely();
            if self.window.masks.next_base >= self.window.visible {
                return None;
            }
            let text = self.text();
            starts = self.window.simd.classify(&mut self.window.masks, &plan.run_bytes, text);
            if starts == 0 {
                return None;
            }
        }
        let masks = &self.window.masks;
        let offset = Offset::of_lowest(starts);
        self.starts = starts & starts.wrapping_sub(1);
        Some(Slice {
            start: masks.base + offset.index(),
            first: masks.byte_at(offset),
            is_named: (starts ^ self.starts) & masks.named != 0,
            offset,
        })
    }

    /// Goes on at `pos`, after a match that may not have been one slice.
    #[inline(always)]
    pub fn seek(&mut self, pos: usize) {
        // Or rustc would give its registers to the loops that find such matches.
        rarely();
        self.starts = self.window.masks.seek(pos);
    }

    /// An item that ends a match in `found_in`, and leads to a mode of the same family. The cursor takes
    /// that step here, so that rustc can still send each sign straight to a caller's own arm.
    #[inline(always)]
    pub fn switch<L>(
        &mut self,
        label: L,
        start: usize,
        end: usize,
        found_in: ModeId,
        to: ModeId,
    ) -> Found<L> {
        if self.only_looks {
            return Found::Step(label, start, end, Step::new(found_in, Change::Within, to));
        }
        self.cursor.pass_switch(found_in, to, end);
        Found::Token(label, start, end)
    }

    /// The word just taken as a plain token, if it is a whole match. It must be a `usual`, unless it is a
    /// keyword: `kinds` has the kind for each slot of the plan's dictionary.
    ///
    /// With `usual` a constant, rustc can send an ordinary name straight to a caller's own arm.
    #[inline(always)]
    pub fn word<K: Copy, L: Label<K>>(
        &self,
        plan: &WindowPlan,
        slice: Slice,
        usual: K,
        kinds: &[K],
    ) -> Option<Found<L>> {
        let later = self.later_bytes(slice);
        let (lookup, _) = self.look_up(plan, slice, later)?;
        let kind = select(lookup.is_keyword, *kinds.get(lookup.slot)?, usual);
        Some(Found::Token(L::token(kind), slice.start, slice.start + later + 1))
    }

    /// Where the run just taken ends, if it is a whole match. It must be one that cannot be a keyword.
    #[inline(always)]
    pub fn run_end(&self, plan: &WindowPlan, slice: Slice) -> Option<usize> {
        let later = self.later_bytes(slice);
        self.is_whole_match(plan, plan.first(slice.first), slice, later)
            .then_some(slice.start + later + 1)
    }

    /// The run just taken, if the plan has it as a whole match.
    #[inline(always)]
    pub fn any_run<K, L: Label<K>>(
        &mut self,
        plan: &WindowPlan,
        slice: Slice,
        kind_at: impl KindAt<K>,
    ) -> Option<Found<L>> {
        let later = self.later_bytes(slice);
        let column = self.column(plan, slice, later)?;
        self.in_column(plan, column, slice.start, slice.start + later + 1, kind_at)
    }

    /// Of the slice's first byte and `later` more, if they are a whole match: the whole of a run that is
    /// named, or else one byte.
    #[inline(always)]
    pub(super) fn column(&self, plan: &WindowPlan, slice: Slice, later: usize) -> Option<Column> {
        self.look_up(plan, slice, later).map(|(_, meaning)| meaning.column)
    }

    /// Of the token of two signs that the slice just taken starts, if the plan has it. It moves past that.
    #[inline(always)]
    pub(super) fn take_pair(&mut self, plan: &WindowPlan, slice: Slice) -> Option<Column> {
        let &[first, second, next] = self.text().get(slice.start..)?.first_chunk()?;
        let pair = plan.dictionary.look_up_key(u16::from_le_bytes([first, second]).into())?;
        if slice.is_named || !pair.is_keyword || !plan.holds_before(pair.meaning, next) {
            return None;
        }
        self.seek(slice.start + 2);
        Some(pair.meaning.column)
    }

    /// What a match of this column comes to in the lexer's mode, if the plan knows.
    #[inline(always)]
    fn in_column<K, L: Label<K>>(
        &mut self,
        plan: &WindowPlan,
        column: Column,
        start: usize,
        end: usize,
        kind_at: impl KindAt<K>,
    ) -> Option<Found<L>> {
        if let Some(label) = plain_label(plan, column, kind_at) {
            return Some(Found::Token(label, start, end));
        }
        self.by_effect(plan, column, start, end, kind_at)
    }

    /// As [`Self::in_column`], for a column that is not plain.
    #[inline(always)]
    pub(super) fn by_effect<K, L: Label<K>>(
        &mut self,
        plan: &WindowPlan,
        column: Column,
        start: usize,
        end: usize,
        kind_at: impl KindAt<K>,
    ) -> Option<Found<L>> {
        let &Effect { fate, kind, ref step } = plan.effects.get(column, self.mode())?;
        let kind = kind_at(kind.into())?;
        if fate == Fate::Token || L::KEEPS_SKIPPED && fate < Fate::Dropped {
            if step.change == Change::Within {
                return Some(self.switch(L::of(fate, kind), start, end, step.found_in, step.to));
            }
            return Some(Found::Step(L::of(fate, kind), start, end, *step));
        }
        (!L::KEEPS_SKIPPED && fate != Fate::Unknown).then_some(Found::Pass(start, end, *step))
    }

    /// Looks up the first byte of the slice just taken and `later` more, if they are a whole match.
    #[inline(always)]
    fn look_up(&self, plan: &WindowPlan, slice: Slice, later: usize) -> Option<(Lookup, Meaning)> {
        let usual = plan.first(slice.first);
        // This is tested first, since it is known long before the keyword is.
        if !self.is_whole_match(plan, usual, slice, later) {
            rarely();
            return None;
        }
        let lookup = plan.dictionary.look_up(self.window.masks.head_at(slice.offset), later)?;
        let meaning = select(lookup.is_keyword, lookup.meaning, usual);
        if plan.keywords_have_own_followers && !self.is_whole_match(plan, meaning, slice, later) {
            rarely();
            return None;
        }
        Some((lookup, meaning))
    }

    /// Whether `meaning` holds for the first byte of the slice and `later` more, given what follows.
    #[inline(always)]
    pub(super) fn is_whole_match(
        &self,
        plan: &WindowPlan,
        meaning: Meaning,
        slice: Slice,
        later: usize,
    ) -> bool {
        plan.holds_before(meaning, self.window.masks.byte_after(slice.offset, later))
    }

    /// How many bytes the slice has after its first.
    #[inline(always)]
    pub(super) fn later_bytes(&self, slice: Slice) -> usize {
        self.window.masks.later_bytes(slice.offset)
    }
}
