//! Matches that have been found ahead of the cursor.
//!
//! Each entry says that *if* a match starts at its offset in the cache's mode, it is this one. The
//! lexer takes entries while it is in step with them, so nothing that a caller does can make them
//! wrong.

use core::ops::Range;

use crate::runtime::cursor::Match;
use crate::runtime::cursor::item::Token;
use crate::runtime::tables::ids::{ActionId, ModeId};

/// As many entries as keep a lexer within 1 KiB.
pub(super) const CAPACITY: usize = 112;

/// Matches in order, with offsets from some base.
#[derive(Clone, Copy)]
pub(super) struct Columns<const N: usize> {
    pub starts: [u16; N],
    pub ends: [u16; N],
    pub actions: [u16; N],
}

impl<const N: usize> Columns<N> {
    pub const EMPTY: Self = Self { starts: [0; N], ends: [0; N], actions: [0; N] };

    /// Copies some entries of `other`, to index `to` on.
    #[inline(always)]
    fn copy<const M: usize>(&mut self, to: usize, other: &Columns<M>, from: Range<usize>) {
        let to = to..to + from.len();
        self.starts[to.clone()].copy_from_slice(&other.starts[from.clone()]);
        self.ends[to.clone()].copy_from_slice(&other.ends[from.clone()]);
        self.actions[to].copy_from_slice(&other.actions[from]);
    }
}

/// What follows a filler's entries.
#[derive(Clone, Copy)]
pub(super) enum Sequel {
    /// Nothing is known.
    Open,
    /// This match, which is more than a token or a skip, or too long for an entry.
    Match(Match),
    /// An error, or a match that needs the guard.
    Hard,
}

/// What the cache has to say about a position.
pub(super) enum Lookup {
    /// After skipping to `start`, this is the match.
    Known { start: usize, found: Match },
    /// After skipping to `start`, the lexer must scan for itself.
    Unknown { start: usize },
    /// The cache has nothing from `start` on.
    Exhausted { start: usize },
}

/// Entries are plain tokens, or if those are kept, silent skips too. Only silent skips lie between
/// them, and none was found by reading more than the backtrack limit past its end.
#[derive(Clone)]
pub(super) struct Cache {
    /// Unset until the first fill, so that a lexer is cheap to make.
    entries: Option<Columns<CAPACITY>>,
    pub len: usize,
    /// Entries below this index may be handed out unchecked.
    ///
    /// Invariant: it is at most [`CAPACITY`], and zero while `entries` is unset.
    open_until: usize,
    /// The next entry.
    pub index: usize,
    /// The offset in the input that entries count from. A match starts there.
    pub base: usize,
    /// Where the sequel starts.
    pub end: usize,
    pub sequel: Sequel,
    pub mode: ModeId,
}

