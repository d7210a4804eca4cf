//! Packs a table's rows, as [`crate::automaton::unpack`] reads them.

use rustc_hash::FxHashMap;

/// rustc complains of a constant that takes two million calls and loops.
const MOST_STEPS: usize = 1_500_000;
const STEPS_PER_ROW: usize = 40;
/// How many of the latest rows like it a row is compared with, beside the first.
const RECENT_MODELS: usize = 3;

/// A run of cells that get one value.
struct Patch {
    start: usize,
    len: usize,
    value: u16,
}

/// `None` if unpacking would take too long. A row must have under 65,536 cells.
pub(super) fn pack(table: &[u16], width: usize) -> Option<Vec<u16>> {
    let rows: Vec<&[u16]> = table.chunks(width).collect();
    let zeros = vec![0; width];
    let mut rows_by_value: FxHashMap<u16, Vec<usize>> = FxHashMap::default();
    let mut packed = Vec::new();
    let mut steps = 0;
    for (index, &row) in rows.iter().enumerate() {
        let alike = rows_by_value.entry(commonest_value(row)).or_default();
        let models = alike.iter().rev().take(RECENT_MODELS).chain(alike.first());
        let options = models.map(|&model| (index - model, patches(rows[model], row)));
        let (distance, patches) = [(0, patches(&zeros, row))]
            .into_iter()
            .chain(options)
            .min_by_key(|(_, patches)| patches.len())?;
        alike.push(index);

        packed.extend([u16::try_from(distance).ok()?, patches.len() as u16]);
        let mut end = 0;
        for Patch { start, len, value } in patches {
            packed.extend([(start - end) as u16, len as u16, value]);
            end = start + len;
            steps += 1 + len;
        }
        steps += STEPS_PER_ROW;
        if steps > MOST_STEPS {
            return None;
        }
    }
    Some(packed)
}

/// Zero only if there is no other.
fn commonest_value(row: &[u16]) -> u16 {
    let mut values: Vec<u16> = row.iter().copied().filter(|&value| value != 0).collect();
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(0, |run| run[0])
}

fn patches(model: &[u16], row: &[u16]) -> Vec<Patch> {
    let mut patches: Vec<Patch> = Vec::new();
    for (column, &value) in row.iter().enumerate() {
        match patches.last_mut() {
            Some(last) if last.value == value && last.start + last.len == column => last.len += 1,
            _ if model[column] == value => {}
            _ => patches.push(Patch { start: column, len: 1, value }),
        }
    }
    patches
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::unpack::unpack;

    #[test]
    fn a_row_like_an_earlier_one_takes_one_patch() {
        let table = [0, 0, 0, 0, 0, 7, 0, 7, 1, 7, 7, 0, 7, 2, 7];
        let packed = pack(&table, 5).unwrap();
        assert!(packed.ends_with(&[1, 1, 3, 1, 2]));
        assert_eq!(unpack(5, &packed), table);
    }

    #[test]
    fn a_table_that_would_be_slow_to_unpack_is_not_packed() {
        assert_eq!(pack(&vec![1; 100_000], 2), None);
    }
}
