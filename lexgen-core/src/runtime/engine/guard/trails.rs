//! Remembers failed paths in fixed memory, by one point on each.
//!
//! The points are stepped along with later scans, which stop when they meet one. That costs a step
//! for each trail, so it suits only a few of them.

use crate::runtime::tables::{Point, Row, Symbol, Tables};
use crate::runtime::text::input::Input;

/// How many paths are followed at once without an allocator.
#[cfg(any(feature = "compiler", not(feature = "alloc")))]
pub(crate) const FIXED_TRAILS: usize = 64;
#[cfg(not(feature = "alloc"))]
const FOLLOWED: usize = FIXED_TRAILS;
/// With an allocator, a table takes over beyond this many.
#[cfg(feature = "alloc")]
const FOLLOWED: usize = 8;

/// How many trails are kept for places that the caller has jumped away from.
const PARKED: usize = 16;
/// Trails are stepped across a jump of up to this many bytes.
const SHORT_JUMP: usize = 256;

/// A point on a path, and where that path ends. No match ends on it after the point. A probe's
/// path ends in its verdict, and any other just before the dead state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Trail {
    pub at: Point,
    pub end: Point,
}

/// There was no room for a trail. Forgetting it can only cost time.
pub(super) struct Overflow;

/// What a scan is reading for.
#[derive(Clone, Copy)]
pub(super) enum Lane {
    Token,
    Probe,
}

#[derive(Clone)]
struct TrailSet<const CAPACITY: usize> {
    slots: [Trail; CAPACITY],
    len: usize,
}

impl<const CAPACITY: usize> TrailSet<CAPACITY> {
    fn new() -> Self {
        let nowhere = Point { pos: 0, state: Row::DEAD };
        Self { slots: [Trail { at: nowhere, end: nowhere }; CAPACITY], len: 0 }
    }

    fn live(&self) -> &[Trail] {
        &self.slots[..self.len]
    }

    fn push(&mut self, trail: Trail) -> Result<(), Overflow> {
        *self.slots.get_mut(self.len).ok_or(Overflow)? = trail;
        self.len += 1;
        Ok(())
    }

    /// Adds a trail, first merging those that have run into each other.
    fn insert(&mut self, trail: Trail) -> Result<(), Overflow> {
        self.slots[..self.len].sort_unstable_by_key(|it| it.at);
        let mut last = None;
        self.retain(|it| last.replace(it.at) != Some(it.at));
        self.push(trail)
    }

    fn copy_from(&mut self, other: &Self) {
        self.slots[..other.len].copy_from_slice(other.live());
        self.len = other.len;
    }

    fn retain(&mut self, mut keep: impl FnMut(&mut Trail) -> bool) {
        for index in 0..core::mem::take(&mut self.len) {
            let mut trail = self.slots[index];
            if keep(&mut trail) {
                self.slots[self.len] = trail;
                self.len += 1;
            }
        }
    }

    /// Steps every trail up to `pos`, and drops those that end. Returns the steps taken.
    fn catch_up(&mut self, tables: &Tables, input: Input<'_>, pos: usize) -> usize {
        let mut steps = 0;
        self.retain(|Trail { at, end }| {
            while at.pos < pos && pos <= end.pos {
                let Some(Symbol { class, len }) = tables.read(input, at.pos) else { return false };
                *at = Point { pos: at.pos + len, state: tables.next(at.state, class) };
                steps += len;
                if at.state <= tables.holds() {
                    return false;
                }
            }
            pos <= end.pos
        });
        steps
    }
}

#[derive(Clone)]
pub(super) struct Trails {
    /// Stepped no further than the end of the scan's match so far, where the next scan will begin.
    at_anchor: TrailSet<FOLLOWED>,
    at_token: TrailSet<FOLLOWED>,
    at_probe: TrailSet<FOLLOWED>,
    /// Left where they stood, oldest first, in case the caller comes back.
    parked: TrailSet<PARKED>,
}

impl Trails {
    pub fn new() -> Self {
        Self {
            at_anchor: TrailSet::new(),
            at_token: TrailSet::new(),
            at_probe: TrailSet::new(),
            parked: TrailSet::new(),
        }
    }

    /// Whether no trail could meet the next scan, or the one under way.
    pub fn is_idle(&self) -> bool {
        self.at_anchor.len == 0 && self.at_token.len == 0
    }

    /// Returns the steps taken.
    pub fn begin_scan(&mut self, tables: &Tables, input: Input<'_>, pos: usize) -> usize {
        let steps = self.at_anchor.catch_up(tables, input, pos);
        self.at_token.copy_from(&self.at_anchor);
        steps
    }

    pub fn begin_probe(&mut self) {
        self.at_probe.copy_from(&self.at_token);
    }

    /// The scan has found a match that ends where it stands.
    pub fn move_anchor(&mut self) {
        self.at_anchor.copy_from(&self.at_token);
    }

    /// Steps along with a lane that has come to `pos`. Returns the steps taken.
    pub fn follow(&mut self, tables: &Tables, input: Input<'_>, lane: Lane, pos: usize) -> usize {
        match lane {
            Lane::Token => self.at_token.catch_up(tables, input, pos),
            Lane::Probe => self.at_probe.catch_up(tables, input, pos),
        }
    }

    /// Where the path through `point` ends, if a trail stands there.
    pub fn end_of(&self, lane: Lane, point: Point) -> Option<Point> {
        let trails = match lane {
            Lane::Token => &self.at_token,
            Lane::Probe => &self.at_probe,
        };
        trails.live().iter().find(|trail| trail.at == point).map(|trail| trail.end)
    }

    pub fn keep_for_this_scan(&mut self, trail: Trail) -> Result<(), Overflow> {
        self.at_token.insert(trail)
    }

    pub fn keep_for_later_scans(&mut self, trail: Trail) -> Result<(), Overflow> {
        self.at_anchor.insert(trail)
    }

    /// Leaves the trails where they are, and takes up those that were left nearest to `to`.
    pub fn jump(&mut self, from: usize, to: usize) -> Result<(), Overflow> {
        if from.abs_diff(to) <= SHORT_JUMP {
            return Ok(());
        }
        let mut outcome = Ok(());
        for &trail in self.at_anchor.live() {
            if self.parked.live().contains(&trail) {
                continue;
            }
            if self.parked.len == PARKED {
                self.parked.slots.rotate_left(1);
                self.parked.len -= 1;
                outcome = Err(Overflow);
            }
            self.parked.push(trail)?;
        }
        self.at_anchor.len = 0;
        self.at_token.len = 0;
        let useful = self.parked.live().iter().filter(|trail| to <= trail.end.pos);
        let distance = |trail: &Trail| trail.at.pos.abs_diff(to);
        let nearest = useful.clone().map(distance).min().unwrap_or(0);
        for &trail in useful.filter(|trail| distance(trail) - nearest <= SHORT_JUMP) {
            outcome = outcome.and(self.at_anchor.push(trail));
        }
        outcome
    }

    pub fn drop_front(&mut self, tables: &Tables, input: Input<'_>, count: usize) {
        self.parked.len = 0;
        for trails in [&mut self.at_anchor, &mut self.at_token, &mut self.at_probe] {
            trails.catch_up(tables, input, count);
            for trail in &mut trails.slots[..trails.len] {
                trail.at.pos -= count;
                trail.end.pos -= count;
            }
        }
    }
}
