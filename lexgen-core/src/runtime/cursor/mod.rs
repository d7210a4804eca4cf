//! The rules of lexing, once: where a lexer stands between matches, and how a match, the end of
//! the input or a caller moves it. Engines only find the matches.

pub(crate) mod cause;
pub(crate) mod control;
pub(crate) mod detail;
pub(crate) mod item;
mod levels;
pub(crate) mod modes;
mod stack;

use core::ops::Range;

use self::cause::{Cause, FailedScan};
use self::control::{ControlError, Request};
use self::item::{ErrorKind, LexError};
#[cfg(feature = "alloc")]
use self::modes::Modes;
use self::stack::{ModeStack, SavedStack, StackError};
use crate::runtime::tables::Tables;
use crate::runtime::tables::ids::{Action, ActionId, ModeId, Outcome, StartId, Then};
use crate::runtime::text::input::Input;
use crate::runtime::text::mark::mark_len;
use crate::runtime::text::utf8::{self, Decoded};

/// The longest match at some position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Match {
    pub action: ActionId,
    pub end: usize,
}

/// What a match comes to, once the held text and the modes are taken into account.
pub(crate) enum Event {
    Token {
        kind: u16,
        start: usize,
    },
    Skipped {
        kind: Option<u16>,
        start: usize,
    },
    /// Nothing is yielded or skipped: the text is held, or there is none.
    Held,
    Error(LexError),
}

impl Event {
    /// For a match at `start` with no text held, if it is a plain token or a silent skip.
    #[inline(always)]
    pub fn of_plain(tables: &Tables, action: ActionId, start: usize) -> Option<Self> {
        match tables.action(action) {
            Action { outcome: Outcome::Token(kind), then: Then::Stay } => {
                Some(Self::Token { kind, start })
            }
            Action { outcome: Outcome::Skip(kind), then: Then::Stay } => {
                Some(Self::Skipped { kind, start })
            }
            _ => None,
        }
    }
}

/// How an item came about.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Provenance {
    end: usize,
    /// The mode that its last match was found in.
    #[cfg_attr(not(feature = "compiler"), expect(dead_code, reason = "for finding groups"))]
    pub mode: ModeId,
    /// False if it was joined by `more`, or resized by the caller.
    pub is_one_match: bool,
    changed_mode: bool,
}

#[derive(Clone)]
pub(crate) struct Cursor {
    pos: usize,
    /// Where the text held by `more` starts.
    held: Option<usize>,
    stack: ModeStack,
    /// Where assertions see the start of the input: past the byte-order mark, if it was skipped.
    origin: usize,
    /// Whether the end of the input has been dealt with.
    ended: bool,
    /// Whether lexing the input from its start, with no steering, leads here.
    is_replayable: bool,
    /// Of the latest item that was anything but one match that left the mode alone.
    unusual: Option<Provenance>,
}

/// A cursor between two items, small enough to copy.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Snapshot {
    pub pos: usize,
    stack: SavedStack,
    origin: usize,
    ended: bool,
    is_replayable: bool,
    unusual: Option<Provenance>,
}

/// Equal snapshots lead to equal items.
impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        self.pos == other.pos
            && self.stack.modes == other.stack.modes
            && self.origin == other.origin
            && self.ended == other.ended
    }
}

impl Eq for Snapshot {}

