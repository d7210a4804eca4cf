//! Finds the [`Run`] of each state that loops, and of each probe that ends `Other` text.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use super::held::held_runs;
use super::{ByteSet, Run, Runs};
use crate::automaton::description::{Automaton, StateId};
use crate::automaton::ids::{ClassId, Row};
use crate::automaton::walker::{Walker, bytes_where, has, members};

/// A loop on fewer bytes than this is mostly short, and quicker to step through.
const LEAST_LOOP: u32 = 2;

/// The states nearest the start come first, in case there are more runs than numbers.
pub(crate) fn find_runs(automaton: &Automaton) -> Runs {
    let walker = Walker::new(automaton);
    let class_count = automaton.alphabet.class_count;
    let place =
        |state: usize| (state * Row::steps(class_count) as usize) >> Runs::row_shift(class_count);
    let mut runs: Vec<Run> = Vec::new();
    let mut numbers = vec![0; place(automaton.state_count())];
    let loops = automaton
        .by_depth()
        .into_iter()
        .filter_map(|(state, _)| Some((state, run_of(&walker, state)?)));
    for (state, run) in other_runs(&walker).into_iter().chain(loops) {
        let index = runs.iter().position(|&other| other == run).unwrap_or(runs.len());
        if let Ok(number) = u8::try_from(index + 1) {
            runs.extend((index == runs.len()).then_some(run));
            numbers[place(state.index())] = number;
        }
    }
    Runs::new(
        runs.into_iter().collect(),
        numbers.into_iter().collect(),
        held_runs(&walker),
        class_count,
    )
}

/// For each stop probe, the characters at which it fails at once, and after which it applies again.
fn other_runs(walker: &Walker<'_>) -> BTreeMap<StateId, Run> {
    let automaton = walker.automaton;
    let mut stops_by_mode: BTreeMap<StateId, Vec<&[StateId]>> = BTreeMap::new();
    for stops in automaton.other_stops.chunks(automaton.context_count()) {
        for &stop in stops.iter().filter(|&&stop| stop > StateId::HOLDS) {
            stops_by_mode.entry(stop).or_default().push(stops);
        }
    }
    let run = |(stop, modes): (StateId, Vec<&[StateId]>)| {
        let passes = |class: &ClassId| {
            let context = usize::from(automaton.contexts[class.index()]);
            automaton.row(stop)[class.index()] == StateId::DEAD
                && modes.iter().all(|stops| stops[context] == stop)
        };
        let loops = ByteSet::of(|byte| passes(&walker.classes[usize::from(byte)]));
        (stop, Run { loops, wide: walker.wide.iter().all(passes), ..Run::default() })
    };
    stops_by_mode.into_iter().map(run).collect()
}

fn run_of(walker: &Walker<'_>, state: StateId) -> Option<Run> {
    let needs_lookahead =
        |state: StateId| !walker.never_accepts(state) && walker.sure_action(state).is_none();
    if needs_lookahead(state) || !walker.automaton.row(state).contains(&state) {
        return None;
    }
    let loops = walker.between(state, state);
    if loops.count_ones() < LEAST_LOOP {
        return None;
    }
    // A bridge leads aside to a state that matches what this one does, and a harmless byte goes on
    // from there just as it would have from here.
    let matches_alike = |aside: StateId| {
        !needs_lookahead(aside) && walker.sure_action(aside) == walker.sure_action(state)
    };
    let goes_on_alike = |aside: StateId| {
        bytes_where(|byte| {
            let next = walker.step(state, byte);
            next != StateId::DEAD && walker.step(aside, byte) == next
        })
    };
    let (mut bridges, mut harmless) = (0, !0);
    for byte in members(!loops) {
        let aside = walker.step(state, byte);
        if aside != StateId::DEAD && matches_alike(aside) {
            bridges |= 1 << byte;
            harmless &= goes_on_alike(aside);
        }
    }
    Some(Run {
        loops: ByteSet::of(|byte| has(loops, byte)),
        bridges: ByteSet::of(|byte| has(bridges, byte)),
        harmless: ByteSet::of(|byte| bridges != 0 && has(harmless, byte)),
        is_bridged: bridges != 0 && harmless != 0,
        wide: walker.wide_between(state, state),
    })
}
