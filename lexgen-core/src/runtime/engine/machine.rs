//! Puts the engines together: takes each match from the fastest one that can give it.

use core::ops::Range;

use super::block::{Block, Lookup};
use super::direct::Trusted;
use super::grammar::{Grammar, Scanned};
use super::plain::Starved;
use super::scanner::Scanner;
use super::strategy::Strategy;
use crate::runtime::cursor::control::{ControlError, Request};
use crate::runtime::cursor::item::{Cause, Item, LexError, Token};
use crate::runtime::cursor::{Cursor, Event, Match, Snapshot};
use crate::runtime::tables::Tables;
use crate::runtime::tables::ids::ActionId;
use crate::runtime::text::input::Input;

/// Which engine is asked first for the next item.
///
/// Invariant: unless this is `Plain`, the cursor is between items, with no text held and no scan
/// suspended. Whatever moves the cursor other than past a plain token ends in
/// [`Machine::choose_engine`] or sets `Plain`, which is always right.
#[derive(Clone, Copy)]
enum Engine {
    /// None of the fast ones. [`Machine::next_slowly`] works match by match.
    Plain,
    /// Direct code, which may read up to `until`.
    ///
    /// Invariant: the input from the cursor to there is trusted, no byte-order mark has just been
    /// skipped, and the guard knows of no failure that direct code could repeat.
    Direct { until: usize },
    /// The block's entries, as far as they are plain tokens.
    ///
    /// Invariant: the block's next entry assumes the cursor's mode, and only skipped matches lie
    /// between the cursor and it.
    Block,
}

/// What the slow path came to. It fits in two registers, which an enum would not.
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
    cursor: Cursor,
    engine: Engine,
    scanner: Scanner,
    block: Block,
    /// `None` if there is no direct code.
    direct: Option<Trusted>,
    strategy: Strategy,
    /// An error on its way out of the slow path.
    error: Option<LexError>,
    /// See [`Self::recover_opener`].
    final_opener: Option<Range<usize>>,
}

impl Machine {
    /// `is_str` says that the input is known to be UTF-8.
    #[inline(always)]
    pub fn new<G: Grammar>(grammar: &G, input: Input<'_>, is_str: bool) -> Self {
        let tables = grammar.tables();
        let strategy = Strategy::new(tables, input, G::HAS_DIRECT_CODE);
        let trusted = if is_str || !tables.utf8 { Trusted::All } else { Trusted::NOTHING };
        let mut direct = G::HAS_DIRECT_CODE.then_some(trusted);
        let engine = direct.as_mut().map_or(Engine::Plain, |trusted| Engine::Direct {
            until: trusted.end_from(strategy.before_block(input.bytes), 0),
        });
        Self {
            cursor: Cursor::new(),
            engine,
            scanner: Scanner::new(),
            block: Block::new(),
            direct,
            strategy,
            error: None,
            final_opener: None,
        }
    }

    #[inline(always)]
    pub fn cursor(&self) -> &Cursor {
        &self.cursor
    }

    pub fn into_cursor(self) -> Cursor {
        self.cursor
    }

