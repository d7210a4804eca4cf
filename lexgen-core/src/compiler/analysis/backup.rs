//! Where a scan can read on without bound and still come to nothing.

use crate::automaton::description::{Automaton, StateId};
use crate::compiler::components::Graph;

/// The moves between states that are not sure to accept. Node numbers are state numbers.
pub(crate) fn unsure_moves(automaton: &Automaton) -> Graph {
    let unsure = |state: &StateId| {
        *state > StateId::HOLDS
            && automaton.accepts[state.index()].iter().all(|it| it.probe != StateId::HOLDS)
    };
    let targets = |state: StateId| {
        let row = if unsure(&state) { automaton.row(state) } else { &[] };
        let mut targets: Vec<usize> =
            row.iter().copied().filter(unsure).map(StateId::index).collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    };
    Graph { successors: (0..automaton.state_count() as u32).map(StateId).map(targets).collect() }
}

pub(crate) fn on_cycles(graph: &Graph) -> Vec<usize> {
    let is_cycle =
        |nodes: &Vec<usize>| nodes.len() > 1 || graph.successors[nodes[0]].contains(&nodes[0]);
    graph.components().into_iter().filter(is_cycle).flatten().collect()
}

/// The states on loops in which no match is sure to end, nearest first.
pub(crate) fn futile_loops(automaton: &Automaton) -> Vec<StateId> {
    let mut states: Vec<StateId> =
        on_cycles(&unsure_moves(automaton)).into_iter().map(|node| StateId(node as u32)).collect();
    states.sort_unstable();
    states
}
