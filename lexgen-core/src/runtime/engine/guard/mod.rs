//! The careful scan: it runs lookahead of any length, can stop and resume where the input runs
//! out, and keeps lexing linear.
//!
//! Reps (1998) makes backing up linear by remembering each (state, position) that led nowhere, and
//! stopping a later scan that comes to one. Probes, which decide lookahead, are remembered in the
//! same way with their verdict. [`memory`] chooses how.

#[cfg(feature = "alloc")]
mod closer_index;
#[cfg(feature = "alloc")]
pub(crate) mod memo;
mod memory;
#[cfg(feature = "alloc")]
mod table;
pub(crate) mod trails;
pub(super) mod unclosed;

use core::ops::Range;

use self::memory::{Failure, Memory};
use self::trails::{Lane, Trail};
use self::unclosed::{Opener, Unclosed};
use super::closer_search::CloserSearch;
use super::echo::Contest;
use super::other::RunSearch;
use super::plain::{GaveUp, NeedsInput, Scan};
use super::simd::Simd;
use crate::automaton::ids::{ActionId, ClassId, Row};
use crate::automaton::input::Input;
use crate::automaton::tables::{Accept, Candidate, Point, Symbol, Tables};

/// A scan in progress.
#[derive(Clone, Copy)]
struct Attempt {
    at: Point,
    found: Option<ActionId>,
    /// Where the match of `found` ends, or else the start.
    anchor: Point,
    /// What may match at `at` and has not been tried.
    untried: Accept,
    /// The probe for the first untried choice, once it has begun.
    probe: Option<Point>,
    reach: usize,
}

impl Attempt {
    fn new(start: Point) -> Self {
        Self {
            at: start,
            found: None,
            anchor: start,
            untried: Accept::Never,
            probe: None,
            reach: start.pos,
        }
    }

    /// Moves quickly over single bytes that leave the state as it is, such as a long comment's that
    /// spans chunks. Returns how many.
    fn pass_loop(&mut self, simd: Option<Simd>, tables: &Tables, input: Input<'_>) -> usize {
        let Point { pos, state } = self.at;
        let accept = tables.accept(state);
        if matches!(accept, Accept::Choice(_)) || state == Row::DEAD {
            return 0;
        }
        let stays = |&&byte: &&u8| tables.next(state, tables.byte_class(byte)) == state;
        let len = match simd.zip(tables.runs.of(state)) {
            Some((simd, run)) => simd.skip_run(input.bytes, pos, run, false) - pos,
            None => input.bytes[pos..].iter().take_while(stays).count(),
        };
        if len > 0 {
            self.at.pos += len;
            self.untried = accept;
        }
        len
    }

    /// Whether it has a match that no character could extend, and so need not wait for one.
    fn is_settled(&self, tables: &Tables) -> bool {
        let stops = |class: ClassId| tables.next(self.at.state, class) == Row::DEAD;
        self.found.is_some() && tables.classes().all(stops)
    }

    fn drop_front(&mut self, count: usize) {
        self.at.pos -= count;
        self.anchor.pos -= count;
        self.reach -= count;
        if let Some(probe) = &mut self.probe {
            probe.pos -= count;
        }
    }
}

/// What ran out of input.
#[derive(Clone, Copy)]
enum Suspended {
    Token(Attempt),
    /// A run of `Other` text, which has come as far as the attempt's position.
    Other(Attempt),
    /// The match of a rule with `until`, whose pattern has won.
    Opened(Opener, CloserSearch),
}

#[derive(Clone)]
pub(crate) struct Guard {
    memory: Memory,
    pub unclosed: Unclosed,
    suspended: Option<Suspended>,
    /// It ran out of input, by itself or with what is `suspended`.
    pub contest: Option<Contest>,
    /// Whether it holds anything that bears on the next scan, as of [`Self::stand_at`].
    pub is_engaged: bool,
    /// The end of the last view that the fast path had under guard. It gets no other before the
    /// cursor is there, so it reads no byte in vain twice.
    pub view_end: usize,
    /// The opener of the last error, once the input has been lexed again to find it.
    pub final_opener: Range<usize>,
    /// Nothing in `memory` depends on a character past this offset.
    reach: usize,
    steps: usize,
}

