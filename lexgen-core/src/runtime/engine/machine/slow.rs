//! The slow path: filling the cache, and every match that is more than a plain token.

use super::{Duty, Engine, Machine};
use crate::runtime::cursor::item::{Cause, LexError, Token};
use crate::runtime::cursor::{Cursor, Event, Match};
use crate::runtime::engine::bytewise;
use crate::runtime::engine::cache::Lookup;
use crate::runtime::engine::cut::Cut;
use crate::runtime::engine::filler::{Filler, Order, ScanAll};
use crate::runtime::engine::plain::Starved;
use crate::runtime::engine::scanner::{Scanner, Taken};
use crate::runtime::engine::simd::Simd;
use crate::runtime::tables::Tables;
use crate::runtime::text::input::Input;
use crate::runtime::text::trusted::Trusted;

/// While the guard knows of a long failure, a fill sees only this much, so as not to repeat it.
const GUARDED_FILL: usize = 1024;

/// What the slow path came to. It fits in two registers, which an enum would not.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// A kind's index; or past them all, for an error or for no item.
    pub kind: usize,
    pub start: usize,
}

impl Step {
    pub const NO_TOKEN: Self = Self { kind: usize::MAX, start: 0 };
}

impl Machine {
    /// Works match by match until one yields an item. It takes its input in parts, which the
    /// caller then need not build in memory.
    #[inline(never)]
    pub(super) fn next_slowly(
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

    /// Whether no match is left in `bytes`, not even an empty one.
    #[inline(always)]
    pub(super) fn has_no_more(&self, tables: &Tables, bytes: &[u8]) -> bool {
        self.cursor.pos() == bytes.len() && !tables.extras.has_on_rules()
    }

    /// A short way through the usual case: the cache has run out, and the next fill has a token.
    #[inline(always)]
    fn refill(&mut self, tables: &Tables, input: Input<'_>) -> Option<Step> {
        if !matches!(self.engine, Engine::Cached) || !self.cache.is_used_up() {
            return None;
        }
        self.cursor.skip_to(self.cache.end);
        if self.has_no_more(tables, input.bytes) {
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
    pub(super) fn next_after(
        &mut self,
        tables: &Tables,
        bytes: &[u8],
        complete: bool,
        found: Match,
        error: &mut Option<LexError>,
    ) -> Step {
        let input = Input { bytes, complete };
        let event = self.cursor.advance(tables, bytes, found);
        self.conclude(tables, input, event, error)
            .unwrap_or_else(|| self.next_slowly(tables, bytes, complete, error))
    }

    #[inline(never)]
    pub(super) fn next_match_slowly(&mut self, tables: &Tables, input: Input<'_>) -> Option<Taken> {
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
            let event = self.cursor.advance(tables, input.bytes, found);
            return Ok(Taken { event, reach: found.end + tables.backtrack_limit });
        }
        self.scanner.take(self.strategy.simd(), tables, input, &mut self.cursor)
    }

    /// Every fill yields a match, a skip or a hard case, so this ends.
    #[inline(always)]
    fn find_in_cache(&mut self, tables: &Tables, input: Input<'_>) -> Option<Match> {
        if tables.extras.contains_invalid && self.cursor.item_start() < self.cursor.pos() {
            // The scanner checks held text when its item ends.
            return None;
        }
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

    /// Finds the opener of the last error by lexing from the start, when it has been overwritten.
    /// That is done at most once.
    #[cold]
    pub(super) fn recover_opener(&mut self, tables: &Tables, bytes: &[u8]) -> Cause {
        if self.final_opener.is_empty() {
            let mut cursor = Cursor::new();
            let mut scanner = Scanner::new(Trusted::NOTHING);
            let depth = self.cursor.depth();
            while scanner.take(Some(Simd::best()), tables, Input::whole(bytes), &mut cursor).is_ok()
            {
                // One rule may push more modes than a lexer with no allocator keeps openers for.
                let innermost = || cursor.openers().next_back().flatten();
                let opener = match cursor.opener_at(depth) {
                    _ if cursor.depth() < depth => None,
                    None if self.final_opener.is_empty() => innermost(),
                    None => continue,
                    known => known,
                };
                self.final_opener = opener.unwrap_or_default();
            }
        }
        if self.final_opener.is_empty() {
            Cause::Evident
        } else {
            Cause::Opener(self.final_opener.clone())
        }
    }
}
