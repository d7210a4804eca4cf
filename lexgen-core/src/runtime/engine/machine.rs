//! Puts the engines together: takes each match from the fastest one that can give it.
//!
//! What a caller's loop needs for a plain token is inlined into it, but not in a debug build, where
//! each call would add its own room to the caller's frame.

use core::ops::Range;

use super::bytewise;
use super::cache::{Cache, Lookup};
use super::cut::Cut;
use super::filler::{Filler, Order, ScanAll};
use super::grammar::{Grammar, Scanned};
use super::plain::Starved;
use super::scanner::{Scanner, Taken};
use super::simd::Simd;
use super::strategy::{IS_UNOPTIMISED, Strategy};
use crate::runtime::cursor::control::{ControlError, Request};
use crate::runtime::cursor::item::{Cause, Item, LexError, Token};
use crate::runtime::cursor::{Cursor, Event, Match, Snapshot};
use crate::runtime::tables::Tables;
use crate::runtime::tables::hints::Plan;
use crate::runtime::tables::ids::{ActionId, ModeId};
use crate::runtime::text::input::Input;
use crate::runtime::text::trusted::Trusted;

/// While the guard knows of a long failure, a fill sees only this much, so as not to repeat it.
const GUARDED_FILL: usize = 1024;

/// Which engine is asked first for the next item.
///
/// Invariant: unless this is `Plain`, the cursor is between items, with no text held and no scan
/// suspended. Whatever moves the cursor other than past a plain token ends in
/// [`Machine::choose_engine`] or sets `Plain`, which is always right.
#[derive(Clone, Copy)]
enum Engine {
    /// The cache's entries, which the cut engine or the plain loop has filled in.
    ///
    /// Invariant: the cache is of the cursor's mode, and only silent skips lie between the cursor
    /// and its next entry.
    Cached,
    /// Direct code, which may read up to `until`.
    ///
    /// Invariant: the input from the cursor to there is trusted, no byte-order mark has just been
    /// skipped, and the guard knows of no failure that direct code could repeat.
    Direct { until: usize },
    /// Neither. [`Machine::take_match`] works match by match.
    Plain,
}

/// What the machine is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Duty {
    Items,
    ItemsWithDirectCode,
    /// Skipped matches too, which direct code does not report.
    EveryMatch,
}

/// What the slow path came to. It fits in two registers, which an enum would not.
#[derive(Clone, Copy)]
struct Step {
    /// A kind's index; or past them all, for an error or for no item.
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
    duty: Duty,
    cache: Cache,
    scanner: Scanner,
    strategy: Strategy,
    /// See [`Self::recover_opener`]. Empty until then.
    final_opener: Range<usize>,
}

/// Making one, and what a caller may do to it.
impl Machine {
    /// `is_str` says that the input is known to be UTF-8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new<G: Grammar>(grammar: &G, input: Input<'_>, is_str: bool) -> Self {
        let tables = grammar.tables();
        let mut trusted = if is_str || !tables.utf8 { Trusted::ALL } else { Trusted::NOTHING };
        let has_direct = G::HAS_DIRECT_CODE && !IS_UNOPTIMISED;
        let strategy = Strategy::new(input, has_direct);
        let mut engine = Engine::Cached;
        if has_direct && strategy.plan(tables, 0, ModeId::MAIN).is_none() {
            engine = Engine::Direct {
                until: trusted.check_from(strategy.resting_part(input.bytes, 0), 0),
            };
        }
        Self {
            cursor: Cursor::new(),
            engine,
            duty: if has_direct { Duty::ItemsWithDirectCode } else { Duty::Items },
            cache: Cache::new(),
            scanner: Scanner::new(trusted),
            strategy,
            final_opener: 0..0,
        }
    }

    /// A machine for [`Self::next_match`], that starts at `cursor`.
    #[cfg(feature = "alloc")]
    pub fn for_every_match(tables: &Tables, input: Input<'_>, cursor: Cursor) -> Self {
        let mut machine = Self { cursor, ..Self::new(&tables, input, false) };
        machine.keep_skipped();
        machine
    }

    /// From now on, only [`Self::next_match`] may be used to read.
    #[inline]
    pub fn keep_skipped(&mut self) {
        self.duty = Duty::EveryMatch;
        self.put_in_charge(Engine::Plain);
        self.cache.clear();
        self.strategy.drop_front(usize::MAX);
    }

    #[inline(always)]
    pub fn cursor(&self) -> &Cursor {
        &self.cursor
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
        self.put_in_charge(Engine::Plain);
        self.scanner.drop_front(tables, input, count);
        self.cursor.drop_front(count);
        self.cache.clear();
        self.strategy.drop_front(count);
    }

    #[inline]
    fn redirect(&mut self, tables: &Tables, input: Input<'_>, from: usize) {
        self.scanner.redirect(from, self.cursor.pos());
        if self.cursor.item_start() == self.cursor.pos() {
            self.choose_engine(tables, input);
        }
    }

    /// Bytes read so far, repeats included.
    #[cfg(any(feature = "alloc", feature = "internals", test))]
    pub fn steps(&self) -> usize {
        self.scanner.steps
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn force(&mut self, forced: super::strategy::Forced) {
        self.strategy.force(forced);
        self.put_in_charge(Engine::Plain);
        if self.duty == Duty::ItemsWithDirectCode {
            self.duty = Duty::Items;
        }
    }
}

