//! Puts the engines together: takes each match from the fastest one that can give it.

pub(crate) mod block;
pub(crate) mod grammar;
pub(crate) mod guard;
pub(crate) mod plain;
pub(crate) mod scanner;
pub(crate) mod simd;
mod strategy;

use core::ops::Range;

use crate::runtime::cursor::{Event, Match, Place};
use crate::runtime::engine::block::{Block, Lookup};
use crate::runtime::engine::grammar::Scanned;
use crate::runtime::engine::plain::Starved;
use crate::runtime::engine::scanner::Scanner;
use crate::runtime::engine::simd::Simd;
use crate::runtime::engine::strategy::Pace;
use crate::runtime::tables::Tables;
use crate::runtime::tables::ids::ActionId;
use crate::runtime::text::input::Input;
use crate::runtime::text::mark::mark_len;
use crate::runtime::text::utf8;
use crate::runtime::{Grammar, Item, LexError, Token};

/// With direct code at hand, inputs shorter than this never start the block engine.
const DIRECT_ONLY_BELOW: usize = 1024;
/// Longer ones start with this much direct code, so that the first token comes quickly.
const DIRECT_LEAD: usize = 64;
/// How many bytes are checked to be UTF-8 at a time, ahead of direct code.
const VALIDATION_STEP: usize = 16 << 10;

/// What the slow path came to. It fits in two registers.
#[derive(Clone, Copy)]
struct Step {
    /// A kind's index; or past them all, for the error in [`Machine::error`] or for no item.
    kind: usize,
    start: usize,
}

impl Step {
    const NO_TOKEN: Self = Self { kind: usize::MAX, start: 0 };
}

#[derive(Clone)]
pub(crate) struct Machine {
    pub place: Place,
    pub scanner: Scanner,
    block: Block,
    pub pace: Pace,
    /// Set by tests, to run the block engine this way whether it pays or not.
    pub forced_simd: Option<Simd>,
    pub has_direct: bool,
    /// Direct code may run from here up to this offset.
    direct_until: usize,
    /// Input known to be valid UTF-8, which direct code takes for granted.
    valid: Range<usize>,
    /// An error on its way out of the slow path.
    error: Option<LexError>,
}

impl Machine {
    /// `valid` says that the input is known to be UTF-8.
    #[inline(always)]
    pub fn new<G: Grammar>(grammar: &G, input: Input<'_>, valid: bool) -> Self {
        let (tables, len) = (grammar.tables(), input.bytes.len());
        let single_until = match (tables.fused.is_present(), G::HAS_DIRECT_CODE) {
            (false, _) => usize::MAX,
            (true, false) => 0,
            (true, true) if len < DIRECT_ONLY_BELOW && input.complete => usize::MAX,
            (true, true) => DIRECT_LEAD,
        };
        let valid_end = match len.min(single_until).min(DIRECT_ONLY_BELOW) {
            _ if valid || !tables.utf8 => usize::MAX,
            lead if G::HAS_DIRECT_CODE => utf8::valid_len(&input.bytes[..lead]),
            _ => 0,
        };
        Self {
            place: Place::new(),
            scanner: Scanner::new(),
            block: Block::new(),
            pace: Pace::new(single_until),
            forced_simd: None,
            has_direct: G::HAS_DIRECT_CODE,
            direct_until: len.min(single_until).min(valid_end),
            valid: 0..valid_end,
            error: None,
        }
    }

