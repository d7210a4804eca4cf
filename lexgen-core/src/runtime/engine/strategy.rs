//! Decides, from the input as it goes by, whether cutting pays and how far to lex ahead. That
//! affects speed only, never the items.

use super::cache::{CAPACITY, Cache};
use super::cut::ReadingId;
use super::filler::Effort;
use super::simd::{IS_UNOPTIMISED, Simd};
use crate::runtime::tables::Tables;
use crate::runtime::tables::hints::Plan;
use crate::runtime::tables::ids::ModeId;
use crate::runtime::text::input::Input;

/// With direct code at hand, inputs shorter than this are not cut.
const SHORT_INPUT: usize = 512;
/// The same where cutting is cheapest: in a language with names, with wide vectors.
const TINY_INPUT: usize = 32;

/// After a run of poor fills, cutting rests for this many bytes, and for longer each time.
const FIRST_REST: usize = 4 << 10;
const MAX_DOUBLINGS: u8 = 8;
const TOLERATED_WASTE: usize = 512;
/// Costs, in rough processor cycles.
const CUT_PER_FILL: i32 = 120;
const CUT_WITH_WIDE_VECTORS: CutCosts = CutCosts { per_token: 7, per_window: 34 };
const CUT_WITH_NARROW_VECTORS: CutCosts = CutCosts { per_token: 9, per_window: 75 };
const CUT_PER_SCAN: i32 = 50;
const PLAIN_PER_FILL: i32 = 40;
const PLAIN_PER_TOKEN: i32 = 50;
const DIRECT_PER_TOKEN_OF_DATA: i32 = 11;
const DIRECT_PER_TOKEN_AMONG_NAMES: i32 = 28;
const DIRECT_PER_TOKEN_IF_REPETITIVE: i32 = 9;
/// How fast any engine passes through a run.
const BYTES_PER_CYCLE: i32 = 4;
/// How much cutting may lose, or have in hand, before that counts.
const LEEWAY: i16 = 1000;

/// Source code is tested for repeating itself once in this many bytes, and then for as long as it does.
const REPETITION_TESTS_APART: usize = 4 << 10;
/// It does if its [variety](Cache::variety) is below this many hundredths. Most source code has
/// about 55.
const REPETITIVE_BELOW: usize = 37;

struct CutCosts {
    per_token: i32,
    per_window: i32,
}

/// How a test or benchmark has the lexer run, whether that pays or not.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(any(test, feature = "internals")), expect(dead_code))]
pub(crate) enum Forced {
    /// The plain loop alone, with no vectors.
    Plain,
    /// As in a debug build, or with no vectors.
    Bytewise,
    /// The cut engine, wherever there is a plan.
    Cut(Simd),
}

#[derive(Clone)]
pub(super) struct Strategy {
    /// Cutting rests before this offset.
    cut_from: usize,
    /// What cutting has gained lately over its rival.
    balance: i16,
    rests: u8,
    /// Whether the last fill was found to repeat itself.
    is_repetitive: bool,
    /// How many entries the next fill should make.
    wanted: u8,
    /// Which of a plan's readings was last of use.
    pub reading: ReadingId,
    forced: Option<Forced>,
}

/// How much of a new input is left to direct code, before cutting gets its first trial.
#[inline(always)]
fn direct_until(tables: &Tables, input: Input<'_>) -> usize {
    let is_below = |len: usize| input.complete && input.bytes.len() < len;
    let has_names = tables.hints.plan(0).is_some_and(|plan| plan.has_names);
    if !has_names && is_below(SHORT_INPUT) {
        return SHORT_INPUT;
    }
    match (has_names, Simd::best().holds_a_window()) {
        (true, true) if is_below(TINY_INPUT) => TINY_INPUT,
        (true, false) if is_below(SHORT_INPUT) => SHORT_INPUT,
        // With narrow vectors, cutting all but never beats direct code on data.
        (false, false) => FIRST_REST << MAX_DOUBLINGS,
        _ => 0,
    }
}

