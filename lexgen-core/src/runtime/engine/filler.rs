//! Filling the cache by the plain loop: with every match, or with those that cutting leaves.

use super::cache::{CAPACITY, Cache, Sequel};
use super::other::{self, RunSearch};
use super::plain::{GaveUp, PlainLoop, Scan};
use super::simd::Simd;
use super::simd::kernel::{Job, Kernel};
use crate::runtime::cursor::Match;
use crate::runtime::tables::ids::{Action, ModeId, Outcome, Then};
use crate::runtime::tables::{Point, Row, Tables};
use crate::runtime::text::input::Input;
use crate::runtime::text::trusted::Trusted;

/// No fill starts a match further than this from its base, so offsets fit 16 bits.
pub(super) const SPAN: usize = 8 << 10;
const LONGEST_ENTRY: usize = 60_000;

/// What to fill the cache with.
#[derive(Clone, Copy)]
pub(super) struct Order<'o> {
    pub tables: &'o Tables,
    pub input: Input<'o>,
    /// Where the first match starts. No byte-order mark is beside it.
    pub pos: usize,
    pub mode: ModeId,
    /// About how many entries are wanted.
    pub wanted: usize,
    /// Whether silent skips get entries.
    pub keeps_skipped: bool,
}

/// What a fill cost.
#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    /// Bytes read, repeats included.
    pub read: usize,
    pub scans: usize,
    /// How many windows were cut.
    pub windows: usize,
}

/// What the plain loop found. Offsets count from the fill's base.
pub(super) enum Scanned {
    Entry {
        action: u16,
        end: usize,
    },
    /// A skip that gets no entry.
    Dropped {
        end: usize,
    },
    /// The fill ends here.
    Stop(Sequel),
}

pub(super) struct Filler<'f> {
    pub order: Order<'f>,
    /// The input from the base on.
    pub text: &'f [u8],
    pub trusted: &'f mut Trusted,
    pub effort: Effort,
}

impl<'f> Filler<'f> {
    #[inline(always)]
    pub fn new(order: Order<'f>, trusted: &'f mut Trusted) -> Self {
        Self { order, text: &order.input.bytes[order.pos..], trusted, effort: Effort::default() }
    }

    /// For a match that starts `offset` bytes past the base.
    #[inline(always)]
    pub fn start_state(&self, offset: usize) -> Row {
        let Order { tables, input, pos, mode, .. } = self.order;
        tables.start(tables.start_after(mode, &input.bytes[..pos + offset]))
    }

    /// Finds the match that starts `offset` bytes past the base.
    #[inline(always)]
    pub fn scan<K: Kernel>(&mut self, kernel: K, offset: usize) -> Scanned {
        kernel.apart(ScanAt { filler: self, offset })
    }

    #[inline(always)]
    fn scan_inline<K: Kernel>(&mut self, kernel: K, offset: usize) -> Scanned {
        let Order { tables, input, pos: base, .. } = self.order;
        let pos = base + offset;
        let start = Point { pos, state: self.start_state(offset) };
        let outcome = PlainLoop::new(tables, true).scan(kernel, input, self.trusted, start);
        let (Ok(Scan { reach, .. }) | Err(GaveUp { reach })) = outcome;
        self.effort.read += reach - pos;
        self.effort.scans += 1;
        let found = match outcome {
            Ok(Scan { found: Some(found), .. }) if reach - found.end <= tables.backtrack_limit => {
                found
            }
            Ok(Scan { found: None, .. }) if tables.extras.has_on_rules() => {
                let Some(found) = self.other_text(pos, reach) else {
                    return Scanned::Stop(Sequel::Hard);
                };
                found
            }
            _ => return Scanned::Stop(Sequel::Hard),
        };
        let Match { action, end } = found;
        let end = end - base;
        let is_token = (action.0 as usize) < tables.kinds.len();
        if !is_token && matches!(tables.action(action).then, Then::Script(_)) {
            self.before_context(pos, found, reach).unwrap_or(Scanned::Stop(Sequel::Match(found)))
        } else if end > LONGEST_ENTRY || !is_token && !tables.action(action).is_silent() {
            Scanned::Stop(Sequel::Match(found))
        } else if is_token || self.order.keeps_skipped {
            Scanned::Entry { action: action.0, end }
        } else {
            Scanned::Dropped { end }
        }
    }

    /// The run of `Other` text at `pos`, where a scan has failed at `reach`, if it is easy to find.
    #[inline(never)]
    fn other_text(&mut self, pos: usize, reach: usize) -> Option<Match> {
        let Order { tables, input, mode, .. } = self.order;
        let first = other::first_character(tables, input, mode, pos)?;
        let mut search = RunSearch::new(Some(Simd::best()), tables, input, mode, self.trusted);
        let end = search.find_end(first.end);
        self.effort.read += search.steps;
        // A document takes each entry to depend on nothing far past its end.
        let reach = if self.order.keeps_skipped { reach.max(search.reach) } else { reach };
        let end = end.ok().filter(|end| reach <= end + tables.backtrack_limit)?;
        let is_spoilt = tables.extras.contains_invalid
            && self.trusted.first_invalid(input.bytes, pos..end).is_some();
        (!is_spoilt).then_some(Match { end, ..first })
    }

    /// A token with trailing context is a plain one, once that is given back.
    #[inline(never)]
    fn before_context(&self, pos: usize, found: Match, reach: usize) -> Option<Scanned> {
        let Order { tables, input, pos: base, .. } = self.order;
        let Action { outcome: Outcome::Token(kind), then } = tables.action(found.action) else {
            return None;
        };
        let end = tables.end_without_context(input.bytes, pos..found.end, then);
        let is_plain = tables.extras.steps(&then).is_empty()
            && end - base <= LONGEST_ENTRY
            && reach - end <= tables.backtrack_limit;
        is_plain.then_some(Scanned::Entry { action: kind, end: end - base })
    }
}

/// Fills the cache without a plan.
pub(super) struct ScanAll<'s, 'f> {
    pub filler: &'s mut Filler<'f>,
    pub cache: &'s mut Cache,
}

impl Job for ScanAll<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) {
        let Self { filler, cache } = self;
        let wanted = filler.order.wanted.min(CAPACITY);
        let limit = filler.text.len().min(SPAN);
        let mut pos = 0;
        while cache.len < wanted && pos < limit {
            match filler.scan_inline(kernel, pos) {
                Scanned::Entry { action, end } => {
                    cache.push(pos..end, action);
                    pos = end;
                }
                Scanned::Dropped { end } => pos = end,
                Scanned::Stop(sequel) => return cache.conclude(pos, sequel),
            }
        }
        cache.conclude(pos, Sequel::Open);
    }
}

struct ScanAt<'s, 'f> {
    filler: &'s mut Filler<'f>,
    offset: usize,
}

impl Job for ScanAt<'_, '_> {
    type Output = Scanned;

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> Scanned {
        self.filler.scan_inline(kernel, self.offset)
    }
}