    /// The next item, or `None` at the end of the input seen so far.
    ///
    /// All paths meet before anything is stored, which lets the compiler keep the position and the
    /// cursor in registers across the caller's loop.
    #[inline(always)]
    pub fn next<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Item<G::Kind>> {
        let (token, cursor) = 'token: {
            let (cursor, mut known) = (self.block.cursor, None);
            if let Some(scanned) = self.scan_directly(grammar, input) {
                match scanned {
                    Scanned::Token(kind, start, end) => {
                        break 'token (Token { kind, start, end }, cursor);
                    }
                    Scanned::Action(action, start, end) => {
                        self.place.pos = start;
                        known = Some(Match { action: ActionId(action), end });
                    }
                    Scanned::Defer(start, reached) => {
                        self.place.pos = start;
                        self.scanner.steps = self.scanner.steps.wrapping_add(reached - start);
                    }
                }
            } else if let Some((index, start, end)) = self.block.peek()
                && let Some(kind) = grammar.kind_at(index)
            {
                break 'token (Token { kind, start, end }, cursor + 1);
            }
            rarely();
            if self.place.pos == input.bytes.len() && !self.place.is_open() {
                self.place.finished = input.complete;
                return None;
            }
            let Step { kind, start } = match known {
                Some(found) => {
                    self.next_after(grammar.tables(), input.bytes, input.complete, found)
                }
                None => self.next_slowly(grammar.tables(), input.bytes, input.complete),
            };
            let Some(kind) = grammar.kind_at(kind) else { return self.error.take().map(Err) };
            (Token { kind, start, end: self.place.pos }, self.block.cursor)
        };
        (self.place.pos, self.block.cursor) = (token.end, cursor);
        Some(Ok(token))
    }

    /// Moves past the plain tokens that the block has ready, and returns how many there were.
    #[cfg(feature = "internals")]
    pub fn pass_tokens(&mut self, tables: &Tables) -> usize {
        let Some((count, end)) = self.block.pass_tokens(tables) else { return 0 };
        self.place.pos = end;
        count
    }

    /// The next item without moving past it, if it is a plain token that a fast engine can give.
    #[inline]
    pub fn peek_quickly<G: Grammar>(
        &self,
        grammar: &G,
        input: Input<'_>,
    ) -> Option<Token<G::Kind>> {
        if let Some((index, start, end)) = self.block.peek() {
            return Some(Token { kind: grammar.kind_at(index)?, start, end });
        }
        match self.scan_directly(grammar, input)? {
            Scanned::Token(kind, start, end) => Some(Token { kind, start, end }),
            _ => None,
        }
    }

    #[inline(always)]
    fn scan_directly<G: Grammar>(&self, grammar: &G, input: Input<'_>) -> Option<Scanned<G::Kind>> {
        if !G::HAS_DIRECT_CODE || self.place.pos >= self.direct_until {
            return None;
        }
        let window = input.bytes.get(..self.direct_until)?;
        let is_whole = input.complete && window.len() == input.bytes.len();
        Some(grammar.scan(window, is_whole, self.place.pos, self.place.modes.current))
    }

    /// Works match by match until one yields an item. Like [`Self::next_after`], it takes its
    /// input in parts, which the caller then need not build in memory.
    #[inline(never)]
    fn next_slowly(&mut self, tables: &Tables, bytes: &[u8], complete: bool) -> Step {
        let input = Input { bytes, complete };
        while let Ok(found) = self.find(tables, input) {
            if let Some(step) = self.advance(tables, input, found) {
                return step;
            }
        }
        self.close();
        self.pace.forget_trial();
        if complete {
            self.error = self.place.finish();
        }
        Step::NO_TOKEN
    }

    /// As [`Self::next_slowly`], when the first match is known.
    #[inline(never)]
    fn next_after(&mut self, tables: &Tables, bytes: &[u8], complete: bool, found: Match) -> Step {
        self.advance(tables, Input { bytes, complete }, Some(found))
            .unwrap_or_else(|| self.next_slowly(tables, bytes, complete))
    }

    /// Moves past a match. Returns `None` if that yields no item.
    #[inline(always)]
    fn advance(&mut self, tables: &Tables, input: Input<'_>, found: Option<Match>) -> Option<Step> {
        let step = match self.place.advance(tables, input, found) {
            Event::Token { kind, start } => Step { kind: kind.into(), start },
            Event::Error(error) => {
                self.error = Some(error);
                Step::NO_TOKEN
            }
            Event::Skipped { .. } | Event::Held => return None,
        };
        self.reopen(tables, input);
        Some(step)
    }

    #[inline]
    fn close(&mut self) {
        self.block.close();
        self.direct_until = 0;
    }

    /// The next match that is not known to be skipped, with `place` moved to its start.
    #[inline(always)]
    fn find(&mut self, tables: &Tables, input: Input<'_>) -> Result<Option<Match>, Starved> {
        let mut filled = false;
        while self.place.pos >= self.pace.single_until && !self.scanner.is_suspended() {
            let mode = self.place.modes.current;
            let lookup = self.block.look_up(tables, self.place.pos, mode);
            let (Lookup::Known { start, .. }
            | Lookup::Unknown { start }
            | Lookup::Exhausted { start }) = lookup;
            if start > self.place.pos {
                (self.place.pos, self.place.held, filled) = (start, None, false);
            }
            match lookup {
                Lookup::Known { found, .. } => return Ok(Some(found)),
                Lookup::Exhausted { .. } if !filled && self.fill(tables, input) => filled = true,
                _ => break,
            }
        }
        let pos = self.place.pos;
        if pos == input.bytes.len() {
            return Err(Starved);
        }
        let start = tables.start(self.place.entry(tables, input));
        let scan = self.scanner.scan(tables, input, start, pos)?;
        self.pace.waste(scan.found.map_or(1, |found| found.end - pos));
        Ok(scan.found)
    }

    /// Runs the block engine from here, if that is likely to pay.
    #[inline(never)]
    fn fill(&mut self, tables: &Tables, input: Input<'_>) -> bool {
        let pos = self.place.pos;
        // The fused table cannot know that a skipped mark leaves the lexer at the start of the text.
        let at_mark = pos == 0 && mark_len(input.bytes) > 0;
        if pos == input.bytes.len() || at_mark {
            return false;
        }
        if self.forced_simd.is_none()
            && !self.pace.wants_block(&mut self.block, pos, self.has_direct)
        {
            return false;
        }
        let from = (pos, self.place.modes.current, self.place.entry(tables, input));
        let filled =
            self.block.fill(self.forced_simd.unwrap_or_else(Simd::best), tables, input, from);
        self.scanner.steps = self.scanner.steps.wrapping_add(filled.stepped);
        self.pace.begin_trial(pos, filled);
        true
    }

    /// Lets the fast paths run again, as far as they are right from here, which is between items.
    #[inline(always)]
    pub fn reopen(&mut self, tables: &Tables, input: Input<'_>) {
        let pos = self.place.pos;
        self.close();
        if pos >= self.pace.single_until {
            self.block.open(tables, pos, self.place.modes.current);
        } else if self.has_direct && !self.scanner.is_guarded() {
            self.direct_until = self.direct_limit(input);
        }
    }

    #[inline]
    fn direct_limit(&mut self, input: Input<'_>) -> usize {
        let (pos, limit) = (self.place.pos, input.bytes.len().min(self.pace.single_until));
        if pos >= self.valid.end {
            let ahead = &input.bytes[pos..limit.min(pos + VALIDATION_STEP)];
            self.valid = pos..pos + utf8::valid_len(ahead);
        }
        let after_mark = pos > 0 && pos == self.place.origin;
        if pos < self.valid.start || after_mark { 0 } else { limit.min(self.valid.end) }
    }

    /// Accounts for `count` bytes about to be dropped from the front of the input.
    pub fn drop_front(&mut self, tables: &Tables, input: Input<'_>, count: usize) {
        self.scanner.drop_front(tables, input, count);
        self.place.drop_front(count);
        self.block.clear();
        self.direct_until = 0;
        if self.pace.single_until != usize::MAX {
            self.pace.single_until = self.pace.single_until.saturating_sub(count);
        }
        if tables.utf8 {
            self.valid = 0..0;
        }
    }
}

/// Marks a path as rare in its caller, without having what it calls compiled for size.
#[cold]
#[inline]
fn rarely() {}
