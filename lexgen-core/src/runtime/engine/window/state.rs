//! What the window scanner keeps between matches.

use crate::automaton::hint::rarely;
use crate::automaton::ids::ModeId;
use crate::automaton::input::Input;
use crate::automaton::plan::PlanId;
use crate::automaton::tables::Tables;
use crate::runtime::engine::simd::Simd;
use crate::runtime::engine::simd::masks::Masks;

/// Invariant: the masks are of the text in hand, and only blanks that may be dropped lie between the
/// lexer and the lowest of `starts`, or with none the next window. So whatever moves the lexer other
/// than past one whole slice ends in [`Self::seek`], whatever changes the text in [`Self::reset`], and
/// whatever leaves a family of modes in [`Self::enter`].
#[derive(Clone, Copy)]
pub(crate) struct Window {
    /// Where the slices still to come start.
    pub starts: u64,
    pub masks: Masks,
    /// How much of the input it may read. That part is its text.
    ///
    /// Invariant: no input that it is given is shorter. Unsafe code relies on this.
    pub visible: usize,
    /// That of the lexer's mode.
    pub plan: PlanId,
    /// The plan that made the masks. A mode with none leaves them for the next that has one.
    cut_by: PlanId,
    pub simd: Simd,
    /// False only if nothing is to be read, or a test asks for the plain loop alone.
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
            plan,
            cut_by: plan,
            simd,
            is_enabled: true,
        }
    }

    /// Forgets the text, and goes on at `pos`.
    #[inline(always)]
    pub fn reset(&mut self, input: Input<'_>, visible: usize, pos: usize) {
        self.starts = 0;
        self.masks.leave_for(pos);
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

    /// Goes on in `mode`, at `pos`, where it stands.
    #[inline(always)]
    pub fn enter(&mut self, tables: &Tables, mode: ModeId, pos: usize) {
        self.plan = tables.plans.id_of(mode);
        if self.plan != self.cut_by && self.plan != PlanId::NONE {
            rarely();
            self.cut_by = self.plan;
            self.starts = 0;
            self.masks.leave_for(pos);
        }
    }

    /// From the next reset on, blanks are slices too.
    #[inline]
    pub fn keep_skipped(&mut self) {
        self.masks.keeps_blanks = true;
    }
}
