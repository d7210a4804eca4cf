//! Where a lexer stands between matches, and how a match moves it: the rules of lexing.

pub(crate) mod item;
pub(crate) mod modes;

use core::ops::Range;

use self::modes::{MAX_MODE_DEPTH, ModeStack};
use crate::runtime::tables::Tables;
use crate::runtime::tables::ids::{Action, ActionId, Outcome, Then};
use crate::runtime::text::input::Input;
use crate::runtime::text::mark::mark_len;
use crate::runtime::text::utf8::{self, Decoded};
use crate::runtime::{ErrorKind, LexError};

/// The longest match at some position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Match {
    pub action: ActionId,
    pub end: usize,
}

/// What a match comes to, once the held text and the modes are taken into account.
pub(crate) enum Event {
    Token { kind: u16, start: usize },
    Skipped { kind: Option<u16>, start: usize },
    Held,
    Error(LexError),
}

#[derive(Clone)]
pub(crate) struct Place {
    pub pos: usize,
    /// Where the text held by `more` starts.
    pub held: Option<usize>,
    pub modes: ModeStack,
    /// Whether the end of the input has been dealt with.
    pub finished: bool,
    /// Where assertions see the start of the input: past the byte-order mark, if it was skipped.
    pub origin: usize,
    /// The match that pushed each open mode. Left unset until needed, so lexers are cheap to make.
    openers: Option<[(usize, usize); MAX_MODE_DEPTH]>,
}

impl Place {
    #[inline]
    pub fn new() -> Self {
        let modes = ModeStack::NEW;
        Self { pos: 0, held: None, modes, finished: false, origin: 0, openers: None }
    }

    /// Which start state applies here.
    #[inline(always)]
    pub fn entry(&self, tables: &Tables, input: Input<'_>) -> usize {
        let before = if self.pos == self.origin { &[] } else { &input.bytes[..self.pos] };
        tables.entry(self.modes.current, before)
    }

    /// Changes the mode because of the text at `span`.
    #[inline(always)]
    pub fn follow(&mut self, then: Then, span: Range<usize>) -> Result<(), ErrorKind> {
        self.modes.follow(then)?;
        if let Then::Push(_) = then {
            let openers = self.openers.get_or_insert([(0, 0); MAX_MODE_DEPTH]);
            openers[self.modes.depth() - 1] = (span.start, span.end);
        }
        Ok(())
    }

    /// Goes back, or forward, to `pos` with these modes.
    #[inline]
    pub fn jump(&mut self, pos: usize, modes: &ModeStack) {
        (self.pos, self.modes, self.held) = (pos, *modes, None);
        // An opener that lies ahead has overwritten the true one.
        for opener in self.openers.iter_mut().flatten().take(modes.depth()) {
            if opener.1 > pos {
                *opener = (pos, pos);
            }
        }
    }

    /// The matches that pushed the open modes, outermost first.
    pub fn openers(&self) -> impl DoubleEndedIterator<Item = Range<usize>> {
        let openers = self.openers.as_ref().map_or(&[][..], |all| &all[..self.modes.depth()]);
        openers.iter().map(|&(start, end)| start..end)
    }

    /// Moves past the match found here, or past one character if there is none.
    #[inline(always)]
    pub fn advance(&mut self, tables: &Tables, input: Input<'_>, found: Option<Match>) -> Event {
        let Some(Match { action, end }) = found else { return self.reject(tables, input) };
        let (at, mode) = (core::mem::replace(&mut self.pos, end), self.modes.current);
        let start = self.held.take().unwrap_or(at);
        let Action(outcome, then) = tables.actions[action.index()];
        let kind = match (self.follow(then, at..end), outcome) {
            (Ok(()), Outcome::Token(kind)) => return Event::Token { kind, start },
            (Ok(()), Outcome::Skip(kind)) => return Event::Skipped { kind, start },
            (Ok(()), Outcome::More) => {
                self.held = Some(start);
                return Event::Held;
            }
            (Ok(()), Outcome::Error(index)) => {
                ErrorKind::Rule(tables.messages.message(index.into()))
            }
            (Err(kind), _) => kind,
        };
        Event::Error(LexError { start, end, kind, cause: Some(at..end), mode })
    }

    #[cold]
    fn reject(&mut self, tables: &Tables, input: Input<'_>) -> Event {
        let (at, rest) = (self.pos, &input.bytes[self.pos..]);
        if tables.utf8 && at == 0 && mark_len(rest) > 0 {
            (self.pos, self.origin) = (mark_len(rest), mark_len(rest));
            return Event::Skipped { kind: None, start: 0 };
        }
        let (kind, len) = match utf8::decode(rest) {
            _ if !tables.utf8 => (ErrorKind::UnexpectedByte(rest[0]), 1),
            Decoded::Char(value, len) => {
                (ErrorKind::UnexpectedChar(char::from_u32(value).unwrap_or_default()), len)
            }
            Decoded::Invalid | Decoded::Short => (ErrorKind::InvalidUtf8(rest[0]), 1),
        };
        self.pos += len;
        let (start, end) = (self.held.take().unwrap_or(at), self.pos);
        Event::Error(LexError { start, end, kind, cause: Some(at..end), mode: self.modes.current })
    }

    /// Whether text is held or modes are pushed.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.held.is_some() || self.modes.depth() > 0
    }

    /// Deals with the end of the input: one last error if text is held or modes are pushed.
    #[inline]
    pub fn finish(&mut self) -> Option<LexError> {
        if core::mem::replace(&mut self.finished, true) || !self.is_open() {
            return None;
        }
        let (start, end) = (self.held.take().unwrap_or(self.pos), self.pos);
        let cause = self.openers().next_back().filter(|span| span.start != span.end);
        Some(LexError {
            start,
            end,
            kind: ErrorKind::UnexpectedEnd,
            cause,
            mode: self.modes.current,
        })
    }

    /// Accounts for `count` bytes dropped from the front of the input. Offsets that fall below
    /// zero wrap, and come right again when the dropped count is added back.
    pub fn drop_front(&mut self, count: usize) {
        self.pos -= count;
        self.held = self.held.map(|held| held - count);
        self.origin = self.origin.saturating_sub(count);
        for (start, end) in self.openers.iter_mut().flatten().take(self.modes.depth()) {
            (*start, *end) = (start.wrapping_sub(count), end.wrapping_sub(count));
        }
    }
}