/// Where it stands.
impl Cursor {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            pos: 0,
            held: None,
            stack: ModeStack::new(),
            origin: 0,
            ended: false,
            is_replayable: true,
            unusual: None,
        }
    }

    /// A cursor between two items that knows no openers. `at_origin` is as [`Self::is_at_origin`].
    #[cfg(feature = "alloc")]
    pub fn resume(pos: usize, modes: &Modes, at_origin: bool) -> Self {
        let origin = if at_origin { pos } else { 0 };
        let mut cursor = Self { pos, origin, is_replayable: false, ..Self::new() };
        cursor.stack.set_modes(modes);
        cursor
    }

    #[inline(always)]
    pub fn pos(&self) -> usize {
        self.pos
    }

    /// Where the next item starts, unless it is skipped.
    #[inline]
    pub fn item_start(&self) -> usize {
        self.held.unwrap_or(self.pos)
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.stack.depth()
    }

    #[cfg(feature = "alloc")]
    pub fn modes(&self) -> Modes {
        self.stack.modes()
    }

    #[inline(always)]
    pub fn mode(&self) -> ModeId {
        self.stack.current()
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub fn has_ended(&self) -> bool {
        self.ended
    }

    /// Whether assertions see the start of the input here.
    #[inline]
    pub fn is_at_origin(&self) -> bool {
        self.pos == self.origin
    }

    /// Where the text starts for assertions.
    #[cfg(feature = "compiler")]
    pub fn origin(&self) -> usize {
        self.origin
    }

    /// Whether a byte-order mark was just skipped. The fast path would take it for text before the
    /// match, and must not start here.
    #[inline]
    pub fn is_past_mark(&self) -> bool {
        self.is_at_origin() && self.origin > 0
    }

    #[inline]
    pub fn owns_memory(&self) -> bool {
        self.stack.levels.owns_memory()
    }

    #[inline]
    pub fn holds_text(&self) -> bool {
        self.held.is_some()
    }

    /// Which start state applies here.
    #[inline(always)]
    pub fn start(&self, tables: &Tables, input: Input<'_>) -> StartId {
        let before = if self.is_at_origin() { &[] } else { &input.bytes[..self.pos] };
        tables.start_after(self.mode(), before)
    }

    /// The match that pushed the mode at this depth, from 1, if it is open and that is known.
    pub fn opener_at(&self, depth: usize) -> Option<Range<usize>> {
        self.stack.opener(depth - 1).filter(|_| depth <= self.depth())
    }

    /// For each open mode, outermost first, the match that pushed it if one did.
    pub fn openers(&self) -> impl DoubleEndedIterator<Item = Option<Range<usize>>> {
        (0..self.depth()).map(|level| self.stack.opener(level))
    }

    /// Whether the innermost opener is unknown, but lexing from the start would find it.
    pub fn can_recover_opener(&self) -> bool {
        self.is_replayable && self.stack.has_lost_innermost()
    }

    /// How the item that ends here came about.
    pub fn provenance(&self) -> Provenance {
        let usual = Provenance {
            end: self.pos,
            mode: self.mode(),
            is_one_match: true,
            changed_mode: false,
        };
        self.unusual.filter(|it| it.end == self.pos).unwrap_or(usual)
    }
}

/// How the input moves it.
impl Cursor {
    /// Moves past a token that leaves the mode alone. No text may be held.
    #[inline(always)]
    pub fn pass_token(&mut self, end: usize) {
        self.pos = end;
    }

    /// Moves past the match that starts here in `bytes`.
    #[inline(always)]
    pub fn advance(&mut self, tables: &Tables, bytes: &[u8], found: Match) -> Event {
        let Action { outcome, then } = tables.action(found.action);
        if let Then::Script(_) = then {
            return self.advance_by_script(tables, bytes, found);
        }
        let (mode, depth) = (self.mode(), self.depth());
        let span = self.pos..found.end;
        let start = self.take_item(found.end, then != Then::Stay);
        let followed = self.stack.follow(then, span);
        self.conclude(tables, start, (mode, depth), followed.map(|()| outcome))
    }

    #[inline(never)]
    fn advance_by_script(&mut self, tables: &Tables, bytes: &[u8], found: Match) -> Event {
        let Action { outcome, then } = tables.action(found.action);
        let steps = tables.extras.steps(&then);
        let (mode, depth) = (self.mode(), self.depth());
        let end = tables.end_without_context(bytes, self.pos..found.end, then);
        let span = self.pos..end;
        let start = self.take_item(end, !steps.is_empty());
        let followed = self.stack.follow_all(steps, span);
        self.conclude(tables, start, (mode, depth), followed.map(|()| outcome))
    }

    /// What becomes of the text from `start` to here, whose last match was in `mode` at `depth`.
    #[inline(always)]
    fn conclude(
        &mut self,
        tables: &Tables,
        start: usize,
        (mode, depth): (ModeId, usize),
        outcome: Result<Outcome, StackError>,
    ) -> Event {
        let mut cause = Cause::Evident;
        let kind = match outcome {
            Ok(Outcome::Token(kind)) => return Event::Token { kind, start },
            Ok(Outcome::Skip(kind)) => return Event::Skipped { kind, start },
            Ok(Outcome::More) => {
                self.held = Some(start);
                return Event::Held;
            }
            Ok(Outcome::Error(index)) => {
                let left =
                    (self.depth() < depth).then(|| self.stack.opener(self.depth())).flatten();
                cause = Cause::Rule { index, left_since: left.map(|opener| opener.end) };
                ErrorKind::Rule(tables.messages.message(index.into()))
            }
            Err(StackError::Full) => ErrorKind::TooDeep,
            Err(StackError::Empty) => ErrorKind::UnmatchedPop,
        };
        Event::Error(LexError::caused(kind, start..self.pos, cause, mode))
    }

