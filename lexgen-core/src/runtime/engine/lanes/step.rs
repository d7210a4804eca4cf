//! Steps all the lanes of a block through the table, side by side, so that their loads overlap.

use crate::automaton::lanes::{Entry, LaneState, LaneTable};
use crate::runtime::engine::simd::kernel::{Job, Kernel};

pub(super) const LANES: usize = 8;
/// The lanes' bytes are copied side by side so many at a time. Then one register finds them all, and the
/// others can hold the states.
const TILE: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Lane {
    /// The offset of its first byte.
    pub origin: usize,
    pub state: LaneState,
}

/// Has each lane read `width` bytes of `text`, and leave their marks at the same offsets in `marks`. The
/// lanes are in order. Where two overlap, the marks of the earlier stay.
pub(super) struct Steps<'s> {
    pub table: &'s LaneTable,
    pub text: &'s [u8],
    pub lanes: &'s [Lane; LANES],
    pub width: usize,
    pub marks: &'s mut [u16],
}

impl Job for Steps<'_> {
    type Output = ();

    #[allow(unsafe_code, reason = "the hottest loop; `LaneTable::entry` is its safe twin")]
    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) {
        let table = self.table;
        if !K::HAS_VECTORS {
            return self.take(kernel, |state, byte| table.entry(state, byte));
        }
        assert!(self.lanes.iter().all(|lane| table.has_state(lane.state)));
        let mut columns = [table.entries().as_ptr(); 256];
        for (column, &start) in columns.iter_mut().zip(table.columns()) {
            *column = column.wrapping_add(start as usize);
        }
        // SAFETY: each state is one of the table's, as is each that it leads to, and every column has an
        // entry for each of those.
        self.take(kernel, |state, byte| unsafe { *columns[usize::from(byte)].add(state.index()) });
    }
}

impl Steps<'_> {
    #[inline(always)]
    fn take(mut self, kernel: impl Kernel, entry: impl Fn(LaneState, u8) -> Entry) {
        let mut states = self.lanes.map(|lane| lane.state);
        let mut tile = Tile { bytes: [[0; TILE]; LANES], marks: [[0; TILE]; LANES] };
        let whole = self.width - self.width % TILE;
        // With a constant length, the copies need no call.
        let mut next_block = self.text[self.marks.len()..].chunks(LANES * TILE);
        for done in (0..whole).step_by(TILE) {
            kernel.prefetch(next_block.next().unwrap_or_default());
            self.take_tile(&mut tile, &mut states, done, TILE, &entry);
        }
        if whole < self.width {
            self.take_tile(&mut tile, &mut states, whole, self.width % TILE, &entry);
        }
    }

    /// Takes `len` steps, after those that are `done`.
    #[inline(always)]
    fn take_tile(
        &mut self,
        tile: &mut Tile,
        states: &mut [LaneState; LANES],
        done: usize,
        len: usize,
        entry: impl Fn(LaneState, u8) -> Entry,
    ) {
        for (bytes, lane) in tile.bytes.iter_mut().zip(self.lanes) {
            bytes[..len].copy_from_slice(&self.text[lane.origin + done..][..len]);
        }
        for at in 0..len {
            for (lane, state) in states.iter_mut().enumerate() {
                let entry = entry(*state, tile.bytes[lane][at]);
                (tile.marks[lane][at], *state) = (entry.mark().0, entry.next());
            }
        }
        for (marks, lane) in tile.marks.iter().zip(self.lanes).rev() {
            self.marks[lane.origin + done..][..len].copy_from_slice(&marks[..len]);
        }
    }
}

#[repr(align(64))]
struct Tile {
    bytes: [[u8; TILE]; LANES],
    marks: [[u16; TILE]; LANES],
}