impl Cache {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            entries: None,
            len: 0,
            open_until: 0,
            index: 0,
            base: 0,
            end: 0,
            sequel: Sequel::Open,
            mode: ModeId::MAIN,
        }
    }

    /// Forgets everything.
    pub fn clear(&mut self) {
        self.len = 0;
        self.index = 0;
        self.base = 0;
        self.end = 0;
        self.sequel = Sequel::Open;
    }

    /// Empties it, for matches from `base` on.
    #[inline(always)]
    pub fn begin(&mut self, base: usize, mode: ModeId) {
        self.len = 0;
        self.index = 0;
        self.base = base;
        self.mode = mode;
    }

    /// There must be room.
    #[inline(always)]
    pub fn push(&mut self, span: Range<usize>, action: u16) {
        let entries = Self::set_up(&mut self.entries);
        entries.starts[self.len] = span.start as u16;
        entries.ends[self.len] = span.end as u16;
        entries.actions[self.len] = action;
        self.len += 1;
    }

    /// Adds as many of these entries as there is room for.
    #[inline(always)]
    pub fn append<const N: usize>(&mut self, columns: &Columns<N>, indices: Range<usize>) {
        let count = indices.len().min(CAPACITY - self.len);
        let entries = Self::set_up(&mut self.entries);
        if self.len == 0 && indices.start == 0 {
            // A fixed number is copied with no call and no branch.
            entries.copy(0, columns, 0..CAPACITY);
        } else {
            entries.copy(self.len, columns, indices.start..indices.start + count);
        }
        self.len += count;
    }

    /// Says what follows the entries, `offset` bytes past the base. A full cache may have turned
    /// some away, so it ends with its last.
    #[inline(always)]
    pub fn conclude(&mut self, offset: usize, sequel: Sequel) {
        if let Some(last) = self.get(CAPACITY - 1) {
            self.end = last.end;
            self.sequel = Sequel::Open;
        } else {
            self.end = self.base + offset;
            self.sequel = sequel;
        }
    }

    /// Whether all that it knows has been handed out.
    #[inline(always)]
    pub fn is_used_up(&self) -> bool {
        self.index == self.len && matches!(self.sequel, Sequel::Open)
    }

    /// Lets [`Self::peek`] give the entries, or stops it. Call it again once they have changed.
    #[inline(always)]
    pub fn set_open(&mut self, is_open: bool) {
        self.open_until =
            if is_open && self.entries.is_some() { self.len.min(CAPACITY) } else { 0 };
    }

    /// As [`Self::get`] for the next entry, if the cache is open.
    #[allow(unsafe_code, reason = "the hottest loop; `get` is its safe twin")]
    #[inline(always)]
    pub fn peek(&self) -> Option<Token<usize>> {
        if self.index >= self.open_until {
            return None;
        }
        // SAFETY: the invariant on `open_until`.
        unsafe { core::hint::assert_unchecked(self.index < CAPACITY && self.entries.is_some()) };
        self.entry(self.index)
    }

    /// The entry at `index`, with its action's number as its kind.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Token<usize>> {
        if index >= self.len || index >= CAPACITY {
            return None;
        }
        self.entry(index)
    }

    #[inline(always)]
    fn entry(&self, index: usize) -> Option<Token<usize>> {
        let Some(entries) = &self.entries else { return None };
        Some(Token {
            kind: entries.actions[index] as usize,
            start: self.base + entries.starts[index] as usize,
            end: self.base + entries.ends[index] as usize,
        })
    }

    #[inline(always)]
    fn set_up(entries: &mut Option<Columns<CAPACITY>>) -> &mut Columns<CAPACITY> {
        match entries {
            Some(entries) => entries,
            None => entries.insert(Columns::EMPTY),
        }
    }

    /// As [`Self::get`], for each index from `first` on.
    #[inline]
    pub fn entries_from(
        &self,
        first: usize,
    ) -> impl ExactSizeIterator<Item = Token<usize>> + Clone {
        let Columns { starts, ends, actions } = self.entries.as_ref().unwrap_or(&Columns::EMPTY);
        let spans = starts[first..self.len].iter().zip(&ends[first..self.len]);
        let base = self.base;
        actions[first..self.len].iter().zip(spans).map(move |(&action, (&start, &end))| Token {
            kind: action.into(),
            start: base + usize::from(start),
            end: base + usize::from(end),
        })
    }

    /// About how many different runs of four actions the entries have. A processor mispredicts
    /// direct code about as often as it meets a new one.
    pub fn variety(&self) -> usize {
        let Columns { actions, .. } = self.entries.as_ref().unwrap_or(&Columns::EMPTY);
        let mut seen = [0u8; 256];
        let mut last_four: u64 = 0;
        for &action in &actions[..self.len] {
            last_four = last_four << 16 | u64::from(action);
            seen[(last_four.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize] = 1;
        }
        seen.into_iter().sum::<u8>().into()
    }

    /// Whether the entries hold for a lexer at `pos` in `mode`. If so, the next entry is its next.
    #[inline]
    pub fn seek(&mut self, pos: usize, mode: ModeId) -> bool {
        if mode != self.mode || pos < self.base || pos > self.end {
            return false;
        }
        while self.get(self.index).is_some_and(|next| next.start < pos) {
            self.index += 1;
        }
        while self.get(self.index.wrapping_sub(1)).is_some_and(|last| last.start >= pos) {
            self.index -= 1;
        }
        let last_end = self.get(self.index.wrapping_sub(1)).map_or(self.base, |last| last.end);
        pos == last_end || pos == self.get(self.index).map_or(self.end, |next| next.start)
    }

    #[inline]
    pub fn look_up(&mut self, pos: usize, mode: ModeId) -> Lookup {
        if !self.seek(pos, mode) {
            let is_inside = mode == self.mode && (self.base..self.end).contains(&pos);
            return if is_inside {
                Lookup::Unknown { start: pos }
            } else {
                Lookup::Exhausted { start: pos }
            };
        }
        match (self.get(self.index), self.sequel) {
            (Some(Token { kind, start, end }), _) => {
                self.index += 1;
                Lookup::Known { start, found: Match { action: ActionId(kind as u16), end } }
            }
            (None, Sequel::Match(found)) => Lookup::Known { start: self.end, found },
            (None, Sequel::Hard) => Lookup::Unknown { start: self.end },
            (None, Sequel::Open) => Lookup::Exhausted { start: self.end },
        }
    }
}
