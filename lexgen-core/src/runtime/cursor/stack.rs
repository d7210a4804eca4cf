//! The current mode, those that it was pushed over, and where each was pushed.

use core::ops::Range;

use super::levels::{Frame, KEPT_OPENERS, Levels, SHALLOW};
use super::modes::{MAX_MODE_DEPTH, Modes};
use super::remembered::SavedTexts;
use crate::automaton::fingerprint::Fingerprint;
use crate::automaton::ids::{ModeId, Then};

/// How many of the innermost openers a checkpoint carries.
const SAVED: usize = SHALLOW;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StackError {
    Full,
    Empty,
}

#[derive(Clone)]
pub(super) struct ModeStack {
    current: ModeId,
    depth: u8,
    /// The openers of this many of the outermost levels have been overwritten.
    lost: u8,
    pub levels: Levels,
    /// How many levels' remembered texts count, so that a pop need not look at those.
    pub text_levels: u16,
}

/// The innermost levels of a stack, which is all of one that is not deep.
#[derive(Clone, Copy, Debug)]
pub(super) struct SavedStack {
    current: ModeId,
    depth: u8,
    lost: u8,
    /// From the outermost of them on.
    innermost: [Frame; SAVED],
}

/// The rest of a stack that is deep, or remembers text. A checkpoint is `Copy` and made often, so of the outer openers it keeps only
/// enough to tell whether the lexer still has them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DeepStack {
    modes: Modes,
    openers: Fingerprint,
    pub(super) texts: SavedTexts,
}

impl PartialEq for SavedStack {
    fn eq(&self, other: &Self) -> bool {
        let outer_modes = |saved: &Self| saved.innermost.map(|frame| frame.outer);
        let used = SAVED.min(self.depth.into());
        (self.current, self.depth) == (other.current, other.depth)
            && outer_modes(self)[..used] == outer_modes(other)[..used]
    }
}

impl PartialEq for DeepStack {
    fn eq(&self, other: &Self) -> bool {
        self.modes == other.modes && self.texts == other.texts
    }
}

impl Eq for DeepStack {}

impl ModeStack {
    #[inline(always)]
    pub fn new() -> Self {
        Self { current: ModeId::MAIN, depth: 0, lost: 0, levels: Levels::new(), text_levels: 0 }
    }

    #[inline(always)]
    pub fn current(&self) -> ModeId {
        self.current
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth.into()
    }

    #[inline]
    pub fn modes(&self) -> Modes {
        Modes::new((0..self.depth()).map(|level| self.levels.get(level).outer), self.current)
    }

    /// The openers stay as they are.
    #[inline]
    pub fn set_modes(&mut self, modes: &Modes) {
        for (level, &mode) in modes.outer().iter().enumerate() {
            self.levels.set_mode(level, mode);
        }
        self.current = modes.current;
        self.depth = modes.outer().len() as u8;
    }

    /// Takes all the steps, or none.
    pub fn follow_all(&mut self, steps: &[Then], span: Range<usize>) -> Result<(), StackError> {
        self.depth_after(steps)?;
        steps.iter().try_for_each(|&step| self.follow(step, span.clone()))
    }

    /// The depth after these steps, or why the first that would fail does.
    pub fn depth_after(&self, steps: &[Then]) -> Result<usize, StackError> {
        let mut depth = self.depth();
        for step in steps {
            match step {
                Then::Push(_) if depth == MAX_MODE_DEPTH => return Err(StackError::Full),
                Then::Push(_) => depth += 1,
                Then::Pop => depth = depth.checked_sub(1).ok_or(StackError::Empty)?,
                Then::Stay | Then::Switch(_) | Then::Script(_) => {}
            }
        }
        Ok(depth)
    }

    /// Takes one step, which is no script, because of the text at `span`.
    #[inline(always)]
    pub fn follow(&mut self, then: Then, span: Range<usize>) -> Result<(), StackError> {
        match then {
            Then::Stay | Then::Script(_) => {}
            Then::Switch(mode) => self.switch(ModeId(mode)),
            Then::Push(mode) => self.push(self.current, ModeId(mode), span)?,
            Then::Pop => self.pop()?,
        }
        Ok(())
    }

