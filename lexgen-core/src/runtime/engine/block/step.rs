//! Stage 2: runs the fused table over a block's columns, in lanes side by side.
//!
//! One lane waits for each load before it can start the next; several keep the processor busy.
//! All but the first start from a guess, which is repaired afterwards.

use core::mem::MaybeUninit;

use super::buffers::assume_init;
use crate::runtime::tables::fused::{Fused, NO_MARK, ROW_UNIT};

/// A row that the table named, in units of [`ROW_UNIT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct TrustedRow(usize);

#[derive(Clone, Copy)]
struct Stepper<'t>(&'t [u32]);

impl<'t> Stepper<'t> {
    #[inline]
    fn new(fused: &'t Fused) -> Self {
        fused.verify();
        Self(&fused.entries)
    }

    #[inline]
    fn trust(self, row: u16) -> TrustedRow {
        assert!(usize::from(row) * ROW_UNIT + 256 <= self.0.len(), "corrupt tables");
        TrustedRow(row.into())
    }

    #[inline(always)]
    fn entry(self, row: TrustedRow, column: u8) -> u32 {
        // SAFETY: a trusted row has 256 entries from its start on: `trust` checks that for the
        // first, and `Fused::verify` for every row that an entry names.
        unsafe { *self.0.get_unchecked(row.0 * ROW_UNIT + usize::from(column)) }
    }

    /// Moves `row` on by one column, and returns the mark.
    #[inline(always)]
    fn step(self, row: &mut TrustedRow, column: u8) -> u16 {
        let entry = self.entry(*row, column) as usize;
        *row = TrustedRow(entry >> 16);
        entry as u16
    }

    /// Steps one stage from `row`. Where the row stays as it is, as in a comment, no load waits for
    /// another. Returns how often it changed.
    #[inline(always)]
    fn restep(
        self,
        row: &mut TrustedRow,
        columns: &[u8; STAGE],
        marks: &mut [u16; STAGE],
    ) -> usize {
        *marks = [NO_MARK; STAGE];
        let (mut at, mut changes) = (0, 0);
        loop {
            let staying = (row.0 as u32) << 16 | u32::from(NO_MARK);
            let Some(run) =
                columns[at..].iter().position(|&column| self.entry(*row, column) != staying)
            else {
                return changes;
            };
            marks[at + run] = self.step(row, columns[at + run]);
            at += run + 1;
            changes += 1;
        }
    }

    /// Steps from the true `row` and from `guess` until they meet, and returns how far that was.
    #[inline(always)]
    fn meet(
        self,
        row: &mut TrustedRow,
        mut guess: TrustedRow,
        columns: &[u8],
        marks: &mut [u16],
    ) -> Option<usize> {
        marks.iter_mut().zip(columns).position(|(mark, &column)| {
            *mark = self.step(row, column);
            self.step(&mut guess, column);
            *row == guess
        })
    }
}

pub(super) struct Stepped<'b> {
    /// The mark before each column.
    pub marks: &'b mut [u16],
    pub last_row: u16,
    /// Roughly how many cycles the repairs took.
    pub repaired: usize,
}

/// Steps `columns` from `row` in one lane. Those past the first `used` are padding.
#[inline]
pub(super) fn one_lane<'b>(
    fused: &Fused,
    columns: &[u8],
    used: usize,
    row: u16,
    buffer: &'b mut [MaybeUninit<u16>],
) -> Stepped<'b> {
    let (stepper, buffer) = (Stepper::new(fused), &mut buffer[..columns.len()]);
    let mut row = stepper.trust(row);
    buffer.fill(MaybeUninit::new(NO_MARK));
    for (mark, &column) in buffer.iter_mut().zip(columns).take(used) {
        mark.write(stepper.step(&mut row, column));
    }
    // SAFETY: every mark was filled.
    Stepped { marks: unsafe { assume_init(buffer) }, last_row: row.0 as u16, repaired: 0 }
}

