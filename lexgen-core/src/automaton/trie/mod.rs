//! The class of every scalar value.

#[cfg(feature = "alloc")]
mod runs;

use super::cells::Cells;
use super::ids::ClassId;

/// For each level from the root, how many of a value's bits are left for those below. Small nodes
/// are often equal, and are then stored once: the Unicode classes of names take 12 KB.
const BITS_BELOW: [u32; 4] = [12, 7, 3, 0];

/// The root comes first. A leaf holds classes, and any other node the offsets of its children.
/// Under `Bytes` it is empty.
#[derive(Clone)]
pub(crate) struct Trie(pub Cells);

impl Trie {
    #[inline]
    pub fn class_of(&self, value: u32) -> ClassId {
        if !self.0.high.is_empty() {
            return self.class_in_large(value);
        }
        let cells: &[u16] = &self.0.low;
        descend(value, |index| cells[index].into())
    }

    #[cold]
    fn class_in_large(&self, value: u32) -> ClassId {
        descend(value, |index| self.0.get(index))
    }
}

#[inline(always)]
fn descend(mut value: u32, read_cell: impl Fn(usize) -> u32) -> ClassId {
    let mut cell = 0;
    for bits in BITS_BELOW {
        cell = read_cell((cell + (value >> bits)) as usize);
        value &= (1 << bits) - 1;
    }
    ClassId(cell as u16)
}
