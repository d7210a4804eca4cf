//! Puts the engines together: takes each match from the fastest one that can give it.
//!
//! This file has the state, and what a caller may do to it. [`read`] is inlined into a caller's loop,
//! and [`slow`] does the rest.

mod read;
mod slow;

use core::ops::Range;

use super::cache::Cache;
use super::grammar::Grammar;
use super::scanner::Scanner;
use super::simd::IS_UNOPTIMISED;
use super::strategy::Strategy;
use crate::runtime::cursor::control::{ControlError, Request};
use crate::runtime::cursor::{Cursor, Snapshot};
use crate::runtime::tables::Tables;
use crate::runtime::tables::hints::Plan;
use crate::runtime::tables::ids::ModeId;
use crate::runtime::text::input::Input;
use crate::runtime::text::trusted::Trusted;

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
        let strategy = Strategy::new(tables, input, has_direct);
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

/// Choosing an engine.
impl Machine {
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
}