#[derive(Clone, Copy)]
pub(super) struct StartRows {
    /// The true row, for the first lane.
    pub first: u16,
    /// For all the others.
    pub guess: u16,
}

pub(super) const LANES: usize = 8;

/// Lanes note their rows this often, so that a repair can tell when it has rejoined them.
pub(super) const STAGE: usize = 32;
/// A stage that changes row this often is in the thick of tokens, and not in a comment or string.
const BUSY_STAGE: usize = 6;
const CYCLES_PER_WAIT: usize = 8;

/// Steps `LANES * STAGES * 32` columns. Meanwhile the `upcoming` input is fetched into the cache.
#[inline(never)]
pub(super) fn many_lanes<'b, const STAGES: usize>(
    fused: &Fused,
    columns: &[u8],
    start: StartRows,
    upcoming: &[u8],
    buffer: &'b mut [MaybeUninit<u16>],
) -> Stepped<'b> {
    let lane_len = STAGES * STAGE;
    let (columns, buffer) = (&columns[..LANES * lane_len], &mut buffer[..LANES * lane_len]);
    let stepper = Stepper::new(fused);
    let guess = stepper.trust(start.guess);
    let mut rows = [guess; LANES];
    rows[0] = stepper.trust(start.first);
    let mut noted = [rows; STAGES];
    for (stage, noted) in noted.iter_mut().enumerate() {
        for offset in 0..STAGE {
            for (lane, row) in rows.iter_mut().enumerate() {
                let at = lane * lane_len + stage * STAGE + offset;
                buffer[at].write(stepper.step(row, columns[at]));
            }
        }
        *noted = rows;
        prefetch(upcoming, stage * LANES * STAGE..(stage + 1) * LANES * STAGE);
    }
    // SAFETY: the loops wrote every mark.
    let marks = unsafe { assume_init(buffer) };

    let (mut row, mut repaired) = (rows[0], 0);
    let lanes = columns.chunks_exact(lane_len).zip(marks.chunks_exact_mut(lane_len)).enumerate();
    for (lane, (columns, marks)) in lanes.skip(1) {
        let met = stepper.meet(&mut row, guess, &columns[..STAGE], &mut marks[..STAGE]);
        repaired += CYCLES_PER_WAIT * met.unwrap_or(STAGE);
        let (columns, marks) = (columns.as_chunks::<STAGE>().0, marks.as_chunks_mut::<STAGE>().0);
        let (mut stage, mut busy) = (1, false);
        while met.is_none() && stage < STAGES && row != noted[stage - 1][lane] {
            if busy && STAGES > 1 && stage + LANES <= STAGES {
                // The guess took text for a string, or the reverse, and may never come right.
                let short = &mut [MaybeUninit::uninit(); LANES * STAGE];
                let rows = StartRows { first: row.0 as u16, ..start };
                let stepped =
                    many_lanes::<1>(fused, columns[stage..].as_flattened(), rows, &[], short);
                marks[stage..stage + LANES].as_flattened_mut().copy_from_slice(stepped.marks);
                busy = stepped.marks[(LANES - 1) * STAGE..] != [NO_MARK; STAGE];
                row = stepper.trust(stepped.last_row);
                stage += LANES;
                repaired += 2 * LANES * STAGE + stepped.repaired;
            } else {
                let changes = stepper.restep(&mut row, &columns[stage], &mut marks[stage]);
                busy = changes >= BUSY_STAGE;
                stage += 1;
                repaired += STAGE + 2 * CYCLES_PER_WAIT * changes;
            }
        }
        if met.is_some() || stage < STAGES {
            row = rows[lane];
        }
    }
    Stepped { marks, last_row: row.0 as u16, repaired }
}

#[inline(always)]
#[allow(unused_variables, reason = "only some processors have a use for them")]
fn prefetch(bytes: &[u8], span: core::ops::Range<usize>) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    for line in bytes.get(span).unwrap_or_default().chunks_exact(64) {
        use core::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: SSE is there, and the address lies in `bytes`.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(line.as_ptr().cast()) };
    }
}
