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
    pub fn class_of(&self, mut value: u32) -> ClassId {
        let mut cell = 0;
        for bits in BITS_BELOW {
            cell = self.0.get((cell + (value >> bits)) as usize);
            value &= (1 << bits) - 1;
        }
        ClassId(cell as u16)
    }
}