    /// Follows a `NoMatch` or `End` rule, unless it would pop what was never pushed.
    fn match_empty(&mut self, tables: &Tables, id: ActionId) -> Option<Event> {
        let Action { outcome, then } = tables.action(id);
        let steps = tables.extras.steps(&then);
        let (mode, depth) = (self.mode(), self.depth());
        self.stack.follow_all(steps, self.pos..self.pos).ok()?;
        let start = self.held.take().unwrap_or(self.pos);
        self.unusual =
            Some(Provenance { end: self.pos, mode, is_one_match: false, changed_mode: true });
        if start == self.pos && matches!(outcome, Outcome::Skip(_) | Outcome::More) {
            return Some(Event::Held);
        }
        Some(self.conclude(tables, start, (mode, depth), Ok(outcome)))
    }

    /// Follows the rule that meets the end of the input, if that has come and there is one.
    #[cold]
    pub fn meet_end(&mut self, tables: &Tables, input: Input<'_>) -> Option<Event> {
        if !self.is_at_end(input) {
            return None;
        }
        let action = tables.extras.at_end(self.mode())?;
        let event = self.match_empty(tables, action)?;
        self.ended = tables.action(action).then == Then::Stay;
        Some(event)
    }

    /// The length of the byte-order mark here, if it is to be skipped unless a pattern matches it.
    pub fn mark_to_skip(&self, tables: &Tables, input: Input<'_>) -> usize {
        let may_skip = self.pos == 0 && tables.utf8 && !tables.extras.keeps_mark;
        if may_skip { mark_len(input.bytes) } else { 0 }
    }

    /// No pattern matches here, and no `Other` rule. Skips a byte-order mark, follows a `NoMatch`
    /// rule, or else moves on with an error.
    #[cold]
    pub fn reject(&mut self, tables: &Tables, input: Input<'_>, scan: FailedScan) -> Event {
        if let len @ 1.. = self.mark_to_skip(tables, input) {
            self.pos = len;
            self.origin = len;
            return Event::Skipped { kind: None, start: 0 };
        }
        let action = tables.extras.on_no_match(self.mode());
        if let Some(event) = action.and_then(|action| self.match_empty(tables, action)) {
            return event;
        }
        let rest = &input.bytes[self.pos..];
        let (kind, len) = match utf8::decode(rest) {
            _ if !tables.utf8 => (ErrorKind::UnexpectedByte(rest[0]), 1),
            Decoded::Char(value, len) => {
                (ErrorKind::UnexpectedChar(char::from_u32(value).unwrap_or_default()), len)
            }
            Decoded::Invalid | Decoded::Short => (ErrorKind::InvalidUtf8(rest[0]), 1),
        };
        let mut end = self.pos + len;
        if tables.extras.errors_span_prefix {
            end = end.max(tables.end_of_path(input, scan.last).pos);
        }
        let start = self.take_item(end, false);
        Event::Error(LexError::caused(kind, start..end, Cause::NoMatch(scan), self.mode()))
    }

    /// Deals with the end of the input, if it has come: there is one last error if text is held or
    /// modes are pushed.
    #[inline(always)]
    pub fn finish(&mut self, input: Input<'_>) -> Option<LexError> {
        if !self.is_at_end(input) {
            return None;
        }
        self.ended = true;
        (self.held.is_some() || self.depth() > 0).then(|| self.unexpected_end())
    }

    /// Deals with the end of the input, where the cursor stands with no text held, unless an item
    /// may be left. Returns whether it has.
    #[inline(always)]
    pub fn finish_quietly(&mut self, tables: &Tables) -> bool {
        let is_done = self.depth() == 0 && !tables.extras.has_on_rules();
        if is_done {
            self.ended = true;
        }
        is_done
    }

