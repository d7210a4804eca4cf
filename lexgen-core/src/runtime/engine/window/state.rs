//! What the window scanner keeps between matches.

use crate::runtime::engine::simd::Simd;
use crate::runtime::engine::simd::masks::Masks;
use crate::runtime::tables::Tables;
use crate::runtime::tables::ids::ModeId;
use crate::runtime::tables::plan::PlanId;

/// Invariant: the masks are of the text and the mode in hand, and only blanks that may be dropped
/// lie between the lexer and the lowest of `starts`, or with none the next window. So whatever moves
/// the lexer other than past one whole slice ends in [`Self::seek`], and whatever changes the text or
/// the mode in [`Self::reset`].
#[derive(Clone, Copy)]
pub(crate) struct Window {
    /// Where the slices still to come start.
    pub starts: u64,
    pub masks: Masks,
    pub mode: ModeId,
    pub plan: PlanId,
    pub simd: Simd,
    /// Whether the input ends where the text does.
    pub is_whole: bool,
}

impl Window {
    #[inline(always)]
    pub fn new(tables: &Tables, is_whole: bool) -> Self {
        Self {
            starts: 0,
            masks: Masks::NONE,
            mode: ModeId::MAIN,
            plan: tables.plans.id_of(ModeId::MAIN),
            simd: Simd::best(),
            is_whole,
        }
    }

    /// Forgets the text, and goes on at `pos` in `mode`.
    #[inline(always)]
    pub fn reset(&mut self, tables: &Tables, pos: usize, mode: ModeId, is_whole: bool) {
        self.starts = 0;
        self.masks.leave_for(pos);
        self.mode = mode;
        self.plan = tables.plans.id_of(mode);
        self.is_whole = is_whole;
    }

    /// Forgets the text. Until the next reset, it may be given only an empty one.
    #[inline(always)]
    pub fn close(&mut self) {
        self.starts = 0;
        self.masks.leave_for(0);
        self.is_whole = false;
    }

    /// Goes on at `pos`, which may be anywhere.
    #[inline(always)]
    pub fn seek(&mut self, pos: usize) {
        self.starts = self.masks.seek(pos);
    }

    /// From the next reset on, scanning by tables reports skipped matches too.
    #[inline]
    pub fn keep_skipped(&mut self) {
        self.masks.keeps_blanks = true;
    }

    #[inline(always)]
    pub fn keeps_skipped(&self) -> bool {
        self.masks.keeps_blanks
    }
}
