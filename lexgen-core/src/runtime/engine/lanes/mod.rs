//! The engine for a caller who wants all the items, and so has no branch to share with the lexer.
//!
//! One walk through a table waits for each of its loads. So the text is cut into a [`block`] of lanes,
//! which [`step`] side by side, with no branch, and leave a mark wherever an item ends. Each lane but the
//! first starts at a guess. Its marks count only from one that agrees with the lexer's cursor. From there
//! [`gather`] makes a [`stretch`] of items, up to a mark that is unsure. The ordinary lexer reads what lies
//! between, and all else where the [`ledger`] says that it is faster.

mod block;
mod gather;
#[cfg(all(feature = "compiler", any(test, feature = "internals")))]
pub(crate) mod hooks;
mod ledger;
mod origins;
mod step;
pub(crate) mod stretch;

use alloc::vec::Vec;

use self::block::{Block, Fill, WIDEST_LANE};
use self::gather::{Bounds, Gather, Stop};
use self::ledger::Ledger;
use self::stretch::Stretch;
use super::simd::marks::{CHUNK, GROUP};
use super::simd::{IS_UNOPTIMISED, Simd};
use crate::automaton::backport::select;
use crate::automaton::ids::ModeId;
use crate::automaton::lanes::build::build;
use crate::automaton::lanes::{LaneTable, Mark};
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Cursor;
use crate::runtime::text::trusted::Trusted;

/// A stretch of about so many items needs at most this much more room.
pub(crate) const OVERSHOOT: usize = CHUNK + GROUP;
/// Less text than this does not repay the setting up of a block.
const SHORTEST_BLOCK: usize = 768;
/// How many bytes of input repay the building of one entry of the table.
const BYTES_FOR_AN_ENTRY: usize = 8;
/// While the lanes are wrong, they are asked again after half as much text again, but no more than this.
const LONGEST_REPAIR: usize = 128;
/// After so much text in another mode than the lanes began in, they are begun again.
const LONGEST_DETOUR: usize = 512;

/// Who reads next.
pub(crate) enum Turn<'l> {
    /// The cursor has moved past these items.
    Lanes(Stretch<'l>),
    /// The ordinary lexer does, for at least one item, and until one ends at or past this offset.
    Lexer { until: usize },
}

/// What the lanes do when they are next asked.
#[derive(Clone, Copy)]
enum Next {
    Fill,
    Gather,
    /// Give way to the ordinary lexer.
    Yield,
    /// See if they agree with it again.
    Compare(Repair),
}

#[derive(Clone, Copy)]
struct Repair {
    start: usize,
    /// Where the lexer was last seen in the mode that the lanes began in.
    detour_start: usize,
}

/// Kinds whose tokens the ordinary lexer must read, so that it stands just after each.
pub trait Reserved {
    const IS_EMPTY: bool;

    fn has(kind: usize) -> bool;
}

fn doubt_reserved<R: Reserved>(marks: &mut [u16], kind_mask: u16) {
    for mark in marks {
        let is_reserved = Mark(*mark).is_token() & R::has((*mark & kind_mask).into());
        *mark = select(is_reserved, Mark::UNSURE.0, *mark);
    }
}

/// The lanes' state, for one input whose bytes stay where they are.
pub(crate) struct Lanes<'t> {
    tables: &'t Tables,
    table: &'t LaneTable,
    simd: Simd,
    widest: usize,
    shortest: usize,
    ledger: Ledger<'t>,
    /// For `block`'s marks and for `bounds`, so that there is one allocation.
    room: Vec<u16>,
    block: Block,
    next: Next,
    doubt_reserved: Option<fn(&mut [u16], u16)>,
}

impl<'t> Lanes<'t> {
    /// For an input of which `len` bytes are left, unless the ordinary lexer had better read all of them.
    #[inline]
    pub fn new(tables: &'t Tables, simd: Simd, len: usize) -> Option<Self> {
        #[cfg(all(feature = "compiler", any(test, feature = "internals")))]
        if let Some(widest) = hooks::forced_width() {
            let table = tables.lane_cache.table(0, 0, || build(tables))?;
            let ledger = Ledger::generous(tables);
            return Some(Self { widest, shortest: 0, ..Self::over(tables, table, simd, ledger) });
        }
        if len < SHORTEST_BLOCK || IS_UNOPTIMISED || !simd.has_vectors() {
            None
        } else {
            Self::if_they_pay(tables, simd, len)
        }
    }

    fn if_they_pay(tables: &'t Tables, simd: Simd, len: usize) -> Option<Self> {
        let price = BYTES_FOR_AN_ENTRY * tables.rows.low.len();
        let table = tables.lane_cache.table(len, price, || build(tables))?;
        Some(Self::over(tables, table, simd, Ledger::new(tables)))
    }