    /// Whether the end of the input has come, and is still to be dealt with.
    #[inline(always)]
    fn is_at_end(&self, input: Input<'_>) -> bool {
        input.complete && self.pos >= input.bytes.len() && !self.ended
    }

    #[cold]
    fn unexpected_end(&mut self) -> LexError {
        let cause = self.openers().next_back().flatten().map_or(Cause::Evident, Cause::Opener);
        let start = self.take_item(self.pos, false);
        LexError::caused(ErrorKind::UnexpectedEnd, start..self.pos, cause, self.mode())
    }

    /// Ends an item at `end`, and returns where it starts.
    #[inline(always)]
    fn take_item(&mut self, end: usize, changed_mode: bool) -> usize {
        let start = self.item_start();
        let is_one_match = self.held.take().is_none();
        if changed_mode || !is_one_match {
            self.unusual = Some(Provenance { end, mode: self.mode(), is_one_match, changed_mode });
        }
        self.pos = end;
        start
    }

    /// Accounts for `count` bytes dropped from the front of the input. At least one byte before
    /// the next item must stay.
    pub fn drop_front(&mut self, count: usize) {
        self.pos -= count;
        self.held = self.held.map(|held| held - count);
        self.origin = self.origin.saturating_sub(count);
        self.stack.drop_front(count);
        self.is_replayable = false;
        self.unusual =
            self.unusual.and_then(|it| Some(Provenance { end: it.end.checked_sub(count)?, ..it }));
    }
}

/// How a caller moves it.
impl Cursor {
    /// A refused request changes nothing.
    #[inline]
    pub fn obey(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        request: Request,
    ) -> Result<(), ControlError> {
        let provenance = self.provenance();
        match request {
            Request::ChangeMode(then) => {
                self.change_mode(tables, then)?;
                self.unusual = Some(Provenance { changed_mode: true, ..provenance });
            }
            Request::Resize { item, end } if end == item.end && end == self.pos => return Ok(()),
            Request::Resize { item, end } => {
                self.move_end(tables, input, item, end)?;
                self.unusual = Some(Provenance { end, is_one_match: false, ..provenance });
            }
            Request::Unread { item } => {
                if provenance.changed_mode || !provenance.is_one_match {
                    return Err(ControlError::AlreadyRead);
                }
                self.move_end(tables, input, item.clone(), item.start)?;
            }
            Request::Seek(offset) => {
                self.move_to(tables, input, offset)?;
                self.origin = self.origin.min(offset);
                self.unusual = None;
            }
        }
        self.is_replayable = false;
        Ok(())
    }

    #[inline]
    fn change_mode(&mut self, tables: &Tables, then: Then) -> Result<(), ControlError> {
        if matches!(then, Then::Push(mode) | Then::Switch(mode) if !tables.has_mode(ModeId(mode))) {
            return Err(ControlError::UnknownMode);
        }
        self.stack.follow(then, self.pos..self.pos).map_err(|error| match error {
            StackError::Full => ControlError::TooDeep,
            StackError::Empty => ControlError::NothingToPop,
        })
    }

    #[inline]
    fn move_end(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        item: Range<usize>,
        end: usize,
    ) -> Result<(), ControlError> {
        if item.end != self.pos {
            return Err(ControlError::NotLastToken);
        }
        if end < item.start.max(self.origin) {
            return Err(ControlError::BadOffset);
        }
        self.move_to(tables, input, end)
    }

    #[inline]
    fn move_to(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        pos: usize,
    ) -> Result<(), ControlError> {
        if pos > input.bytes.len() || (tables.utf8 && utf8::char_start(input.bytes, pos) != pos) {
            return Err(ControlError::BadOffset);
        }
        self.stack.trim_openers(pos);
        self.pos = pos;
        self.ended = false;
        Ok(())
    }

    #[inline]
    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            pos: self.pos,
            stack: self.stack.save(),
            origin: self.origin,
            ended: self.ended,
            is_replayable: self.is_replayable,
            unusual: self.unusual,
        }
    }

    #[inline]
    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.pos = snapshot.pos;
        self.held = None;
        self.stack.restore(&snapshot.stack);
        self.origin = snapshot.origin;
        self.ended = snapshot.ended;
        self.is_replayable = snapshot.is_replayable;
        self.unusual = snapshot.unusual;
    }
}