    #[inline(always)]
    pub fn switch(&mut self, mode: ModeId) {
        self.current = mode;
    }

    /// Enters `mode` because of the text at `span`, so that a pop leads to `outer`.
    #[inline(always)]
    pub fn push(
        &mut self,
        outer: ModeId,
        mode: ModeId,
        span: Range<usize>,
    ) -> Result<(), StackError> {
        let level = self.depth;
        if self.depth() == MAX_MODE_DEPTH {
            return Err(StackError::Full);
        }
        self.levels.set(level.into(), Frame::new(outer, span));
        self.depth = level + 1;
        self.lost =
            self.lost.min(level).max((usize::from(level) + 1).saturating_sub(KEPT_OPENERS) as u8);
        self.current = mode;
        Ok(())
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Result<(), StackError> {
        self.depth = self.depth.checked_sub(1).ok_or(StackError::Empty)?;
        self.text_levels = self.text_levels.min(u16::from(self.depth) + 1);
        self.current = self.levels.get(self.depth()).outer;
        Ok(())
    }

    /// The match that pushed this level, if one did and it is known.
    pub fn opener(&self, level: usize) -> Option<Range<usize>> {
        self.levels.get(level).opener().filter(|_| level >= self.lost.into())
    }

    pub fn has_lost_innermost(&self) -> bool {
        self.depth > 0 && self.depth <= self.lost
    }

    /// Text from `end` on has been given back, and so opens nothing.
    #[inline]
    pub fn trim_openers(&mut self, end: usize) {
        for level in (0..self.depth()).rev() {
            let Some(opener) = self.opener(level).filter(|it| it.end > end) else { break };
            self.levels
                .set(level, Frame::new(self.levels.get(level).outer, opener.start.min(end)..end));
        }
    }

    #[inline(always)]
    pub fn is_deep(&self) -> bool {
        self.depth() > SAVED || self.text_levels > 0
    }

    #[inline(always)]
    pub fn save(&self) -> SavedStack {
        let Self { current, depth, lost, .. } = *self;
        let innermost = match self.depth().checked_sub(SAVED) {
            Some(outer @ 1..) => core::array::from_fn(|index| self.levels.get(outer + index)),
            _ => self.levels.outermost(),
        };
        SavedStack { current, depth, lost, innermost }
    }

    pub fn save_deep(&self) -> Option<DeepStack> {
        let levels = self.text_levels.into();
        let is_needed =
            self.depth() > SAVED || self.levels.remembered().texts(levels).next().is_some();
        is_needed.then(|| DeepStack {
            modes: self.modes(),
            openers: self.fingerprint(self.depth().saturating_sub(SAVED)),
            texts: self.levels.remembered().save(levels),
        })
    }

    #[inline(always)]
    pub fn restore(&mut self, saved: &SavedStack, deep: Option<&DeepStack>) {
        (self.current, self.depth, self.lost) = (saved.current, saved.depth, saved.lost);
        if saved.depth > 0 {
            self.restore_levels(saved, deep);
        }
    }

    #[inline(never)]
    fn restore_levels(&mut self, saved: &SavedStack, deep: Option<&DeepStack>) {
        let outer = self.depth().saturating_sub(SAVED);
        if let Some(deep) = deep {
            self.set_modes(&deep.modes);
            if deep.openers != self.fingerprint(outer) {
                self.lost = saved.lost.max(outer as u8);
            }
        }
        for (&frame, level) in saved.innermost.iter().zip(outer..self.depth()) {
            self.levels.set(level, frame);
        }
    }

    /// Offsets that fall below zero wrap, and come right again when `count` is added back.
    pub fn drop_front(&mut self, count: usize) {
        for level in self.lost.into()..self.depth() {
            let frame = self.levels.get(level);
            self.levels.set(level, Frame { start: frame.start.wrapping_sub(count), ..frame });
        }
    }

    #[inline]
    fn fingerprint(&self, count: usize) -> Fingerprint {
        let frames = (0..count).map(|level| self.levels.get(level));
        frames.fold(Fingerprint::EMPTY, |print, it| print.with(it.start as u64).with(it.len.into()))
    }
}