impl Default for Guard {
    fn default() -> Self {
        Self {
            memory: Memory::new(),
            unclosed: Unclosed::default(),
            suspended: None,
            contest: None,
            is_engaged: false,
            view_end: 0,
            final_opener: 0..0,
            reach: 0,
            steps: 0,
        }
    }
}

impl Guard {
    pub fn is_suspended(&self) -> bool {
        self.suspended.is_some() || self.contest.is_some()
    }

    pub fn is_inside_other(&self) -> bool {
        matches!(self.suspended, Some(Suspended::Other(_)))
    }

    /// The pattern's match, if the search for its closer is suspended.
    pub fn opener(&self) -> Option<Opener> {
        if let Some(Suspended::Opened(opener, _)) = self.suspended { Some(opener) } else { None }
    }

    pub fn suspend_search(&mut self, opener: Opener, search: CloserSearch) {
        self.suspended = Some(Suspended::Opened(opener, search));
    }

    pub fn resume_search(&mut self) -> Option<CloserSearch> {
        let Some(Suspended::Opened(_, search)) = self.suspended.take() else { return None };
        Some(search)
    }

    /// The next scan is from `pos` on.
    pub fn stand_at(&mut self, pos: usize) {
        self.is_engaged = self.is_suspended() || !self.memory.is_idle(pos);
    }

    pub fn take_steps(&mut self) -> usize {
        core::mem::take(&mut self.steps)
    }

    /// Resumes the suspended scan, or else begins one at `start`.
    pub fn scan(
        &mut self,
        simd: Option<Simd>,
        tables: &Tables,
        input: Input<'_>,
        start: Point,
    ) -> Result<Scan, NeedsInput> {
        let mut attempt = match self.suspended.take() {
            Some(Suspended::Token(attempt)) => attempt,
            _ => self.begin(tables, input, start),
        };
        let outcome = self.read_token(simd, tables, input, &mut attempt);
        let last =
            outcome.inspect_err(|NeedsInput| self.suspended = Some(Suspended::Token(attempt)))?;
        if attempt.at.pos - attempt.anchor.pos > tables.backtrack_limit {
            let failure = Failure {
                trail: Trail { at: attempt.anchor, end: last },
                until: attempt.at.pos,
                helps_this_scan: false,
                helps_later_scans: true,
            };
            self.record(tables, input, failure, attempt.reach);
        }
        Ok(Scan { action: attempt.found, end: attempt.anchor.pos, last, reach: attempt.reach })
    }

    /// Resumes the suspended run of `Other` text, or else goes on with one that has come to `pos`.
    /// Returns where it ends.
    pub(super) fn finish_other(
        &mut self,
        search: &mut RunSearch<'_>,
        pos: usize,
    ) -> Result<usize, NeedsInput> {
        let RunSearch { tables, input, mode, .. } = *search;
        let at = |pos: usize| Point { pos, state: Row::DEAD };
        let mut attempt = match self.suspended.take() {
            Some(Suspended::Other(attempt)) => attempt,
            _ => self.begin(tables, input, at(pos)),
        };
        loop {
            let pos = attempt.at.pos;
            let stop = tables.other_stop(mode, &input.bytes[..pos]);
            let symbol = tables.read(input, pos).ok_or(NeedsInput);
            let outcome = symbol.and_then(|Symbol { len, .. }| {
                Ok((len, self.probe_holds(tables, input, &mut attempt, stop)?))
            });
            let (len, stops) = outcome
                .inspect_err(|NeedsInput| self.suspended = Some(Suspended::Other(attempt)))?;
            search.reach = search.reach.max(attempt.reach).max(pos + len);
            if stops {
                return Ok(pos);
            }
            match search.find_end(pos + len) {
                Ok(end) => return Ok(end),
                Err(GaveUp { reach: hard }) => attempt = self.begin(tables, input, at(hard)),
            }
        }
    }

    fn begin(&mut self, tables: &Tables, input: Input<'_>, start: Point) -> Attempt {
        let steps = self.memory.trails.begin_scan(tables, input, start.pos);
        self.count(steps);
        Attempt::new(start)
    }

