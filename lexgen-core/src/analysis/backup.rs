//! Where a scan can read on without bound and still come to nothing.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

use crate::runtime::tables::automaton::{Automaton, StateId};

/// The moves between states that are not sure to accept. Node numbers are state numbers.
fn unsure_moves(automaton: &Automaton) -> DiGraph<(), ()> {
    let unsure = |state: &StateId| {
        *state > StateId::HOLDS
            && automaton.accepts[state.index()].iter().all(|it| it.probe != StateId::HOLDS)
    };
    let states = (0..automaton.state_count() as u32).map(StateId).filter(unsure);
    DiGraph::from_edges(states.flat_map(|state| {
        let mut targets: Vec<StateId> =
            automaton.row(state).iter().copied().filter(unsure).collect();
        targets.sort_unstable();
        targets.dedup();
        targets.into_iter().map(move |next| (state.0, next.0))
    }))
}

fn on_cycles(graph: &DiGraph<(), ()>) -> Vec<NodeIndex> {
    let is_cycle =
        |nodes: &Vec<NodeIndex>| nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]);
    kosaraju_scc(graph).into_iter().filter(is_cycle).flatten().collect()
}

/// The states on loops in which no match is sure to end, nearest first.
pub(super) fn futile_loops(automaton: &Automaton) -> Vec<StateId> {
    let mut states: Vec<StateId> = on_cycles(&unsure_moves(automaton))
        .into_iter()
        .map(|node| StateId(node.index() as u32))
        .collect();
    states.sort_unstable();
    states
}

/// An estimate from above of how many runs the linear-time guard must remember at once: one for
/// each state on or after a futile loop, and one for each position on the way there.
pub(crate) fn most_trails(automaton: &Automaton, backtrack_limit: usize) -> usize {
    let graph = unsure_moves(automaton);
    let mut search = Dfs::empty(&graph);
    search.stack = on_cycles(&graph);
    match std::iter::from_fn(|| search.next(&graph)).count() {
        0 => 0,
        looping => looping + backtrack_limit,
    }
}
