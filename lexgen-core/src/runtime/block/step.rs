//! Stage 2: runs the fused table over a block's columns, in lanes side by side.
//!
//! One lane waits for each load before it can start the next; several keep the processor busy.
//! All but the first start from a guess, which is repaired afterwards.

use core::mem::MaybeUninit;

use super::assume_init;
use super::fused::{Fused, NO_MARK, ROW_UNIT};

/// A row that the table named, in units of [`ROW_UNIT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct TrustedRow(u32);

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

    /// Moves `row` on by one column, and returns the mark.
    #[inline(always)]
    fn step(self, row: &mut TrustedRow, column: u8) -> u16 {
        let index = row.0 as usize * ROW_UNIT + usize::from(column);
        // SAFETY: a trusted row has 256 entries from its start on: `trust` checks that for the
        // first, and `Fused::verify` for every row that an entry names.
        let entry = unsafe { *self.0.get_unchecked(index) };
        *row = TrustedRow(entry >> 16);
        entry as u16
    }
}

pub(super) struct Stepped<'b> {
    /// The mark before each column.
    pub marks: &'b mut [u16],
    pub last_row: u16,
    /// How many columns had to be stepped again.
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

pub(super) const LANES: usize = 8;

/// Steps `LANES * LANE` columns from `row`. Later lanes start from `guess`.
#[inline(never)]
pub(super) fn many_lanes<'b, const LANE: usize>(
    fused: &Fused,
    columns: &[u8],
    (row, guess): (u16, u16),
    buffer: &'b mut [MaybeUninit<u16>],
) -> Stepped<'b> {
    let (columns, buffer) = (&columns[..LANES * LANE], &mut buffer[..LANES * LANE]);
    let stepper = Stepper::new(fused);
    let guess = stepper.trust(guess);
    let mut rows = [guess; LANES];
    rows[0] = stepper.trust(row);
    for offset in 0..LANE {
        for (lane, row) in rows.iter_mut().enumerate() {
            let at = lane * LANE + offset;
            buffer[at].write(stepper.step(row, columns[at]));
        }
    }
    // SAFETY: the loops wrote every mark.
    let marks = unsafe { assume_init(buffer) };

    let (mut row, mut repaired) = (rows[0], 0);
    let lanes = columns.chunks_exact(LANE).zip(marks.chunks_exact_mut(LANE)).zip(rows);
    for ((columns, marks), lane_end) in lanes.skip(1) {
        let mut guessed = guess;
        for (mark, &column) in marks.iter_mut().zip(columns) {
            *mark = stepper.step(&mut row, column);
            stepper.step(&mut guessed, column);
            repaired += 1;
            if row == guessed {
                row = lane_end;
                break;
            }
        }
    }
    Stepped { marks, last_row: row.0 as u16, repaired }
}
