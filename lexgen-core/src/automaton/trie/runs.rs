//! Between a trie and the runs of values that it stands for.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use super::{BITS_BELOW, Trie};
use crate::automaton::cells::Cells;
use crate::automaton::description::Alphabet;
use crate::automaton::ids::ClassId;

const LEAF_LEVEL: usize = BITS_BELOW.len() - 1;

/// The first value of each child of the node at `level` that starts with `first`.
fn children(level: usize, first: u32) -> impl Iterator<Item = u32> {
    let len = if level == 0 { u32::from(char::MAX) + 1 } else { 1 << BITS_BELOW[level - 1] };
    (first..first + len).step_by(1 << BITS_BELOW[level])
}

impl Trie {
    pub fn new(alphabet: &Alphabet) -> Self {
        if !alphabet.utf8 {
            return Self(Cells::new(&[]));
        }
        let mut builder = Builder {
            runs: &alphabet.runs,
            cells: vec![0; children(0, 0).count()],
            offsets: BTreeMap::new(),
            uniform: BTreeMap::new(),
        };
        let root = builder.node(0, 0);
        builder.cells[..root.len()].copy_from_slice(&root);
        Self(Cells::new(&builder.cells))
    }

    /// As [`Alphabet::runs`].
    pub fn runs(&self) -> Vec<(u32, ClassId)> {
        let mut runs = Vec::new();
        self.add_runs(0, 0, 0, &mut runs);
        runs
    }

    fn add_runs(&self, level: usize, offset: u32, first: u32, runs: &mut Vec<(u32, ClassId)>) {
        // A child that held one class throughout need not be read again straight away.
        let mut uniform = None;
        for (index, first) in (offset as usize..).zip(children(level, first)) {
            let cell = self.0.get(index);
            if uniform == Some(cell) {
                continue;
            }
            if level < LEAF_LEVEL {
                self.add_runs(level + 1, cell, first, runs);
            } else if runs.last().is_none_or(|&(_, class)| u32::from(class.0) != cell) {
                runs.push((first, ClassId(cell as u16)));
            }
            uniform = runs.last().is_some_and(|&(start, _)| start <= first).then_some(cell);
        }
    }
}

struct Builder<'b> {
    /// From the one that holds the value in hand.
    runs: &'b [(u32, ClassId)],
    cells: Vec<u32>,
    offsets: BTreeMap<Vec<u32>, u32>,
    /// By level, the cell for a child that holds one class throughout.
    uniform: BTreeMap<(usize, ClassId), u32>,
}

impl Builder<'_> {
    fn node(&mut self, level: usize, first: u32) -> Vec<u32> {
        children(level, first).map(|first| self.cell(level, first)).collect()
    }

    fn cell(&mut self, level: usize, first: u32) -> u32 {
        while self.runs.get(1).is_some_and(|&(next, _)| next <= first) {
            self.runs = &self.runs[1..];
        }
        let class = self.runs[0].1;
        if level == LEAF_LEVEL {
            return class.0.into();
        }
        let end = first + (1 << BITS_BELOW[level]);
        let is_uniform = self.runs.get(1).is_none_or(|&(next, _)| next >= end);
        if let Some(&known) = self.uniform.get(&(level, class)).filter(|_| is_uniform) {
            return known;
        }
        let child = self.node(level + 1, first);
        let offset = *self.offsets.entry(child).or_insert_with_key(|child| {
            self.cells.extend(child);
            (self.cells.len() - child.len()) as u32
        });
        if is_uniform {
            self.uniform.insert((level, class), offset);
        }
        offset
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trie_gives_back_its_runs_even_if_its_offsets_need_32_bits() {
        for (count, spacing) in [(1, 1), (300, 3701), (50_000, 11)] {
            let runs: Vec<_> =
                (0..count).map(|at| (at * spacing, ClassId(at as u16 + 2))).collect();
            let alphabet = Alphabet { utf8: true, class_count: runs.len() + 2, runs };
            let trie = Trie::new(&alphabet);
            assert_eq!(trie.0.high.is_empty(), count < 50_000);
            assert_eq!(trie.runs(), alphabet.runs);
            assert!((0..=char::MAX.into()).all(|it| trie.class_of(it) == alphabet.class_of(it)));
        }
    }
}
