//! Remembers failed paths in fixed memory, by one point on each.
//!
//! The points are stepped along with later scans, which stop when they meet one. That costs a step
//! for each trail, so it suits only a few of them.

use crate::automaton::ids::{ClassId, Row};
use crate::automaton::input::Input;
use crate::automaton::tables::{Point, Symbol, Tables};

/// How many paths are followed at once without an allocator.
#[cfg(any(feature = "build", not(feature = "alloc")))]
pub(crate) const FIXED_TRAILS: usize = 64;
#[cfg(not(feature = "alloc"))]
const FOLLOWED: usize = FIXED_TRAILS;
/// With an allocator, a table takes over beyond this many.
#[cfg(feature = "alloc")]
const FOLLOWED: usize = 8;

/// How many trails are kept for places that the caller has jumped away from.
const PARKED: usize = 8;
/// Trails are stepped across a jump of up to this many bytes.
const SHORT_JUMP: usize = 256;

/// A point on a path, and where that path ends. No match ends on it after the point. A probe's
/// path ends in its verdict, and any other just before the dead state.
#[derive(Clone, Copy)]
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

/// A trail, followed in up to three places. Where it is not, its state is dead.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Slot {
    /// No further than the end of the scan's match so far, where the next scan will begin; or else
    /// ahead of all the lanes.
    pos: usize,
    /// At `pos`.
    anchor: Row,
    /// By [`Lane`]: at `pos`, or where that lane stands if that is further.
    lanes: [Row; 2],
    end_state: Row,
    end_pos: usize,
}

impl Slot {
    const BLANK: Self =
        Self { pos: 0, anchor: Row::DEAD, lanes: [Row::DEAD; 2], end_state: Row::DEAD, end_pos: 0 };

    fn token(&self) -> Row {
        self.lanes[Lane::Token as usize]
    }

    /// Steps the anchor up to `pos`. Returns the steps taken.
    fn catch_up(&mut self, tables: &Tables, input: Input<'_>, pos: usize) -> usize {
        let from = self.pos;
        while self.pos < pos && self.anchor != Row::DEAD {
            match tables.read(input, self.pos).filter(|_| pos <= self.end_pos) {
                Some(Symbol { class, len }) => {
                    self.anchor = step(tables, self.anchor, class);
                    self.pos += len;
                }
                None => self.anchor = Row::DEAD,
            }
        }
        self.pos - from
    }
}

/// A probe that has come to its verdict is followed no further.
fn step(tables: &Tables, state: Row, class: ClassId) -> Row {
    let next = tables.next(state, class);
    if next == tables.holds() { Row::DEAD } else { next }
}

#[derive(Clone)]
struct Slots<const CAPACITY: usize> {
    all: [Slot; CAPACITY],
    len: usize,
}

impl<const CAPACITY: usize> Slots<CAPACITY> {
    const EMPTY: Self = Self { all: [Slot::BLANK; CAPACITY], len: 0 };

    fn live(&self) -> &[Slot] {
        &self.all[..self.len]
    }

    fn live_mut(&mut self) -> &mut [Slot] {
        &mut self.all[..self.len]
    }

    fn push(&mut self, slot: Slot) -> Result<(), Overflow> {
        *self.all.get_mut(self.len).ok_or(Overflow)? = slot;
        self.len += 1;
        Ok(())
    }

    fn retain(&mut self, mut keep: impl FnMut(&mut Slot) -> bool) {
        for index in 0..core::mem::take(&mut self.len) {
            let mut slot = self.all[index];
            if keep(&mut slot) {
                self.all[self.len] = slot;
                self.len += 1;
            }
        }
    }
}

#[derive(Clone)]
pub(super) struct Trails {
    followed: Slots<FOLLOWED>,
    /// Left where they stood, oldest first, in case the caller comes back.
    parked: Slots<PARKED>,
}

impl Trails {
    pub fn new() -> Self {
        Self { followed: Slots::EMPTY, parked: Slots::EMPTY }
    }

    /// Whether no trail could meet the next scan, or the one under way.
    pub fn is_idle(&self) -> bool {
        self.followed.len == 0
    }

    /// Returns the steps taken.
    pub fn begin_scan(&mut self, tables: &Tables, input: Input<'_>, pos: usize) -> usize {
        let mut steps = 0;
        self.followed.retain(|slot| {
            steps += slot.catch_up(tables, input, pos);
            slot.lanes = [slot.anchor, Row::DEAD];
            slot.anchor != Row::DEAD
        });
        steps
    }

