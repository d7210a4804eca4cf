//! Where each open mode was pushed, for the error at the end of the input.

use core::ops::Range;

use super::modes::MAX_MODE_DEPTH;
use crate::runtime::tables::fingerprint::Fingerprint;

/// How many of the innermost openers a checkpoint carries.
const SAVED: usize = 4;

/// Empty if the caller pushed the mode.
#[derive(Clone, Copy, Debug, Default)]
struct Opener {
    start: usize,
    end: usize,
}

/// Level 0 is the first mode pushed. The owner knows how many levels are open.
#[derive(Clone)]
pub(super) struct Openers {
    /// Left unset until needed, so lexers are cheap to make.
    levels: Option<[Opener; MAX_MODE_DEPTH]>,
    /// This many of the outermost levels were overwritten before a checkpoint was restored.
    lost: usize,
}

/// A checkpoint is `Copy` and made often, so of the outer openers it keeps only enough to tell
/// whether the lexer still has them.
#[derive(Clone, Copy, Debug)]
pub(super) struct SavedOpeners {
    innermost: [Opener; SAVED],
    outer: Fingerprint,
    lost: usize,
}

impl Openers {
    #[inline]
    pub fn new() -> Self {
        Self { levels: None, lost: 0 }
    }

    #[inline]
    pub fn set(&mut self, level: usize, span: Range<usize>) {
        self.levels_mut()[level] = Opener { start: span.start, end: span.end };
        self.lost = self.lost.min(level);
    }

    /// The match that pushed this level, if one did and it is known.
    pub fn get(&self, level: usize) -> Option<Range<usize>> {
        let Opener { start, end } = self.levels.as_ref()?[level];
        (start != end && !self.is_lost(level)).then_some(start..end)
    }

    pub fn is_lost(&self, level: usize) -> bool {
        level < self.lost
    }

    #[inline]
    pub fn save(&self, depth: usize) -> SavedOpeners {
        let outer = depth.saturating_sub(SAVED);
        let mut innermost = [Opener::default(); SAVED];
        if let Some(levels) = &self.levels {
            innermost.copy_from_slice(&levels[outer..outer + SAVED]);
        }
        SavedOpeners { innermost, outer: self.fingerprint(outer), lost: self.lost }
    }

    #[inline]
    pub fn restore(&mut self, depth: usize, saved: &SavedOpeners) {
        let outer = depth.saturating_sub(SAVED);
        if depth > 0 {
            self.levels_mut()[outer..outer + SAVED].copy_from_slice(&saved.innermost);
        }
        let intact = self.fingerprint(outer) == saved.outer;
        self.lost = if intact { saved.lost } else { saved.lost.max(outer) };
    }

    /// Offsets that fall below zero wrap, and come right again when `count` is added back.
    pub fn drop_front(&mut self, depth: usize, count: usize) {
        for opener in self.levels.iter_mut().flatten().take(depth) {
            opener.start = opener.start.wrapping_sub(count);
            opener.end = opener.end.wrapping_sub(count);
        }
    }

    #[inline]
    fn levels_mut(&mut self) -> &mut [Opener; MAX_MODE_DEPTH] {
        self.levels.get_or_insert([Opener::default(); MAX_MODE_DEPTH])
    }

    #[inline]
    fn fingerprint(&self, count: usize) -> Fingerprint {
        let levels = self.levels.as_ref().map_or(&[][..], |levels| &levels[..count]);
        let add = |print: Fingerprint, it: &Opener| print.with(it.start as u64).with(it.end as u64);
        levels.iter().fold(Fingerprint::EMPTY, add)
    }
}
