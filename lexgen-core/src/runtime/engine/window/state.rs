//! What the window scanner keeps between matches.

use crate::automaton::ids::ModeId;
use crate::automaton::input::Input;
use crate::automaton::plan::PlanId;
use crate::automaton::tables::Tables;
use crate::runtime::engine::simd::Simd;
use crate::runtime::engine::simd::masks::Masks;

/// Invariant: the masks are of the text and the mode in hand, and only blanks that may be dropped
/// lie between the lexer and the lowest of `starts`, or with none the next window. So whatever moves
/// the lexer other than past one whole slice ends in [`Self::seek`], and whatever changes the text or
/// the mode in [`Self::reset`].
#[derive(Clone, Copy)]
pub(crate) struct Window {
    /// Where the slices still to come start.
    pub starts: u64,
    pub masks: Masks,
    /// How much of the input it may read. That part is its text.
    ///
    /// Invariant: no input that it is given is shorter. Unsafe code relies on this.
    pub visible: usize,
    pub mode: ModeId,
    pub plan: PlanId,
    pub simd: Simd,
    /// False only if a test asks for the plain loop alone.
    pub is_enabled: bool,
}

impl Window {
    #[inline(always)]
    pub fn new(tables: &Tables, input: Input<'_>, visible: usize) -> Self {
        // With no branch left after these, rustc builds a lexer in place.
        let plan = tables.plans.id_of(ModeId::MAIN);
        let simd = Simd::best();
        Self {
            starts: 0,
            masks: Masks::new(input.ends_at(visible)),
            visible,
            mode: ModeId::MAIN,
            plan,
            simd,
            is_enabled: true,
        }
    }

    /// Forgets the text, and goes on at `pos` in `mode`.
    #[inline(always)]
    pub fn reset(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        visible: usize,
        pos: usize,
        mode: ModeId,
    ) {
        self.starts = 0;
        self.masks.leave_for(pos);
        self.mode = mode;
        self.plan = tables.plans.id_of(mode);
        self.visible = visible;
        self.masks.is_whole = input.ends_at(visible);
    }

    /// Leaves it no text until the next reset.
    #[inline(always)]
    pub fn close(&mut self) {
        self.starts = 0;
        self.masks.leave_for(0);
        self.visible = 0;
        self.masks.is_whole = false;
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