    /// Reads until no longer match is possible. Returns where the path ends.
    fn read_token(
        &mut self,
        simd: Option<Simd>,
        tables: &Tables,
        input: Input<'_>,
        attempt: &mut Attempt,
    ) -> Result<Point, NeedsInput> {
        let mut from = attempt.at.pos;
        loop {
            if self.memory.is_idle(attempt.at.pos) {
                let steps = attempt.pass_loop(simd, tables, input);
                self.count(steps);
                from = attempt.at.pos;
            }
            if let Some(action) = self.choose(tables, input, attempt)? {
                attempt.found = Some(action);
                attempt.anchor = attempt.at;
                self.memory.trails.move_anchor(attempt.at.pos);
            }
            attempt.untried = Accept::Never;
            if let Some(end) = self.memory.end_of(Lane::Token, from, attempt.at) {
                attempt.reach = attempt.reach.max(self.reach);
                return Ok(end);
            }
            from = attempt.at.pos;
            attempt.reach = attempt.reach.max(from);
            let Some(Symbol { class, len }) = tables.read(input, from) else {
                return if attempt.is_settled(tables) { Ok(attempt.at) } else { Err(NeedsInput) };
            };
            let state = tables.next(attempt.at.state, class);
            if state == Row::DEAD {
                return Ok(attempt.at);
            }
            attempt.at = Point { pos: from + len, state };
            attempt.untried = tables.accept(state);
            let steps = self.memory.trails.follow(tables, Lane::Token, from, class);
            self.count(len + steps);
        }
    }

    /// The action that applies if the token ends where the attempt stands.
    fn choose(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        attempt: &mut Attempt,
    ) -> Result<Option<ActionId>, NeedsInput> {
        loop {
            let index = match attempt.untried {
                Accept::Never => return Ok(None),
                Accept::Always(action) => return Ok(Some(action)),
                Accept::Choice(index) => index,
            };
            let Some(Candidate { action, probe }) = tables.choice(index) else { return Ok(None) };
            if self.probe_holds(tables, input, attempt, probe)? {
                return Ok(Some(action));
            }
            attempt.untried = Accept::Choice(index + 1);
        }
    }

    fn probe_holds(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        attempt: &mut Attempt,
        probe: Row,
    ) -> Result<bool, NeedsInput> {
        let start = Point { pos: attempt.at.pos, state: probe };
        let mut at = attempt.probe.take().unwrap_or_else(|| {
            self.memory.trails.begin_probe();
            start
        });
        let mut from = at.pos;
        let end = loop {
            if at.state <= tables.holds() {
                break at;
            }
            if let Some(end) = self.memory.end_of(Lane::Probe, from, at) {
                break end;
            }
            from = at.pos;
            let Some(Symbol { class, len }) = tables.read(input, from) else {
                attempt.probe = Some(at);
                return Err(NeedsInput);
            };
            at = Point { pos: from + len, state: tables.next(at.state, class) };
            let steps = self.memory.trails.follow(tables, Lane::Probe, from, class);
            self.count(len + steps);
        };
        attempt.reach = attempt.reach.max(end.pos);
        if at.pos - start.pos > tables.backtrack_limit {
            let failure = Failure {
                trail: Trail { at: start, end },
                until: at.pos,
                helps_this_scan: true,
                // Later scans get further than this only by succeeding or by leaving a trail.
                helps_later_scans: start.pos - attempt.anchor.pos <= tables.backtrack_limit,
            };
            self.record(tables, input, failure, end.pos);
        }
        Ok(end.state == tables.holds())
    }

    fn record(&mut self, tables: &Tables, input: Input<'_>, failure: Failure, reach: usize) {
        self.reach = self.reach.max(reach);
        let steps = self.memory.record(tables, input, failure);
        self.count(steps);
    }

    fn count(&mut self, steps: usize) {
        self.steps = self.steps.wrapping_add(steps);
    }

    /// The next scan begins afresh at `to`, and not at `from`.
    pub fn redirect(&mut self, from: usize, to: usize) {
        (self.suspended, self.contest) = (None, None);
        self.memory.jump(from, to);
    }

    pub fn drop_front(&mut self, tables: &Tables, input: Input<'_>, count: usize) {
        self.memory.drop_front(tables, input, count);
        self.reach = self.reach.saturating_sub(count);
        self.view_end = self.view_end.saturating_sub(count);
        self.contest.iter_mut().for_each(|contest| contest.drop_front(count));
        match &mut self.suspended {
            Some(Suspended::Token(attempt) | Suspended::Other(attempt)) => {
                attempt.drop_front(count)
            }
            Some(Suspended::Opened(opener, search)) => {
                opener.start -= count;
                opener.end -= count;
                search.drop_front(count);
            }
            None => {}
        }
    }
}
