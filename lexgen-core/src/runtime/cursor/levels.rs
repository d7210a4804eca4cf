//! Room for the pushed modes, their openers and their texts, small enough for a lexer to be cheap to clone.
//! Level 0 is the first mode pushed.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

#[cfg(not(feature = "alloc"))]
use super::modes::MAX_MODE_DEPTH;
use super::remembered::Remembered;
use crate::automaton::ids::ModeId;

/// How many of the innermost openers are kept. Those further out are overwritten.
pub(super) const KEPT_OPENERS: usize = if cfg!(feature = "alloc") { usize::MAX } else { 24 };

/// A mode that was pushed over, and the match that did it: empty if the caller did.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(super) struct Frame {
    pub start: usize,
    pub len: u32,
    pub outer: ModeId,
}

impl Frame {
    pub const BLANK: Self = Self { start: 0, len: 0, outer: ModeId::MAIN };

    #[inline]
    pub fn new(outer: ModeId, opener: Range<usize>) -> Self {
        Self { start: opener.start, len: u32::try_from(opener.len()).unwrap_or(0), outer }
    }

    pub fn opener(self) -> Option<Range<usize>> {
        (self.len > 0).then(|| self.start..self.start.wrapping_add(self.len as usize))
    }
}

/// So many levels need no allocation, and are quick to save.
pub(super) const SHALLOW: usize = 4;

#[cfg(feature = "alloc")]
#[derive(Clone)]
pub(super) struct Levels {
    shallow: [Frame; SHALLOW],
    deep: Option<Box<Deep>>,
}

/// What most lexers never need.
#[cfg(feature = "alloc")]
#[derive(Clone, Default)]
struct Deep {
    frames: Vec<Frame>,
    remembered: Remembered,
}

#[cfg(feature = "alloc")]
impl Levels {
    #[inline(always)]
    pub fn new() -> Self {
        Self { shallow: [Frame::BLANK; SHALLOW], deep: None }
    }

    #[inline]
    pub fn owns_memory(&self) -> bool {
        self.deep.is_some()
    }

    #[inline(always)]
    pub fn outermost(&self) -> [Frame; SHALLOW] {
        self.shallow
    }

    #[inline]
    pub fn get(&self, level: usize) -> Frame {
        let frame =
            self.shallow.get(level).or_else(|| self.deep.as_ref()?.frames.get(level - SHALLOW));
        frame.copied().unwrap_or(Frame::BLANK)
    }

    #[inline(always)]
    pub fn set(&mut self, level: usize, frame: Frame) {
        match level.checked_sub(SHALLOW) {
            None => self.shallow[level] = frame,
            Some(index) => *self.deep_frame(index) = frame,
        }
    }

    #[cold]
    #[inline(never)]
    fn deep_frame(&mut self, index: usize) -> &mut Frame {
        let deep = &mut self.deep.get_or_insert_default().frames;
        if deep.len() <= index {
            deep.resize(index + 1, Frame::BLANK);
        }
        &mut deep[index]
    }

    #[inline]
    pub fn set_mode(&mut self, level: usize, outer: ModeId) {
        self.set(level, Frame { outer, ..self.get(level) });
    }

    pub fn remembered(&self) -> &Remembered {
        self.deep.as_ref().map_or(const { &Remembered::NOTHING }, |deep| &deep.remembered)
    }

    pub fn remembered_mut(&mut self) -> &mut Remembered {
        &mut self.deep.get_or_insert_default().remembered
    }
}

#[cfg(not(feature = "alloc"))]
#[derive(Clone)]
struct Fixed {
    modes: [ModeId; MAX_MODE_DEPTH],
    openers: [Frame; KEPT_OPENERS],
}

#[cfg(not(feature = "alloc"))]
#[derive(Clone)]
pub(super) struct Levels {
    /// Left unset until a mode is pushed, so that a spec with none pays nothing.
    fixed: Option<Fixed>,
    remembered: Remembered,
}

#[cfg(not(feature = "alloc"))]
impl Levels {
    #[inline(always)]
    pub fn new() -> Self {
        Self { fixed: None, remembered: Remembered::NOTHING }
    }

    pub fn remembered(&self) -> &Remembered {
        &self.remembered
    }

    pub fn remembered_mut(&mut self) -> &mut Remembered {
        &mut self.remembered
    }

    pub fn owns_memory(&self) -> bool {
        false
    }

    #[inline]
    pub fn outermost(&self) -> [Frame; SHALLOW] {
        core::array::from_fn(|level| self.get(level))
    }

    #[inline]
    pub fn get(&self, level: usize) -> Frame {
        self.fixed.as_ref().map_or(Frame::BLANK, |fixed| Frame {
            outer: fixed.modes[level],
            ..fixed.openers[level % KEPT_OPENERS]
        })
    }

    #[inline]
    pub fn set(&mut self, level: usize, frame: Frame) {
        self.set_mode(level, frame.outer);
        self.fixed().openers[level % KEPT_OPENERS] = frame;
    }

    #[inline]
    pub fn set_mode(&mut self, level: usize, outer: ModeId) {
        self.fixed().modes[level] = outer;
    }

    #[inline(always)]
    fn fixed(&mut self) -> &mut Fixed {
        #[cold]
        #[inline(never)]
        fn blank() -> Fixed {
            Fixed { modes: [ModeId::MAIN; MAX_MODE_DEPTH], openers: [Frame::BLANK; KEPT_OPENERS] }
        }

        self.fixed.get_or_insert_with(blank)
    }
}
