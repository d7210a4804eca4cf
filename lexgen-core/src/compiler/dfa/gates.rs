//! Takes the echoes out of a [`Dfa`]'s modes, and leaves gates where they may start.

use indexmap::IndexSet;

use super::Dfa;
use super::explore::Ending;
use crate::automaton::description::StateId;
use crate::automaton::echoes::EchoId;
use crate::automaton::ids::ActionId;
use crate::compiler::spec::Spec;

/// States that come after those of a [`Dfa`]. The first is the gate's.
pub(super) struct Gates {
    /// For each, its successor on each class.
    pub next: Vec<StateId>,
    /// In place of the `Dfa`'s own.
    pub starts: Vec<StateId>,
}

impl Gates {
    pub fn new(dfa: &Dfa) -> Self {
        let class_count = dfa.classes.count();
        let gate = StateId(dfa.states.len() as u32);
        let has_echo =
            |state: StateId| dfa.states[state.index()].live.iter().any(|it| dfa.is_echo(it.rule));
        let mut next = vec![StateId::DEAD; class_count];
        let gated = |&start: &StateId| {
            if !has_echo(start) {
                return start;
            }
            let id = StateId(gate.0 + (next.len() / class_count) as u32);
            next.extend(dfa.row(start).iter().map(|&to| if has_echo(to) { gate } else { to }));
            id
        };
        let starts = dfa.starts.iter().map(gated).collect();
        Self { next, starts }
    }
}

/// The copies of actions that [`Echoes::outranked`](crate::automaton::echoes::Echoes::outranked) is about.
#[derive(Default)]
pub(super) struct Copies(pub IndexSet<(ActionId, EchoId)>);

impl Copies {
    /// The action and the probe of each ending that is no echo's.
    pub fn without_echoes(&mut self, spec: &Spec, endings: &[Ending]) -> Vec<(usize, StateId)> {
        let mut next_echo = None;
        let mut kept = Vec::new();
        for ending in endings.iter().rev() {
            let action = spec.rule(ending.rule).action;
            match (spec.echo_id(ending.rule), next_echo) {
                (Some(echo), _) => next_echo = Some(echo),
                (None, Some(echo)) => {
                    kept.push((
                        spec.actions.len() + self.0.insert_full((action, echo)).0,
                        ending.probe,
                    ));
                }
                (None, None) => kept.push((action.index(), ending.probe)),
            }
        }
        kept.reverse();
        kept
    }
}