/// Reading.
impl Machine {
    /// The next item, or `None` at the end of the input seen so far.
    ///
    /// All paths meet before anything is stored, which lets the compiler keep the position and the
    /// cache's index in registers across the caller's loop.
    #[inline(always)]
    pub fn next<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Item<G::Kind>> {
        let (token, index) = 'token: {
            let index = self.cache.index;
            let mut known = None;
            if let Some(token) = self.peek_cache(grammar) {
                break 'token (token, index + 1);
            }
            match self.scan_directly(grammar, input) {
                Some(Scanned::Token(kind, start, end)) => {
                    break 'token (Token { kind, start, end }, index);
                }
                Some(Scanned::Action(action, start, end)) => {
                    self.cursor.pass_token(start);
                    known = Some(Match { action: ActionId(action), end });
                }
                Some(Scanned::Defer(start, reached)) => {
                    self.cursor.pass_token(start);
                    self.scanner.count_steps(reached - start);
                }
                None => {}
            }
            rarely();
            let Input { bytes, complete } = input;
            let mut error = None;
            let Step { kind, start } = match known {
                Some(found) => {
                    self.next_after(grammar.tables(), bytes, complete, found, &mut error)
                }
                None if self.cursor.pos() == bytes.len() => Step::NO_TOKEN,
                None => self.next_slowly(grammar.tables(), bytes, complete, &mut error),
            };
            let Some(kind) = grammar.kind_at(kind) else {
                // A closure would take the input's address, and so have it stored for each token.
                if error.is_none() {
                    error = self.finish(grammar.tables(), Input { bytes, complete });
                }
                return error.map(Err);
            };
            (Token { kind, start, end: self.cursor.pos() }, self.cache.index)
        };
        self.cursor.pass_token(token.end);
        self.cache.index = index;
        Some(Ok(token))
    }

    /// Moves past the next match, skipped or held ones too, or past an unmatched character. After
    /// the last comes [`Self::finish`].
    #[inline(always)]
    pub fn next_match(&mut self, tables: &Tables, input: Input<'_>) -> Option<Taken> {
        if let Some(entry) = self.cache.peek() {
            self.cache.index += 1;
            self.cursor.pass_token(entry.end);
            let event = Event::of_plain(tables, ActionId(entry.kind as u16), entry.start);
            return Some(Taken { event, reach: entry.end + tables.backtrack_limit });
        }
        self.next_match_slowly(tables, input)
    }

    /// The next item without moving past it.
    #[inline]
    pub fn peek<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Item<G::Kind>> {
        if let Some(token) = self.peek_cache(grammar) {
            return Some(Ok(token));
        }
        match self.scan_directly(grammar, input) {
            Some(Scanned::Token(kind, start, end)) => Some(Ok(Token { kind, start, end })),
            _ => self.peek_slowly(grammar, input),
        }
    }

    /// Moves past the entries that are ready, and returns them with their actions' numbers as kinds.
    #[inline]
    pub fn take_ready(&mut self) -> impl ExactSizeIterator<Item = Token<usize>> + Clone {
        let first =
            if let Engine::Cached = self.engine { self.cache.index } else { self.cache.len };
        if let Some(last) =
            self.cache.get(self.cache.len.wrapping_sub(1)).filter(|_| first < self.cache.len)
        {
            self.cursor.pass_token(last.end);
            self.cache.index = self.cache.len;
        }
        self.cache.entries_from(first)
    }

    /// The error at the end of the input, if that has come and there is one.
    #[inline(always)]
    pub fn finish(&mut self, tables: &Tables, input: Input<'_>) -> Option<LexError> {
        let mut error = self.cursor.finish(input)?;
        if self.cursor.can_recover_opener() {
            error.cause = self.recover_opener(tables, input.bytes);
        }
        Some(error)
    }

    #[inline(always)]
    fn peek_cache<G: Grammar>(&self, grammar: &G) -> Option<Token<G::Kind>> {
        let Token { kind, start, end } = self.cache.peek()?;
        let kind = grammar.kind_at(kind)?;
        Some(Token { kind, start, end })
    }

    #[inline(always)]
    fn scan_directly<G: Grammar>(&self, grammar: &G, input: Input<'_>) -> Option<Scanned<G::Kind>> {
        let Engine::Direct { until } = self.engine else { return None };
        let window = &input.bytes[..until.min(input.bytes.len())];
        if !G::HAS_DIRECT_CODE || self.cursor.pos() >= window.len() {
            return None;
        }
        let is_whole = input.complete && window.len() == input.bytes.len();
        Some(grammar.scan(window, is_whole, self.cursor.pos(), self.cursor.mode()))
    }
}

