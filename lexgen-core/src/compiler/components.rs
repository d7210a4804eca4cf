//! What can be reached in a graph, and its strongly connected components by Kosaraju's algorithm.

/// A directed graph on the nodes from 0 on.
pub(crate) struct Graph {
    /// For each node, those that it has an edge to.
    pub successors: Vec<Vec<usize>>,
}

impl Graph {
    /// In an order in which every edge between two components goes forward.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let all: Vec<usize> = (0..self.successors.len()).collect();
        let mut finished = self.post_order(&all);
        let reversed = self.reversed();
        let mut is_seen = vec![false; self.successors.len()];
        let mut components = Vec::new();
        while let Some(root) = finished.pop() {
            let mut members = Vec::new();
            reversed.visit(root, &mut is_seen, &mut members);
            if !members.is_empty() {
                components.push(members);
            }
        }
        components
    }

    /// The nodes that can be reached from `roots`, each after those first reached from it.
    pub fn post_order(&self, roots: &[usize]) -> Vec<usize> {
        let mut is_seen = vec![false; self.successors.len()];
        let mut finished = Vec::new();
        for &root in roots {
            self.visit(root, &mut is_seen, &mut finished);
        }
        finished
    }

    fn visit(&self, root: usize, is_seen: &mut [bool], finished: &mut Vec<usize>) {
        if std::mem::replace(&mut is_seen[root], true) {
            return;
        }
        let mut path = vec![(root, self.successors[root].iter())];
        while let Some((node, successors)) = path.last_mut() {
            if let Some(&next) = successors.find(|&&next| !is_seen[next]) {
                is_seen[next] = true;
                path.push((next, self.successors[next].iter()));
            } else {
                finished.push(*node);
                path.pop();
            }
        }
    }

    fn reversed(&self) -> Self {
        let mut successors = vec![Vec::new(); self.successors.len()];
        for (from, targets) in self.successors.iter().enumerate() {
            for &to in targets {
                successors[to].push(from);
            }
        }
        Self { successors }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_come_in_the_order_of_their_edges() {
        let successors = vec![vec![0], vec![2, 0], vec![4], vec![1, 0], vec![1]];
        let mut components = Graph { successors }.components();
        components.iter_mut().for_each(|members| members.sort());
        assert_eq!(components, [vec![3], vec![1, 2, 4], vec![0]]);
    }

    #[test]
    fn a_long_cycle_takes_no_stack() {
        let successors = (1..=200_000).map(|next| vec![next % 200_000]).collect();
        assert_eq!(Graph { successors }.components().len(), 1);
    }
}
