//! Whether the linear-time guard has room enough without an allocator.
//!
//! It keeps a trail for each scan that has failed far ahead, and trails in one state are merged. So
//! it needs a place for each state that such scans can be in at one point of one text. Two states
//! that never meet so can share a place, which makes this a colouring of the graph of those that do.

use rustc_hash::FxHashSet;

use super::backup::{on_cycles, unsure_moves};
use crate::automaton::description::{Automaton, StateId};
use crate::compiler::components::Graph;
use crate::compiler::dfa::{Dfa, Minimal};
use crate::compiler::spec::Spec;
use crate::runtime::engine::guard::trails::FIXED_TRAILS;
use crate::{Code, Diagnostic};

/// One trail is being added, and one may stand where a match has just ended.
const ROOM: usize = FIXED_TRAILS - 2;
/// Past this many pairs of states the search stops, and takes the room to be too small.
const MOST_PAIRS: usize = 1_000_000;

/// A state that may be one too many for the guard. If there is none, time is linear on every input.
pub(crate) fn crowded_state(automaton: &Automaton) -> Option<StateId> {
    let unsure = unsure_moves(automaton);
    // With no loop to fail in, no scan backs up more than a fixed distance.
    let looping = StateId(*on_cycles(&unsure).first()? as u32);
    let trailed = trailed_states(automaton, &unsure);
    if trailed.iter().filter(|&&it| it).count() <= ROOM {
        return None;
    }
    let Some(pairs) = meeting_pairs(automaton, &trailed) else { return Some(looping) };
    let mut earlier: Vec<Vec<usize>> = vec![Vec::new(); trailed.len()];
    for [low, high] in pairs.into_iter().map(|pair| pair.map(StateId::index)) {
        earlier[high].extend((trailed[low] && trailed[high]).then_some(low));
    }
    let mut places = vec![0; trailed.len()];
    for (state, others) in earlier.iter().enumerate() {
        let taken: u64 = others.iter().fold(0, |taken, &other| taken | 1 << places[other]);
        places[state] = taken.trailing_ones() as usize;
        if places[state] >= ROOM {
            return Some(StateId(state as u32));
        }
    }
    None
}

/// The note on a state that the guard may have no room for, unless the spec allows it. A probe's
/// belongs to no one rule.
pub(crate) fn needs_alloc(
    spec: &Spec,
    dfa: &Dfa,
    minimal: &Minimal,
    state: StateId,
) -> Option<Diagnostic> {
    let origin = minimal.origins[state.index()];
    let rule = origin.and_then(|it| dfa.states[it.index()].live.first()).map(|live| live.rule);
    let (subject, span) = match rule.map(|id| spec.rule(id)) {
        Some(rule) => (format!("rule `{}`", rule.label), &rule.span),
        None => ("the spec's lookahead".into(), &spec.modes[0].span),
    };
    let message =
        format!("{subject} can fail in so many ways at once that linear time needs an allocator");
    let help = "a module of it compiles only with the `alloc` feature of lexgen-core; to do without, \
                and let hostile input take quadratic time, add `allow: [\"needs-alloc\"]`";
    let is_allowed = spec.allowed.contains(&Code::NeedsAlloc)
        || rule.is_some_and(|id| spec.allows(Code::NeedsAlloc, id));
    (!is_allowed).then(|| Diagnostic::new(Code::NeedsAlloc, message, span.clone()).with_help(help))
}

/// For each state, whether a scan can pass it while it reads more than the limit in vain.
fn trailed_states(automaton: &Automaton, unsure: &Graph) -> Vec<bool> {
    let backtrack_limit = automaton.backtrack_limit();
    let alphabet = &automaton.alphabet;
    let mut class_lens = vec![1; alphabet.class_count];
    for (range, class) in alphabet.ranges().filter(|_| alphabet.utf8) {
        class_lens[class.index()] = char::from_u32(*range.end()).map_or(3, char::len_utf8);
    }
    // The bytes that a step into each state can take. On a loop, there is no end to them.
    let mut lens = vec![0; automaton.state_count()];
    for (index, state) in automaton.next.iter().enumerate() {
        lens[state.index()] = class_lens[index % class_lens.len()].max(lens[state.index()]);
    }
    on_cycles(unsure).into_iter().for_each(|state| lens[state] = backtrack_limit + 1);

    let order: Vec<usize> = unsure.components().into_iter().flatten().collect();
    let mut before = vec![0; lens.len()];
    for &state in &order {
        for &next in &unsure.successors[state] {
            before[next] = before[next].max(before[state] + lens[state]);
        }
    }
    let mut from_here = lens.clone();
    for &state in order.iter().rev() {
        let further = unsure.successors[state].iter().map(|&next| from_here[next]).max();
        from_here[state] += further.unwrap_or(0);
    }
    before
        .into_iter()
        .zip(from_here)
        .map(|(before, after)| before + after > backtrack_limit)
        .collect()
}

/// The pairs of states, the lower first, that two scans or probes can be in at one point, and from
/// which both can come to `trailed` ones. `None` if there are too many.
fn meeting_pairs(automaton: &Automaton, trailed: &[bool]) -> Option<FxHashSet<[StateId; 2]>> {
    let states = || (0..automaton.state_count() as u32).map(StateId);
    let mut sources = Graph { successors: vec![Vec::new(); trailed.len()] };
    for state in states() {
        let mut targets = automaton.row(state).to_vec();
        targets.sort_unstable();
        targets.dedup();
        targets.into_iter().for_each(|to| sources.successors[to.index()].push(state.index()));
    }
    let roots: Vec<usize> = (0..trailed.len()).filter(|&state| trailed[state]).collect();
    let mut leads_there = vec![false; trailed.len()];
    sources.post_order(&roots).into_iter().for_each(|state| leads_there[state] = true);

    let probes = automaton.accepts.iter().flatten().map(|choice| &choice.probe);
    let starts: FxHashSet<StateId> = automaton
        .ungated_starts()
        .iter()
        .chain(&automaton.other_stops)
        .chain(probes)
        .copied()
        .collect();
    let mut pairs = FxHashSet::default();
    let mut pending = Vec::new();
    let mut meet = |one: StateId, other: StateId, pending: &mut Vec<[StateId; 2]>| {
        let pair = [one.min(other), one.max(other)];
        if one != other
            && leads_there[one.index()]
            && leads_there[other.index()]
            && pairs.insert(pair)
        {
            pending.push(pair);
        }
        (pairs.len() <= MOST_PAIRS).then_some(())
    };
    for &start in starts.iter().filter(|start| leads_there[start.index()]) {
        states().try_for_each(|state| meet(start, state, &mut pending))?;
    }
    while let Some([one, other]) = pending.pop() {
        let mut nexts = automaton.row(one).iter().zip(automaton.row(other));
        nexts.try_for_each(|(&one, &other)| meet(one, other, &mut pending))?;
    }
    Some(pairs)
}