/// The slow path.
impl Machine {
    #[inline(never)]
    fn peek_slowly<G: Grammar>(&mut self, grammar: &G, input: Input<'_>) -> Option<Item<G::Kind>> {
        let snapshot = self.cursor.snapshot();
        let item = self.next(grammar, input);
        self.restore(grammar.tables(), input, &snapshot);
        item
    }

    /// Works match by match until one yields an item. It takes its input in parts, which the
    /// caller then need not build in memory.
    #[inline(never)]
    fn next_slowly(
        &mut self,
        tables: &Tables,
        bytes: &[u8],
        complete: bool,
        error: &mut Option<LexError>,
    ) -> Step {
        let input = Input { bytes, complete };
        if let Some(step) = self.refill(tables, input) {
            return step;
        }
        while let Ok(taken) = self.take_match(tables, input) {
            if let Some(step) = self.conclude(tables, input, taken.event, error) {
                return step;
            }
        }
        self.put_in_charge(Engine::Plain);
        Step::NO_TOKEN
    }

    /// A short way through the usual case: the cache has run out, and the next fill has a token.
    #[inline(always)]
    fn refill(&mut self, tables: &Tables, input: Input<'_>) -> Option<Step> {
        if !matches!(self.engine, Engine::Cached) || !self.cache.is_used_up() {
            return None;
        }
        self.cursor.skip_to(self.cache.end);
        if self.cursor.pos() == input.bytes.len() {
            return Some(Step::NO_TOKEN);
        }
        self.fill(tables, input);
        self.put_in_charge(Engine::Cached);
        let Token { kind, start, end } = self.cache.peek()?;
        self.cache.index += 1;
        self.cursor.pass_token(end);
        Some(Step { kind, start })
    }

    /// As [`Self::next_slowly`], when the first match is known.
    #[inline(never)]
    fn next_after(
        &mut self,
        tables: &Tables,
        bytes: &[u8],
        complete: bool,
        found: Match,
        error: &mut Option<LexError>,
    ) -> Step {
        let input = Input { bytes, complete };
        let event = self.cursor.advance(tables, found);
        self.conclude(tables, input, event, error)
            .unwrap_or_else(|| self.next_slowly(tables, bytes, complete, error))
    }

    #[inline(never)]
    fn next_match_slowly(&mut self, tables: &Tables, input: Input<'_>) -> Option<Taken> {
        self.put_in_charge(Engine::Plain);
        let taken = self.take_match(tables, input).ok()?;
        if !matches!(taken.event, Event::Held) {
            self.choose_engine(tables, input);
        }
        Some(taken)
    }

    /// Returns `None` if the event is no item.
    #[inline(always)]
    fn conclude(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        event: Event,
        error: &mut Option<LexError>,
    ) -> Option<Step> {
        let step = match event {
            Event::Token { kind, start } => Step { kind: kind.into(), start },
            Event::Error(found) => {
                *error = Some(found);
                Step::NO_TOKEN
            }
            Event::Skipped { .. } | Event::Held => return None,
        };
        self.choose_engine(tables, input);
        Some(step)
    }

    /// Moves past the next match, and any before it that the cache has dropped as skipped.
    #[inline(always)]
    fn take_match(&mut self, tables: &Tables, input: Input<'_>) -> Result<Taken, Starved> {
        if let Some(found) = self.find_in_cache(tables, input) {
            let event = self.cursor.advance(tables, found);
            return Ok(Taken { event, reach: found.end + tables.backtrack_limit });
        }
        self.scanner.take(self.strategy.simd(), tables, input, &mut self.cursor)
    }

