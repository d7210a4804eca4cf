//! flex's stack of start conditions can grow without end, and a lexer's holds 255 modes.

use std::collections::BTreeSet;

use crate::import::draft::{Draft, Entry, RuleId, Step};

/// An index into [`Draft::modes`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ModeId(usize);

/// What a rule that pops nothing does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    to: ModeId,
    pushes: bool,
    switches: bool,
}

struct Graph {
    /// For each mode.
    moves: Vec<BTreeSet<Move>>,
    /// The modes that have a rule that may pop.
    popping: BTreeSet<ModeId>,
}

/// Makes a `Switch` of each push that is never popped, and warns of each switch that may leave a push
/// behind. The rules in `unclear` may pop in code that did not carry over, and with `pops_anywhere`
/// so may code outside the rules. No mode may include another yet.
pub fn bound(draft: &mut Draft, unclear: &BTreeSet<RuleId>, pops_anywhere: bool) {
    let graph = Graph::new(draft, unclear);
    let is_popped = |from: ModeId| {
        pops_anywhere || graph.reached([from], None).iter().any(|mode| graph.popping.contains(mode))
    };
    let popped: Vec<bool> = (0..draft.modes.len()).map(ModeId).map(is_popped).collect();
    for index in 0..draft.rules.len() {
        let never_pops = move_of(draft, RuleId(index)).is_some_and(|it| !popped[it.to.0]);
        if never_pops && !unclear.contains(&RuleId(index)) {
            let steps = &mut draft.rules[index].steps;
            if let Some(Step::Push(mode) | Step::Switch(mode)) = steps.pop() {
                *steps = vec![Step::Switch(mode)];
            }
        }
    }

    let graph = Graph::new(draft, unclear);
    let nested: Vec<BTreeSet<ModeId>> =
        (0..draft.modes.len()).map(|mode| graph.nested_in(ModeId(mode))).collect();
    let mut leaving = BTreeSet::new();
    for from in (0..draft.modes.len()).map(ModeId) {
        let leaves = |it: Move| match it.to == from {
            true => it.switches && it.pushes,
            false => it.switches && nested[it.to.0].contains(&from),
        };
        leaving.extend(rules_of(draft, from).filter(|&id| move_of(draft, id).is_some_and(leaves)));
    }
    for id in leaving {
        let message = "this may leave a pushed mode without a pop, and a lexer gives errors once 255 \
            are pushed";
        draft.warn_of(id, message);
    }
}

impl Graph {
    fn new(draft: &Draft, unclear: &BTreeSet<RuleId>) -> Self {
        let modes = (0..draft.modes.len()).map(ModeId);
        let may_pop =
            |id: RuleId| unclear.contains(&id) || draft.rules[id.0].steps.contains(&Step::Pop);
        let moves = |mode| rules_of(draft, mode).filter_map(|id| move_of(draft, id)).collect();
        Self {
            moves: modes.clone().map(moves).collect(),
            popping: modes.filter(|&mode| rules_of(draft, mode).any(may_pop)).collect(),
        }
    }

    /// Where moves lead from `starts`, without entering `avoided`.
    fn reached(
        &self,
        starts: impl IntoIterator<Item = ModeId>,
        avoided: Option<ModeId>,
    ) -> BTreeSet<ModeId> {
        let mut reached = BTreeSet::new();
        let mut pending: Vec<ModeId> = starts.into_iter().collect();
        while let Some(mode) = pending.pop() {
            if Some(mode) != avoided && reached.insert(mode) {
                pending.extend(self.moves[mode.0].iter().map(|it| it.to));
            }
        }
        reached
    }

    /// The modes that the lexer can be in after a push from `outer`, until it comes back.
    fn nested_in(&self, outer: ModeId) -> BTreeSet<ModeId> {
        let pushes = self.moves[outer.0].iter().filter(|it| it.pushes);
        self.reached(pushes.map(|it| it.to), Some(outer))
    }
}

fn rules_of(draft: &Draft, mode: ModeId) -> impl Iterator<Item = RuleId> {
    draft.modes[mode.0].entries.iter().filter_map(|entry| match entry {
        Entry::Rule(id) => Some(*id),
        Entry::Include(_) => None,
    })
}

fn move_of(draft: &Draft, id: RuleId) -> Option<Move> {
    let steps = &draft.rules[id.0].steps;
    let (Step::Push(name) | Step::Switch(name)) = steps.last()? else { return None };
    let to = ModeId(draft.modes.iter().position(|mode| mode.name == *name)?);
    (!steps.contains(&Step::Pop)).then(|| Move {
        to,
        pushes: steps.iter().any(|step| matches!(step, Step::Push(_))),
        switches: matches!(steps.last(), Some(Step::Switch(_))),
    })
}
