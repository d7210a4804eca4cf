//! Pruning, and Hopcroft's minimisation.

use std::ops::Range;

use crate::automaton::description::StateId;

/// For each state, the (class, state) pairs that lead to it. Edges to the dead state are left out.
struct Incoming {
    offsets: Vec<usize>,
    edges: Vec<(u32, u32)>,
}

impl Incoming {
    fn new(next: &[StateId], class_count: usize) -> Self {
        let mut offsets = vec![0; next.len() / class_count + 2];
        next.iter().filter(|&&to| to != StateId::DEAD).for_each(|to| offsets[to.index() + 2] += 1);
        for index in 1..offsets.len() {
            offsets[index] += offsets[index - 1];
        }
        let mut edges = vec![(0, 0); offsets[offsets.len() - 1]];
        for (from, row) in next.chunks(class_count).enumerate() {
            for (class, to) in row.iter().enumerate().filter(|&(_, &to)| to != StateId::DEAD) {
                edges[offsets[to.index() + 1]] = (class as u32, from as u32);
                offsets[to.index() + 1] += 1;
            }
        }
        Self { offsets, edges }
    }

    fn to(&self, state: u32) -> &[(u32, u32)] {
        &self.edges[self.offsets[state as usize]..self.offsets[state as usize + 1]]
    }
}

/// States in blocks, each block a range of `states`.
struct Partition {
    states: Vec<u32>,
    place_of: Vec<usize>,
    block_of: Vec<u32>,
    blocks: Vec<Range<usize>>,
    /// For each block, how many of its states have been moved to its front to be split off.
    marked: Vec<usize>,
}

impl Partition {
    fn new(keys: &[Option<usize>]) -> Self {
        let mut states: Vec<u32> = (0..keys.len() as u32).collect();
        states.sort_by_key(|&state| keys[state as usize]);
        let (mut place_of, mut block_of, mut blocks) =
            (vec![0; keys.len()], vec![0; keys.len()], Vec::new());
        let mut start = 0;
        for members in states.chunk_by(|&a, &b| keys[a as usize] == keys[b as usize]) {
            for (place, &state) in (start..).zip(members) {
                (place_of[state as usize], block_of[state as usize]) = (place, blocks.len() as u32);
            }
            blocks.push(start..start + members.len());
            start += members.len();
        }
        Self { states, place_of, block_of, marked: vec![0; blocks.len()], blocks }
    }

    /// Separates `members` from the rest of their blocks. Of each pair, the smaller is the new block.
    fn split(&mut self, members: &[u32], touched: &mut Vec<usize>) {
        for &state in members {
            let block = self.block_of[state as usize] as usize;
            let (place, front) =
                (self.place_of[state as usize], self.blocks[block].start + self.marked[block]);
            self.place_of.swap(state as usize, self.states[front] as usize);
            self.states.swap(place, front);
            touched.extend((self.marked[block] == 0).then_some(block));
            self.marked[block] += 1;
        }
        for block in touched.drain(..) {
            let Range { start, end } = self.blocks[block];
            let cut = start + std::mem::take(&mut self.marked[block]);
            if cut < end {
                let (smaller, larger) = if cut - start < end - cut {
                    (start..cut, cut..end)
                } else {
                    (cut..end, start..cut)
                };
                self.states[smaller.clone()]
                    .iter()
                    .for_each(|&it| self.block_of[it as usize] = self.blocks.len() as u32);
                self.blocks[block] = larger;
                self.blocks.push(smaller);
                self.marked.push(0);
            }
        }
    }
}

/// Maps each state to the first that no input tells from it. Label 0 means that a state accepts
/// nothing; states that can reach no other label map to the dead state.
pub(super) fn representatives(
    next: &[StateId],
    class_count: usize,
    labels: &[usize],
) -> Vec<StateId> {
    let incoming = Incoming::new(next, class_count);
    let mut keys: Vec<Option<usize>> =
        labels.iter().map(|&label| (label != 0).then_some(label)).collect();
    let mut pending: Vec<u32> =
        (0..labels.len() as u32).filter(|&state| keys[state as usize].is_some()).collect();
    while let Some(state) = pending.pop() {
        for &(_, from) in incoming.to(state) {
            if keys[from as usize].is_none() {
                keys[from as usize] = Some(0);
                pending.push(from);
            }
        }
    }

    // Block 0 holds the dead states. It never splits, and splitting by all others implies
    // splitting by it. Each new block is the smaller half of an old one, and gets its turn.
    let mut partition = Partition::new(&keys);
    let (mut by_class, mut classes, mut touched) =
        (vec![Vec::new(); class_count], Vec::new(), Vec::new());
    let mut splitter = 1;
    while let Some(range) = partition.blocks.get(splitter) {
        for &(class, from) in
            partition.states[range.clone()].iter().flat_map(|&state| incoming.to(state))
        {
            classes.extend(by_class[class as usize].is_empty().then_some(class as usize));
            by_class[class as usize].push(from);
        }
        for class in classes.drain(..) {
            partition.split(&by_class[class], &mut touched);
            by_class[class].clear();
        }
        splitter += 1;
    }

    let mut firsts = vec![None; partition.blocks.len()];
    (0..)
        .zip(partition.block_of)
        .map(|(state, block)| *firsts[block as usize].get_or_insert(StateId(state)))
        .collect()
}
