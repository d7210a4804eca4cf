//! Unpacks a generated module's tables, while the module is being compiled.
//!
//! Most rows of a table are much like an earlier one, so each is written as: how many rows back its
//! model lies, or 0 for a row of zeros; the number of patches; and for each patch how many cells to
//! leave, how many to fill, and their value.

use crate::automaton::backport::copy;

/// A table of `LEN` cells, in rows of `width`.
pub const fn unpack<const LEN: usize>(width: usize, packed: &[u16]) -> [u16; LEN] {
    let mut table = [0; LEN];
    let mut row_start = 0;
    let mut read = 0;
    while row_start < LEN {
        let model_distance = packed[read] as usize * width;
        let patches_end = read + 2 + 3 * packed[read + 1] as usize;
        read += 2;
        if model_distance > 0 {
            let (earlier, rest) = table.split_at_mut(row_start);
            let model = earlier.split_at(row_start - model_distance).1;
            copy(rest.split_at_mut(width).0, model.split_at(width).0);
        }
        let mut cell = row_start;
        while read < patches_end {
            cell += packed[read] as usize;
            let fill_end = cell + packed[read + 1] as usize;
            let value = packed[read + 2];
            while cell < fill_end {
                table[cell] = value;
                cell += 1;
            }
            read += 3;
        }
        row_start += width;
    }
    table
}
