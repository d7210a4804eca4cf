//! Where the slices of a window lie.

/// How many bytes are looked at together.
pub(crate) const WINDOW: usize = 64;

const LAST: u64 = 1 << (WINDOW - 1);

/// The bytes of a window that are in each of a plan's sets. Past the end of the text, none are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Classes {
    pub word: u64,
    pub blank: u64,
    pub named: u64,
}

/// Bit `i` of each mask is about the byte at `base + i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Masks {
    pub base: usize,
    /// Where the next window starts.
    pub next_base: usize,
    /// The last byte of each slice. The window's own last byte is one, so a run may be cut short.
    lasts: u64,
    /// Where a match may be taken to start: not at a dropped blank, nor in the last slice, which is
    /// better seen whole in the next window.
    usable: u64,
    /// Where the plan names a run that starts there, and does not drop it.
    pub named: u64,
    /// Whether blanks are slices even where a plan would drop them.
    pub keeps_blanks: bool,
}

impl Masks {
    /// With nothing known, and the first window at 0.
    pub const NONE: Self =
        Self { base: 0, next_base: 0, lasts: 0, usable: 0, named: 0, keeps_blanks: false };

    /// Forgets this window, and has the next start at `pos`.
    #[inline(always)]
    pub fn leave_for(&mut self, pos: usize) {
        self.usable = 0;
        self.next_base = pos;
    }

    /// Moves on to the next window, which has these classes. Returns where its slices start. There
    /// is always one, and the next window starts past it.
    #[inline(always)]
    pub(super) fn advance(&mut self, classes: Classes, drops_blanks: bool) -> u64 {
        let Classes { word, blank, named } = classes;
        let firsts = !(word & word << 1 | blank & blank << 1);
        let kept = if drops_blanks & !self.keeps_blanks { !blank } else { u64::MAX };
        let last_first = firsts.leading_zeros();
        self.base = self.next_base;
        self.next_base += WINDOW - 1 - last_first as usize;
        self.lasts = firsts >> 1 | LAST;
        self.usable = kept & (LAST - 1) >> last_first;
        self.named = named & kept;
        match firsts & self.usable {
            0 => self.take_only_slice(kept),
            starts => starts,
        }
    }

    /// The window has only blanks and then one slice, or blanks alone. Whatever takes that either
    /// finds it to end with the window, or seeks the end of its match.
    #[cold]
    fn take_only_slice(&mut self, kept: u64) -> u64 {
        self.next_base = self.base + WINDOW;
        1 << (kept | LAST).trailing_zeros()
    }

    /// Returns where slices start from `pos` on, which may be inside a run. If there are none here,
    /// the next window starts at `pos`.
    #[inline(always)]
    pub fn seek(&mut self, pos: usize) -> u64 {
        let offset = pos.wrapping_sub(self.base);
        let bit: u64 = if offset < WINDOW { 1 << offset } else { 0 };
        let starts = (self.lasts << 1 | bit) & self.usable & bit.wrapping_neg();
        if starts == 0 {
            self.leave_for(pos);
        }
        starts
    }

    /// How many bytes there are from `start` to the end of its slice.
    #[inline(always)]
    pub fn slice_len(&self, start: usize) -> usize {
        let offset = start.wrapping_sub(self.base) % WINDOW;
        (self.lasts >> offset).trailing_zeros() as usize + 1
    }
}