    fn over(tables: &'t Tables, table: &'t LaneTable, simd: Simd, ledger: Ledger<'t>) -> Self {
        Self {
            tables,
            table,
            simd,
            widest: WIDEST_LANE,
            shortest: SHORTEST_BLOCK,
            ledger,
            room: Vec::new(),
            block: Block::NONE,
            next: Next::Fill,
            doubt_reserved: None,
        }
    }

    /// The same, but their stretches end before each token of these kinds.
    pub fn without<R: Reserved>(self) -> Self {
        Self { doubt_reserved: (!R::IS_EMPTY).then_some(doubt_reserved::<R>), ..self }
    }

    /// The mode in which the item of the last stretch that ends at `end` began.
    pub fn began_in(&self, end: usize) -> ModeId {
        self.table.began_in(Mark(self.room[end - self.block.start]))
    }

    /// Moves `cursor` past about `most` items, skipped text included, or leaves the next to the ordinary
    /// lexer. The cursor must be between two items, and not before a byte-order mark.
    pub fn take_turn(
        &mut self,
        text: &[u8],
        cursor: &mut Cursor,
        trusted: &mut Trusted,
        most: usize,
    ) -> Turn<'_> {
        let pos = cursor.pos();
        loop {
            match self.next {
                Next::Fill if text.len() - pos < self.shortest => {
                    return Turn::Lexer { until: usize::MAX };
                }
                Next::Fill => {
                    if let Some(until) = self.ledger.pause(pos..text.len()) {
                        return Turn::Lexer { until };
                    }
                    self.fill(text, cursor, trusted);
                }
                Next::Gather => {
                    let count = self.gather(cursor, most);
                    if count > 0 {
                        let (_, bounds) = Bounds::split(&mut self.room, self.block.len);
                        return Turn::Lanes(Stretch::new(
                            self.table, self.simd, pos, bounds, count,
                        ));
                    }
                }
                Next::Yield => {
                    self.ledger.charge_repair();
                    self.next = Next::Compare(Repair { start: pos, detour_start: pos });
                    return Turn::Lexer { until: pos };
                }
                Next::Compare(repair) => {
                    self.next = self.compare(cursor, repair);
                    if let Next::Compare(_) = self.next {
                        return Turn::Lexer {
                            until: pos + LONGEST_REPAIR.min((pos - repair.start) / 2),
                        };
                    }
                }
            }
        }
    }

    /// The ordinary lexer reads on from `pos`, though it was their turn.
    pub fn give_way(&mut self, pos: usize) {
        if let Next::Gather | Next::Yield = self.next {
            self.next = Next::Compare(Repair { start: pos, detour_start: pos });
        }
    }

    /// The caller reads no further than `pos`, though the input goes on.
    pub fn break_off(mut self, pos: usize) {
        self.ledger.cut_pause_short(pos);
    }

    fn fill(&mut self, text: &[u8], cursor: &Cursor, trusted: &mut Trusted) {
        let Self { tables, table, simd, widest, .. } = *self;
        let room = &mut self.room;
        self.block = simd.run(Fill { tables, table, text, cursor, trusted, simd, widest, room });
        if let Some(doubt) = self.doubt_reserved {
            doubt(&mut self.room[..self.block.len], table.kind_mask());
        }
        #[cfg(all(feature = "compiler", any(test, feature = "internals")))]
        hooks::count_use(self.block.stepped, 0);
        self.ledger.charge_block(self.block.stepped);
        // The first mark ends no item, but it is unsure if the first byte alone cannot begin one.
        let has_begun = self.block.mark_at(&self.room, self.block.start) == Some(Mark::NONE);
        self.next = if has_begun { Next::Gather } else { Next::Yield };
    }

    /// Returns how many items it has passed.
    fn gather(&mut self, cursor: &mut Cursor, most: usize) -> usize {
        let (table, block, pos) = (self.table, &self.block, cursor.pos());
        let (marks, bounds) = Bounds::split(&mut self.room, block.len);
        let marks = &marks[pos - block.start + 1..];
        let (count, stop) = self.simd.run(Gather { table, marks, bounds, cursor, most });
        #[cfg(all(feature = "compiler", any(test, feature = "internals")))]
        hooks::count_use(0, cursor.pos() - pos);
        self.ledger.credit(count, cursor.pos() - pos);
        self.next = match stop {
            Stop::Full => Next::Gather,
            Stop::End if cursor.pos() > block.start => Next::Fill,
            Stop::End | Stop::Doubt => Next::Yield,
        };
        count
    }

    fn compare(&self, cursor: &Cursor, mut repair: Repair) -> Next {
        let (pos, mode) = (cursor.pos(), cursor.mode());
        let Some(mark) = self.block.mark_at(&self.room, pos) else { return Next::Fill };
        if self.table.step(mark).is_some_and(|step| step.to == mode) {
            return Next::Gather;
        } else if mode == self.block.mode {
            repair.detour_start = pos;
        }
        if pos - repair.detour_start > LONGEST_DETOUR { Next::Fill } else { Next::Compare(repair) }
    }
}