    pub fn begin_probe(&mut self) {
        for slot in self.followed.live_mut() {
            slot.lanes[Lane::Probe as usize] = slot.token();
        }
    }

    /// The scan has found a match that ends at `pos`, where it stands.
    pub fn move_anchor(&mut self, pos: usize) {
        self.followed.retain(|slot| {
            slot.pos = slot.pos.max(pos);
            slot.anchor = slot.token();
            slot.anchor != Row::DEAD
        });
    }

    /// Steps along with a lane that reads a character of this class at `from`. Returns the steps taken.
    #[inline]
    pub fn follow(&mut self, tables: &Tables, lane: Lane, from: usize, class: ClassId) -> usize {
        for slot in self.followed.live_mut().iter_mut().filter(|slot| slot.pos <= from) {
            slot.lanes[lane as usize] = step(tables, slot.lanes[lane as usize], class);
        }
        self.followed.len
    }

    /// Where the path through `point` ends, if a trail stands there.
    pub fn end_of(&self, lane: Lane, point: Point) -> Option<Point> {
        let is_met =
            |slot: &&Slot| slot.pos <= point.pos && slot.lanes[lane as usize] == point.state;
        let slot = self.followed.live().iter().find(is_met).filter(|_| point.state != Row::DEAD)?;
        Some(Point { pos: slot.end_pos, state: slot.end_state })
    }

    /// Adds a trail, first merging those that have run into each other. It is for the scan under
    /// way, which stands at its point, or for later ones, or both.
    pub fn add(
        &mut self,
        trail: Trail,
        for_this_scan: bool,
        for_later: bool,
    ) -> Result<(), Overflow> {
        let key = |slot: &Slot| {
            let pos = if slot.anchor == Row::DEAD { 0 } else { slot.pos };
            (pos, slot.anchor, if for_this_scan { slot.token() } else { Row::DEAD })
        };
        // They are few and nearly in order, and the library's sort would add 5 KB to a program.
        let slots = self.followed.live_mut();
        for next in 1..slots.len() {
            for at in (1..=next).rev() {
                if key(&slots[at - 1]) <= key(&slots[at]) {
                    break;
                }
                slots.swap(at - 1, at);
            }
        }
        let mut last = key(&Slot::BLANK);
        self.followed.retain(|slot| core::mem::replace(&mut last, key(slot)) != key(slot));
        let state_if = |is_wanted: bool| if is_wanted { trail.at.state } else { Row::DEAD };
        self.followed.push(Slot {
            pos: trail.at.pos,
            anchor: state_if(for_later),
            lanes: [state_if(for_this_scan), Row::DEAD],
            end_state: trail.end.state,
            end_pos: trail.end.pos,
        })
    }

    /// Leaves the trails where they are, and takes up those that were left nearest to `to`.
    pub fn jump(&mut self, from: usize, to: usize) -> Result<(), Overflow> {
        if from.abs_diff(to) <= SHORT_JUMP {
            return Ok(());
        }
        let mut outcome = Ok(());
        for slot in self.followed.live().iter().filter(|slot| slot.anchor != Row::DEAD) {
            let slot = Slot { lanes: [Row::DEAD; 2], ..*slot };
            if self.parked.live().contains(&slot) {
                continue;
            }
            if self.parked.len == PARKED {
                self.parked.all.rotate_left(1);
                self.parked.len -= 1;
                outcome = Err(Overflow);
            }
            self.parked.push(slot)?;
        }
        self.followed.len = 0;
        let useful = self.parked.live().iter().filter(|slot| to <= slot.end_pos);
        let distance = |slot: &Slot| slot.pos.abs_diff(to);
        let nearest = useful.clone().map(distance).min().unwrap_or(0);
        for &slot in useful.filter(|slot| distance(slot) - nearest <= SHORT_JUMP) {
            self.followed.push(slot)?;
        }
        outcome
    }

    pub fn drop_front(&mut self, tables: &Tables, input: Input<'_>, count: usize) {
        self.parked.len = 0;
        self.followed.retain(|slot| {
            slot.catch_up(tables, input, count);
            let is_kept = slot.pos >= count && slot.end_pos >= count;
            if is_kept {
                slot.pos -= count;
                slot.end_pos -= count;
            }
            is_kept
        });
    }
}