impl Strategy {
    #[inline(always)]
    pub fn new(tables: &Tables, input: Input<'_>, has_direct: bool) -> Self {
        let cut_from = if has_direct { direct_until(tables, input) } else { 0 };
        Self {
            cut_from,
            balance: -LEEWAY / 2,
            rests: 0,
            is_repetitive: false,
            wanted: CAPACITY as u8,
            reading: ReadingId::First,
            forced: None,
        }
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn force(&mut self, forced: Forced) {
        self.forced = Some(forced);
        self.cut_from = 0;
    }

    /// Whether the byte loop takes the place of the cut engine, which is slower without vectors.
    #[inline(always)]
    pub fn is_bytewise(&self) -> bool {
        match self.forced {
            None => IS_UNOPTIMISED || Simd::best() == Simd::PORTABLE,
            Some(forced) => forced == Forced::Bytewise,
        }
    }

    /// The instructions to use, unless it is to be the plain loop alone.
    #[inline(always)]
    pub fn simd(&self) -> Option<Simd> {
        match self.forced {
            None if !IS_UNOPTIMISED => Some(Simd::best()),
            None | Some(Forced::Bytewise) => Some(Simd::PORTABLE),
            Some(Forced::Cut(simd)) => Some(simd),
            Some(Forced::Plain) => None,
        }
    }

    /// The plan to cut by from `pos` on, if there is one and cutting is not resting.
    #[inline(always)]
    pub fn plan<'t>(&self, tables: &'t Tables, pos: usize, mode: ModeId) -> Option<&'t Plan> {
        if pos < self.cut_from || self.is_bytewise() {
            None
        } else {
            tables.hints.plan(mode.index())
        }
    }

    /// The input up to the end of the rest, if cutting is resting at `pos`; or else all of it.
    #[inline(always)]
    pub fn resting_part<'s>(&self, bytes: &'s [u8], pos: usize) -> &'s [u8] {
        bytes.get(..self.cut_from).filter(|_| pos < self.cut_from).unwrap_or(bytes)
    }

    /// How many entries to make next, now that the lexer leaves `cache` for `pos`. Lexing far ahead
    /// is wasted on a caller that keeps steering away.
    #[inline]
    pub fn wanted(&mut self, cache: &Cache, pos: usize) -> usize {
        let was_cut_short = cache.len > 0 && (cache.index < cache.len || pos < cache.end);
        let wanted = if was_cut_short { self.wanted / 4 } else { self.wanted * 2 };
        self.wanted = wanted.clamp(2, CAPACITY as u8);
        self.wanted.into()
    }

    /// Weighs a fill that was cut against what scanning, or direct code, would have cost.
    #[inline]
    pub fn judge(&mut self, cache: &Cache, effort: Effort, plan: &Plan, has_direct: bool) {
        let tokens = cache.len as i32 + 1;
        let covered = (cache.end - cache.base).min(1 << 16) as i32;
        let read = effort.read.min(1 << 16) as i32;
        let costs = match self.simd() {
            Some(simd) if simd.holds_a_window() => CUT_WITH_WIDE_VECTORS,
            _ => CUT_WITH_NARROW_VECTORS,
        };
        let cost = read / BYTES_PER_CYCLE
            + CUT_PER_FILL
            + costs.per_token * tokens
            + costs.per_window * effort.windows as i32
            + CUT_PER_SCAN * effort.scans as i32;
        let rival = covered / BYTES_PER_CYCLE
            + match has_direct {
                true if plan.has_names => self.direct_among_names(cache) * tokens,
                true => DIRECT_PER_TOKEN_OF_DATA * tokens,
                false => PLAIN_PER_FILL + PLAIN_PER_TOKEN * tokens,
            };
        let balance = i32::from(self.balance) + rival - cost;
        self.balance = balance.clamp(i16::MIN.into(), LEEWAY.into()) as i16;
        if self.balance == LEEWAY {
            self.rests = 0;
        } else if self.balance < -LEEWAY && self.forced.is_none() {
            self.cut_from = cache.end.saturating_add(FIRST_REST << self.rests);
            self.rests = (self.rests + 1).min(MAX_DOUBLINGS);
            self.balance = -LEEWAY / 2;
        }
        // What was read in vain must not be read again for each token in it.
        let wasted = effort.read.saturating_sub(cache.end - cache.base);
        if wasted > TOLERATED_WASTE + 16 * (cache.end - cache.base) {
            self.cut_from = self.cut_from.max(cache.end.saturating_add(wasted));
        }
    }

    /// What direct code would have cost for each token of the fill. Most source code is hard to
    /// predict, but generated code and lists of declarations repeat themselves as data does.
    #[inline]
    fn direct_among_names(&mut self, cache: &Cache) -> i32 {
        let is_due = cache.base / REPETITION_TESTS_APART != cache.end / REPETITION_TESTS_APART;
        if is_due || self.is_repetitive {
            self.is_repetitive = 100 * cache.variety() < REPETITIVE_BELOW * cache.len;
        }
        if self.is_repetitive {
            DIRECT_PER_TOKEN_IF_REPETITIVE
        } else {
            DIRECT_PER_TOKEN_AMONG_NAMES
        }
    }

    pub fn drop_front(&mut self, count: usize) {
        self.cut_from = self.cut_from.saturating_sub(count);
    }
}
