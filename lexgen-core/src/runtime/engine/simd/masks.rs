//! A window's bytes, and where its slices lie.

use crate::automaton::plan::KEY_LEN;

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

/// A place in a window.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offset(usize);

impl Offset {
    /// That of the lowest bit of `mask`, which must have one.
    #[inline(always)]
    pub fn of_lowest(mask: u64) -> Self {
        Self(mask.trailing_zeros() as usize % WINDOW)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0
    }
}

/// Bit `i` of each mask is about the byte at `base + i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Masks {
    pub base: usize,
    /// Where the next window starts.
    pub next_base: usize,
    /// The last byte of each slice. The window's own last byte is one, so a run may be cut short.
    lasts: u64,
    /// Where a match may be taken to start: not at a dropped blank, nor in a last slice that may go
    /// on, which is better seen whole in the next window.
    usable: u64,
    /// Where the plan names a run that starts there, and does not drop it.
    pub named: u64,
    /// The bytes of each of the plan's fillings, if it has any.
    #[cfg(feature = "alloc")]
    pub fillings: [u64; 2],
    /// A copy of the window and the byte after it, with NUL past the end of the text. Reading here
    /// takes no bounds check, and no pointer to the text.
    bytes: [u8; WINDOW + KEY_LEN],
    /// Whether blanks are slices even where a plan would drop them.
    pub keeps_blanks: bool,
    /// Whether the input ends where the text does.
    pub is_whole: bool,
}

/// Moving from window to window.
impl Masks {
    /// With nothing known, and the first window at 0.
    #[inline(always)]
    pub const fn new(is_whole: bool) -> Self {
        Self {
            base: 0,
            next_base: 0,
            lasts: 0,
            usable: 0,
            named: 0,
            #[cfg(feature = "alloc")]
            fillings: [0; 2],
            bytes: [0; WINDOW + KEY_LEN],
            keeps_blanks: false,
            is_whole,
        }
    }

    /// Forgets this window, and has the next start at `pos`.
    #[inline(always)]
    pub fn leave_for(&mut self, pos: usize) {
        self.usable = 0;
        self.next_base = pos;
    }

    /// Takes the bytes of the next window, and the one after them.
    #[inline(always)]
    pub(super) fn copy_in(&mut self, bytes: &[u8; WINDOW], next: u8) {
        self.bytes[..WINDOW].copy_from_slice(bytes);
        self.bytes[WINDOW] = next;
    }

    /// Moves on to the next window, which has these classes and is not the text's last. Returns
    /// where its slices start. There is always one, and the next window starts past it.
    #[inline(always)]
    pub(super) fn advance(&mut self, classes: Classes, drops_blanks: bool) -> u64 {
        let Cut { firsts, kept } = self.cut(classes, drops_blanks);
        let last_first = firsts.leading_zeros();
        self.base = self.next_base;
        self.next_base += WINDOW - 1 - last_first as usize;
        self.usable = kept & (LAST - 1) >> last_first;
        match firsts & self.usable {
            0 => self.take_only_slice(kept),
            starts => starts,
        }
    }

    /// Moves on to the last window of a text of `len` bytes, which may reach back before the place to
    /// go on at. Returns where the slices from that place on start. There may be none.
    #[inline(always)]
    pub(super) fn advance_to_end(
        &mut self,
        classes: Classes,
        drops_blanks: bool,
        len: usize,
    ) -> u64 {
        let Cut { firsts, kept } = self.cut(classes, drops_blanks);
        let pos = self.next_base;
        self.base = len.saturating_sub(WINDOW);
        let mut settled = u64::MAX >> (self.base + WINDOW - len);
        self.next_base = len;
        if !self.is_whole {
            let last_first = (firsts & settled).leading_zeros();
            settled = (LAST - 1) >> last_first;
            self.next_base = pos.max(self.base + WINDOW - 1 - last_first as usize);
        }
        self.usable = kept & settled;
        self.starts_from(pos)
    }

    #[inline(always)]
    fn cut(&mut self, classes: Classes, drops_blanks: bool) -> Cut {
        let Classes { word, blank, named } = classes;
        let firsts = !(word & word << 1 | blank & blank << 1);
        let kept = if drops_blanks & !self.keeps_blanks { !blank } else { u64::MAX };
        self.lasts = firsts >> 1 | LAST;
        self.named = named & kept;
        Cut { firsts, kept }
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
        let starts = self.starts_from(pos);
        if starts == 0 {
            self.leave_for(pos);
        }
        starts
    }

    #[inline(always)]
    fn starts_from(&self, pos: usize) -> u64 {
        let offset = pos.wrapping_sub(self.base);
        let bit: u64 = if offset < WINDOW { 1 << offset } else { 0 };
        (self.lasts << 1 | bit) & self.usable & bit.wrapping_neg()
    }
}

struct Cut {
    /// The first byte of each slice.
    firsts: u64,
    /// The bytes that are not dropped.
    kept: u64,
}

/// Reading a slice.
impl Masks {
    /// How many bytes of its slice come after the one at `offset`.
    #[inline(always)]
    pub fn later_bytes(&self, offset: Offset) -> usize {
        (self.lasts >> offset.index()).trailing_zeros() as usize
    }

    #[inline(always)]
    pub fn byte_at(&self, offset: Offset) -> u8 {
        self.bytes[offset.index()]
    }

    /// The byte that follows the one at `offset` and `later` more, which must all be in the window.
    #[inline(always)]
    pub fn byte_after(&self, offset: Offset, later: usize) -> u8 {
        self.bytes[(offset.index() + later) % WINDOW + 1]
    }

    /// The byte at any place from 0 to just past the window.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn byte(&self, index: usize) -> u8 {
        self.bytes[index.min(WINDOW)]
    }

    /// A key's worth of bytes from `offset` on. Those past the end of its slice may be anything.
    #[inline(always)]
    pub fn head_at(&self, offset: Offset) -> u64 {
        self.bytes[offset.index()..].first_chunk().map_or(0, |&head| u64::from_le_bytes(head))
    }
}