    /// The next item, or `None` at the end of the input seen so far.
    ///
    /// All paths meet before anything is stored, which lets the compiler keep the position and the
    /// block's index in registers across the caller's loop.
    #[inline(always)]
    pub fn next<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Item<G::Kind>> {
        let (token, index) = 'token: {
            let index = self.block.index();
            let mut known = None;
            if let Some(scanned) = self.scan_directly(grammar, input) {
                match scanned {
                    Scanned::Token(kind, start, end) => {
                        break 'token (Token { kind, start, end }, index);
                    }
                    Scanned::Action(action, start, end) => {
                        self.cursor.pass_token(start);
                        known = Some(Match { action: ActionId(action), end });
                    }
                    Scanned::Defer(start, reached) => {
                        self.cursor.pass_token(start);
                        self.scanner.count_steps(reached - start);
                    }
                }
            } else if let Some(token) = self.peek_block(grammar) {
                break 'token (token, index + 1);
            }
            rarely();
            let Input { bytes, complete } = input;
            let Step { kind, start } = match known {
                Some(found) => self.next_after(grammar.tables(), bytes, complete, found),
                None if self.cursor.pos() == bytes.len() => Step::NO_TOKEN,
                None => self.next_slowly(grammar.tables(), bytes, complete),
            };
            let Some(kind) = grammar.kind_at(kind) else {
                return self.error.take().or_else(|| self.finish(grammar.tables(), input)).map(Err);
            };
            (Token { kind, start, end: self.cursor.pos() }, self.block.index())
        };
        self.cursor.pass_token(token.end);
        self.block.set_index(index);
        Some(Ok(token))
    }

    /// The next item without moving past it.
    #[inline]
    pub fn peek<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Item<G::Kind>> {
        if let Some(token) = self.peek_block(grammar) {
            return Some(Ok(token));
        }
        match self.scan_directly(grammar, input) {
            Some(Scanned::Token(kind, start, end)) => Some(Ok(Token { kind, start, end })),
            _ => self.peek_slowly(grammar, input),
        }
    }

    #[inline(never)]
    fn peek_slowly<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Item<G::Kind>> {
        let snapshot = self.cursor.snapshot();
        let item = self.next(grammar, input);
        self.restore(grammar.tables(), input, &snapshot);
        item
    }

    /// Moves past the plain tokens that are ready, and returns how many there were.
    pub fn pass_tokens(&mut self, tables: &Tables) -> usize {
        let Engine::Block = self.engine else { return 0 };
        self.block.pass_tokens(tables).map_or(0, |passed| {
            self.cursor.pass_token(passed.end);
            passed.count
        })
    }

    #[inline]
    pub fn obey(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        request: Request,
    ) -> Result<(), ControlError> {
        let from = self.cursor.pos();
        self.cursor.obey(tables, input, request)?;
        self.strategy.waste(self.cursor.pos().abs_diff(from));
        self.redirect(tables, input, from);
        Ok(())
    }

    #[inline]
    pub fn restore(&mut self, tables: &Tables, input: Input<'_>, snapshot: &Snapshot) {
        let from = self.cursor.pos();
        self.cursor.restore(snapshot);
        self.redirect(tables, input, from);
    }

    /// Accounts for `count` bytes about to be dropped from the front of the input.
    pub fn drop_front(&mut self, tables: &Tables, input: Input<'_>, count: usize) {
        self.engine = Engine::Plain;
        self.scanner.drop_front(tables, input, count);
        self.cursor.drop_front(count);
        self.block.clear();
        self.strategy.drop_front(count);
        if let Some(trusted) = &mut self.direct {
            trusted.forget();
        }
    }

    #[inline(always)]
    fn peek_block<G: Grammar>(&self, grammar: &G) -> Option<Token<G::Kind>> {
        let Engine::Block = self.engine else { return None };
        let token = self.block.peek()?;
        Some(token.with_kind(grammar.kind_at(token.kind)?))
    }

    #[inline(always)]
    fn scan_directly<G: Grammar>(&self, grammar: &G, input: Input<'_>) -> Option<Scanned<G::Kind>> {
        let Engine::Direct { until } = self.engine else { return None };
        if !G::HAS_DIRECT_CODE || self.cursor.pos() >= until {
            return None;
        }
        let window = input.bytes.get(..until)?;
        let is_whole = input.complete && window.len() == input.bytes.len();
        Some(grammar.scan(window, is_whole, self.cursor.pos(), self.cursor.mode()))
    }

    /// Works match by match until one yields an item. Like [`Self::next_after`], it takes its
    /// input in parts, which the caller then need not build in memory.
    #[inline(never)]
    fn next_slowly(&mut self, tables: &Tables, bytes: &[u8], complete: bool) -> Step {
        let input = Input { bytes, complete };
        while let Ok(event) = self.take_match(tables, input) {
            if let Some(step) = self.conclude(tables, input, event) {
                return step;
            }
        }
        self.engine = Engine::Plain;
        self.strategy.forget_trial();
        Step::NO_TOKEN
    }

    /// As [`Self::next_slowly`], when the first match is known.
    #[inline(never)]
    fn next_after(&mut self, tables: &Tables, bytes: &[u8], complete: bool, found: Match) -> Step {
        let event = self.cursor.advance(tables, found);
        self.conclude(tables, Input { bytes, complete }, event)
            .unwrap_or_else(|| self.next_slowly(tables, bytes, complete))
    }

    /// Returns `None` if the event is no item.
    #[inline(always)]
    fn conclude(&mut self, tables: &Tables, input: Input<'_>, event: Event) -> Option<Step> {
        let step = match event {
            Event::Token { kind, start } => Step { kind: kind.into(), start },
            Event::Error(error) => {
                self.error = Some(error);
                Step::NO_TOKEN
            }
            Event::Skipped { .. } | Event::Held => return None,
        };
        self.choose_engine(tables, input);
        Some(step)
    }

    /// Moves past the next match, and any before it that the block knows to be skipped.
    #[inline(always)]
    fn take_match(&mut self, tables: &Tables, input: Input<'_>) -> Result<Event, Starved> {
        if let Some(found) = self.find_in_block(tables, input) {
            return Ok(self.cursor.advance(tables, found));
        }
        let from = self.cursor.pos();
        let taken = self.scanner.take(tables, input, &mut self.cursor)?;
        self.strategy.waste(self.cursor.pos() - from);
        Ok(taken.event)
    }

    #[inline(always)]
    fn find_in_block(&mut self, tables: &Tables, input: Input<'_>) -> Option<Match> {
        let mut filled_at = None;
        while self.strategy.allows_block(self.cursor.pos()) && !self.scanner.is_suspended() {
            match self.block.look_up(tables, self.cursor.pos(), self.cursor.mode()) {
                Lookup::Known { start, found } => {
                    self.cursor.skip_to(start);
                    return Some(found);
                }
                Lookup::Unknown { start } => {
                    self.cursor.skip_to(start);
                    break;
                }
                Lookup::Exhausted { start } => {
                    self.cursor.skip_to(start);
                    if filled_at.replace(start) == Some(start) || !self.fill(tables, input) {
                        break;
                    }
                }
            }
        }
        None
    }

    /// Runs the block engine from here, if that is likely to pay.
    #[inline(never)]
    fn fill(&mut self, tables: &Tables, input: Input<'_>) -> bool {
        let pos = self.cursor.pos();
        if pos == input.bytes.len() || self.cursor.is_beside_mark(input) {
            return false;
        }
        let has_direct = self.direct.is_some();
        let Some(simd) = self.strategy.next_block(&mut self.block, pos, has_direct) else {
            return false;
        };
        let filled = self.block.fill(simd, tables, input, &self.cursor);
        self.scanner.count_steps(filled.stepped);
        self.strategy.begin_trial(pos, filled);
        true
    }

    #[inline]
    fn redirect(&mut self, tables: &Tables, input: Input<'_>, from: usize) {
        self.scanner.redirect(from, self.cursor.pos());
        if self.cursor.item_start() == self.cursor.pos() {
            self.choose_engine(tables, input);
        }
    }

    /// Puts the fastest engine in charge that is right from here, which is between items.
    #[inline(always)]
    fn choose_engine(&mut self, tables: &Tables, input: Input<'_>) {
        let pos = self.cursor.pos();
        self.engine = if self.strategy.allows_block(pos) {
            let in_step = self.block.get_in_step(tables, pos, self.cursor.mode());
            if in_step { Engine::Block } else { Engine::Plain }
        } else if let Some(trusted) = &mut self.direct
            && !self.scanner.is_guarded()
            && !self.cursor.is_beside_mark(input)
        {
            Engine::Direct { until: trusted.end_from(self.strategy.before_block(input.bytes), pos) }
        } else {
            Engine::Plain
        };
    }

    #[inline(always)]
    fn finish(&mut self, tables: &Tables, input: Input<'_>) -> Option<LexError> {
        let mut error = self.cursor.finish(input)?;
        if self.cursor.can_recover_opener() {
            error.cause = self.recover_opener(tables, input.bytes);
        }
        Some(error)
    }

    /// Finds the opener of the last error by lexing from the start, when restoring a checkpoint
    /// has lost it. That is done at most once.
    #[cold]
    fn recover_opener(&mut self, tables: &Tables, bytes: &[u8]) -> Cause {
        if self.final_opener.is_none() {
            let mut cursor = Cursor::new();
            let mut scanner = Scanner::new();
            while scanner.take(tables, Input::whole(bytes), &mut cursor).is_ok() {}
            self.final_opener = cursor.openers().next_back().flatten();
        }
        self.final_opener.clone().map_or(Cause::Evident, Cause::Opener)
    }
}

/// Hooks for tests and benchmarks.
#[cfg(any(test, feature = "internals"))]
impl Machine {
    /// Uses the block engine with these instructions whether it pays or not; or with none, the
    /// plain loop alone.
    pub fn force(&mut self, block: Option<super::simd::Simd>) {
        self.strategy.force(block);
        self.direct = None;
        self.engine = Engine::Plain;
    }

    pub fn steps(&self) -> usize {
        self.scanner.steps()
    }
}

/// Marks a path as rare in its caller, without having what it calls compiled for size.
#[cold]
#[inline]
fn rarely() {}
