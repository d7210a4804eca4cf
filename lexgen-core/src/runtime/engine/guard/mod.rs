//! The careful scan: it runs lookahead of any length, can stop and resume where the input runs
//! out, and keeps lexing linear.
//!
//! Reps (1998) makes backing up linear by remembering each (state, position) that led nowhere.
//! Those pairs lie along runs of the automaton, so one pair per run is enough: step it along with
//! the scan, and stop when the two meet. Memory then depends on the automaton, not on the input.
//! Probes, which decide lookahead, are remembered in the same way with their verdict.

use crate::runtime::cursor::Match;
use crate::runtime::engine::plain::{Scan, Starved};
use crate::runtime::tables::ids::{ActionId, ClassId};
use crate::runtime::tables::{Accept, Row, Tables};
use crate::runtime::text::input::Input;

/// How many runs are remembered without an allocator.
#[cfg(any(feature = "compiler", not(feature = "alloc")))]
pub(crate) const FIXED_TRAILS: usize = 64;

/// A point on a run whose outcome is known.
#[derive(Clone, Copy)]
struct Trail {
    state: Row,
    pos: usize,
    /// For a probe, its verdict. Otherwise false: nothing matches beyond this point.
    holds: bool,
    /// The offset of the furthest character that the outcome depends on.
    reach: usize,
}

#[derive(Clone)]
struct Trails {
    #[cfg(feature = "alloc")]
    slots: alloc::vec::Vec<Trail>,
    #[cfg(not(feature = "alloc"))]
    slots: [Trail; FIXED_TRAILS],
    len: usize,
}

impl Trails {
    fn new() -> Self {
        #[cfg(feature = "alloc")]
        let slots = alloc::vec::Vec::new();
        #[cfg(not(feature = "alloc"))]
        let slots = [Trail { state: Row::DEAD, pos: 0, holds: false, reach: 0 }; FIXED_TRAILS];
        Self { slots, len: 0 }
    }

    fn live(&self) -> &[Trail] {
        &self.slots[..self.len]
    }

    /// Forgetting a trail for want of room can only cost time.
    fn push(&mut self, trail: Trail) {
        #[cfg(feature = "alloc")]
        if self.len == self.slots.len() {
            self.slots.push(trail);
        }
        if let Some(slot) = self.slots.get_mut(self.len) {
            *slot = trail;
            self.len += 1;
        }
    }

    /// Adds a trail, first merging those that have run into each other.
    fn insert(&mut self, trail: Trail) {
        self.slots[..self.len].sort_unstable_by_key(|it| (it.pos, it.state));
        let mut last = None;
        self.retain(|it| last.replace((it.pos, it.state)) != Some((it.pos, it.state)));
        self.push(trail);
    }

    fn copy_from(&mut self, other: &Self) {
        self.len = 0;
        other.live().iter().for_each(|&trail| self.push(trail));
    }

    fn retain(&mut self, mut keep: impl FnMut(&mut Trail) -> bool) {
        for index in 0..core::mem::take(&mut self.len) {
            let mut trail = self.slots[index];
            if keep(&mut trail) {
                self.push(trail);
            }
        }
    }

    /// Steps every trail up to `pos`, and drops those that end. Returns the steps taken.
    fn catch_up(&mut self, tables: &Tables, input: Input<'_>, pos: usize) -> usize {
        let mut steps = 0;
        self.retain(|trail| {
            while trail.pos < pos {
                let Some((class, len)) = tables.read(input, trail.pos) else { return false };
                (trail.state, trail.pos) = (tables.next(trail.state, class), trail.pos + len);
                steps += len;
                if trail.state <= tables.holds() {
                    return false;
                }
            }
            true
        });
        steps
    }

    fn find(&self, state: Row, pos: usize) -> Option<Trail> {
        self.live().iter().find(|trail| (trail.state, trail.pos) == (state, pos)).copied()
    }
}

/// A scan in progress.
#[derive(Clone, Copy)]
struct Run {
    state: Row,
    pos: usize,
    found: Option<Match>,
    /// The state and position at the end of `found`, or else at the start.
    anchor: (Row, usize),
    /// What may match at `pos` and has not been tried.
    untried: Accept,
    /// The state and position of the probe for the first untried choice, once it has begun.
    probe: Option<(Row, usize)>,
    reach: usize,
}

impl Run {
    /// Moves quickly over single bytes that leave the state as it is, such as a long comment's that
    /// spans chunks. Returns how many.
    fn pass_loop(&mut self, tables: &Tables, input: Input<'_>) -> usize {
        let accept = tables.accept(self.state);
        if matches!(accept, Accept::Choice(_)) || self.state == Row::DEAD {
            return 0;
        }
        let stays = |&&byte: &&u8| {
            tables.next(self.state, ClassId(tables.byte_classes[usize::from(byte)])) == self.state
        };
        let len = input.bytes[self.pos..].iter().take_while(stays).count();
        if len > 0 {
            (self.pos, self.untried) = (self.pos + len, accept);
        }
        len
    }
}

#[derive(Clone)]
pub(crate) struct Guard {
    /// Trails stepped no further than the run's anchor, where the next scan will begin.
    at_anchor: Trails,
    at_run: Trails,
    at_probe: Trails,
    suspended: Option<Run>,
    steps: usize,
}

