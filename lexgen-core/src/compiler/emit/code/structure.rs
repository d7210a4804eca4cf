//! Arranges steps so that Rust, which has no `goto`, can jump between them.
//!
//! Strongly connected steps become a loop, and the rest are put in an order in which every jump
//! goes forward. A forward jump is then a `break` out of a labelled block, or, if it is the only
//! way in, the target written in place.

use super::steps::{Program, StepId};
use crate::compiler::components::Graph;
use crate::compiler::recursion::deeper;

/// An index into [`Structure::units`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct UnitId(pub usize);

/// One step, or a loop of them.
pub(super) struct Unit {
    /// The steps that can be jumped to from outside.
    pub entries: Vec<StepId>,
    /// For a loop, its labelled units in order. Jumps to the entries go round the loop.
    pub inside: Option<Vec<UnitId>>,
    pub labelled: bool,
}

pub(super) struct Structure {
    pub units: Vec<Unit>,
    /// The labelled units outside all loops, in order.
    pub outermost: Vec<UnitId>,
    /// For each step, the unit that it is an entry of.
    pub unit_of: Vec<UnitId>,
    /// For each step, where it is jumped to from: a step, or the start.
    sources: Vec<Vec<Option<StepId>>>,
}

impl Structure {
    pub fn new(program: &Program) -> Self {
        let count = program.steps.len();
        let mut sources = vec![Vec::new(); count];
        for start in program.entries.iter().filter_map(|it| it.target()) {
            sources[start.0].push(None);
        }
        for (index, step) in program.steps.iter().enumerate() {
            step.arms
                .keys()
                .filter_map(|it| it.target())
                .for_each(|to| sources[to.0].push(Some(StepId(index))));
        }
        let mut structure = Self {
            units: Vec::new(),
            outermost: Vec::new(),
            unit_of: vec![UnitId(0); count],
            sources,
        };
        structure.outermost = structure.arrange(&(0..count).map(StepId).collect::<Vec<_>>());
        structure
    }

    /// Makes units of `steps`, which are sorted. Returns the labelled ones.
    fn arrange(&mut self, steps: &[StepId]) -> Vec<UnitId> {
        let mut graph = Graph { successors: vec![Vec::new(); steps.len()] };
        for (node, step) in steps.iter().enumerate() {
            let sources = self.sources[step.0].iter().flatten();
            for from in sources.filter_map(|from| steps.binary_search(from).ok()) {
                graph.successors[from].push(node);
            }
        }
        let mut labelled = Vec::new();
        for component in graph.components() {
            let mut members: Vec<StepId> = component.into_iter().map(|node| steps[node]).collect();
            members.sort_unstable();
            let outside = |from: &&Option<StepId>| {
                from.is_none_or(|from| members.binary_search(&from).is_err())
            };
            let ways_in = |step: &StepId| self.sources[step.0].iter().filter(outside).count();
            let is_labelled = members.iter().map(ways_in).sum::<usize>() > 1;
            let (entries, others): (Vec<StepId>, Vec<StepId>) =
                members.iter().partition(|step| ways_in(step) > 0);
            let inside = (members.len() > 1).then(|| deeper(|| self.arrange(&others)));
            let id = UnitId(self.units.len());
            entries.iter().for_each(|entry| self.unit_of[entry.0] = id);
            labelled.extend(is_labelled.then_some(id));
            self.units.push(Unit { entries, inside, labelled: is_labelled });
        }
        labelled
    }
}