    /// Every fill yields a match, a skip or a hard case, so this ends.
    #[inline(always)]
    fn find_in_cache(&mut self, tables: &Tables, input: Input<'_>) -> Option<Match> {
        while !self.scanner.is_suspended() {
            let lookup = self.cache.look_up(self.cursor.pos(), self.cursor.mode());
            let (Lookup::Known { start, .. }
            | Lookup::Unknown { start }
            | Lookup::Exhausted { start }) = lookup;
            self.cursor.skip_to(start);
            match lookup {
                Lookup::Known { found, .. } => return Some(found),
                Lookup::Exhausted { .. } if self.fill(tables, input) => {}
                _ => break,
            }
        }
        None
    }

    /// Fills the cache from the cursor on, unless another engine is better here.
    #[inline(always)]
    fn fill(&mut self, tables: &Tables, mut input: Input<'_>) -> bool {
        let pos = self.cursor.pos();
        if pos == input.bytes.len() || self.cursor.is_beside_mark(input) {
            return false;
        }
        let Some(simd) = self.strategy.simd() else { return false };
        let plan = self.plan(tables);
        let has_direct = self.duty == Duty::ItemsWithDirectCode;
        let is_held = self.cursor.item_start() < pos;
        if plan.is_none() && (has_direct || self.scanner.is_guarded()) || is_held {
            return false;
        }
        if self.scanner.is_guarded() && pos + GUARDED_FILL < input.bytes.len() {
            input = Input { bytes: &input.bytes[..pos + GUARDED_FILL], complete: false };
        }
        let order = Order {
            tables,
            input,
            pos,
            mode: self.cursor.mode(),
            wanted: self.strategy.wanted(&self.cache, pos),
            keeps_skipped: self.duty == Duty::EveryMatch,
        };
        let mut filler = Filler::new(order, &mut self.scanner.trusted);
        self.cache.begin(pos, order.mode);
        match plan {
            Some(plan) => {
                let reading = &mut self.strategy.reading;
                simd.run(Cut { filler: &mut filler, plan, reading, cache: &mut self.cache });
                self.strategy.judge(&self.cache, filler.effort, plan, has_direct);
            }
            None if self.strategy.is_bytewise() => bytewise::fill(&mut filler, &mut self.cache),
            None => simd.run(ScanAll { filler: &mut filler, cache: &mut self.cache }),
        }
        let read = filler.effort.read;
        self.scanner.count_steps(read);
        true
    }

    #[inline(always)]
    fn plan<'t>(&self, tables: &'t Tables) -> Option<&'t Plan> {
        self.strategy.plan(tables, self.cursor.pos(), self.cursor.mode())
    }

    /// Puts the fastest engine in charge that is right from here, which is between items.
    #[inline(always)]
    fn choose_engine(&mut self, tables: &Tables, input: Input<'_>) {
        let pos = self.cursor.pos();
        let is_in_step = self.cache.seek(pos, self.cursor.mode());
        let engine = if is_in_step && self.cache.index < self.cache.len {
            Engine::Cached
        } else if self.duty == Duty::ItemsWithDirectCode
            && self.plan(tables).is_none()
            && !self.scanner.is_guarded()
            && !self.cursor.is_beside_mark(input)
        {
            let bytes = self.strategy.resting_part(input.bytes, pos);
            Engine::Direct { until: self.scanner.trusted.check_from(bytes, pos) }
        } else {
            Engine::Plain
        };
        self.put_in_charge(engine);
    }

    /// The cache is open just while it is in charge, which spares the hot loop a test.
    #[inline(always)]
    fn put_in_charge(&mut self, engine: Engine) {
        self.engine = engine;
        self.cache.set_open(matches!(engine, Engine::Cached));
    }

    /// Finds the opener of the last error by lexing from the start, when it has been overwritten.
    /// That is done at most once.
    #[cold]
    fn recover_opener(&mut self, tables: &Tables, bytes: &[u8]) -> Cause {
        if self.final_opener.is_empty() {
            let mut cursor = Cursor::new();
            let mut scanner = Scanner::new(Trusted::NOTHING);
            let mut was_outside = true;
            while scanner.take(Some(Simd::best()), tables, Input::whole(bytes), &mut cursor).is_ok()
            {
                if was_outside && cursor.depth() == self.cursor.depth() {
                    self.final_opener = cursor.openers().next_back().flatten().unwrap_or_default();
                }
                was_outside = cursor.depth() < self.cursor.depth();
            }
        }
        if self.final_opener.is_empty() {
            Cause::Evident
        } else {
            Cause::Opener(self.final_opener.clone())
        }
    }
}

/// Marks a path as rare in its caller, without having what it calls compiled for size.
#[cold]
#[inline]
fn rarely() {}