impl Guard {
    pub fn new() -> Self {
        let (at_anchor, at_run, at_probe) = (Trails::new(), Trails::new(), Trails::new());
        Self { at_anchor, at_run, at_probe, suspended: None, steps: 0 }
    }

    pub fn is_suspended(&self) -> bool {
        self.suspended.is_some()
    }

    pub fn is_engaged(&self) -> bool {
        self.is_suspended() || self.at_anchor.len > 0
    }

    pub fn take_steps(&mut self) -> usize {
        core::mem::take(&mut self.steps)
    }

    /// Resumes the suspended scan, or else begins one in `start` at `pos`.
    pub fn scan(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        start: Row,
        pos: usize,
    ) -> Result<Scan, Starved> {
        let mut run = self.suspended.take().unwrap_or_else(|| {
            self.steps += self.at_anchor.catch_up(tables, input, pos);
            self.at_run.copy_from(&self.at_anchor);
            let (found, untried, probe) = (None, Accept::Never, None);
            Run { state: start, pos, found, anchor: (start, pos), untried, probe, reach: pos }
        });
        self.drive(tables, input, &mut run).inspect_err(|_| self.suspended = Some(run))?;
        let (state, pos) = run.anchor;
        if run.pos - pos > tables.patience {
            self.at_anchor.insert(Trail { state, pos, holds: false, reach: run.reach });
        }
        Ok(Scan { found: run.found, reach: run.reach })
    }

    fn drive(&mut self, tables: &Tables, input: Input<'_>, run: &mut Run) -> Result<(), Starved> {
        loop {
            if self.at_run.len == 0 && self.at_anchor.len == 0 {
                self.steps += run.pass_loop(tables, input);
            }
            if let Some(action) = self.choose(tables, input, run)? {
                run.found = Some(Match { action, end: run.pos });
                run.anchor = (run.state, run.pos);
                self.at_anchor.copy_from(&self.at_run);
            }
            run.untried = Accept::Never;
            if let Some(trail) = self.at_run.find(run.state, run.pos) {
                run.reach = run.reach.max(trail.reach);
                return Ok(());
            }
            run.reach = run.reach.max(run.pos);
            let Some((class, len)) = tables.read(input, run.pos) else {
                // A token that nothing can extend need not wait for the next character.
                let stuck = |class: ClassId| tables.next(run.state, class) == Row::DEAD;
                let done = run.found.is_some() && tables.classes().all(stuck);
                return if done { Ok(()) } else { Err(Starved) };
            };
            run.state = tables.next(run.state, class);
            if run.state == Row::DEAD {
                return Ok(());
            }
            run.pos += len;
            run.untried = tables.accept(run.state);
            self.steps += len + self.at_run.catch_up(tables, input, run.pos);
        }
    }

    /// The action that applies if the token ends at the run's position.
    fn choose(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        run: &mut Run,
    ) -> Result<Option<ActionId>, Starved> {
        loop {
            let index = match run.untried {
                Accept::Never => return Ok(None),
                Accept::Always(action) => return Ok(Some(action)),
                Accept::Choice(index) => index,
            };
            let Some((action, probe)) = tables.choice(index) else { return Ok(None) };
            if self.probe(tables, input, run, probe)? {
                return Ok(Some(action));
            }
            run.untried = Accept::Choice(index + 1);
        }
    }

    fn probe(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        run: &mut Run,
        start: Row,
    ) -> Result<bool, Starved> {
        let (mut state, mut pos) = run.probe.take().unwrap_or_else(|| {
            self.at_probe.copy_from(&self.at_run);
            (start, run.pos)
        });
        let (holds, reach) = loop {
            if state <= tables.holds() {
                break (state != Row::DEAD, pos);
            }
            if let Some(trail) = self.at_probe.find(state, pos) {
                break (trail.holds, trail.reach);
            }
            let Some((class, len)) = tables.read(input, pos) else {
                run.probe = Some((state, pos));
                return Err(Starved);
            };
            (state, pos) = (tables.next(state, class), pos + len);
            self.steps += len + self.at_probe.catch_up(tables, input, pos);
        };
        run.reach = run.reach.max(reach);
        if pos - run.pos > tables.patience {
            let trail = Trail { state: start, pos: run.pos, holds, reach };
            self.at_run.insert(trail);
            // Later scans get further than this only by succeeding or by leaving a trail.
            if run.pos - run.anchor.1 <= tables.patience {
                self.at_anchor.insert(trail);
            }
        }
        Ok(holds)
    }

    pub fn drop_front(&mut self, tables: &Tables, input: Input<'_>, count: usize) {
        for trails in [&mut self.at_anchor, &mut self.at_run, &mut self.at_probe] {
            trails.catch_up(tables, input, count);
            for trail in &mut trails.slots[..trails.len] {
                (trail.pos, trail.reach) = (trail.pos - count, trail.reach.saturating_sub(count));
            }
        }
        if let Some(run) = &mut self.suspended {
            let found = run.found.iter_mut().map(|found| &mut found.end);
            let probe = run.probe.iter_mut().map(|(_, pos)| pos);
            let always = [&mut run.pos, &mut run.anchor.1, &mut run.reach];
            always.into_iter().chain(found).chain(probe).for_each(|offset| *offset -= count);
        }
    }
}
